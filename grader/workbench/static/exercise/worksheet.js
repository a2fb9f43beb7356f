// The answer to an exercise that is not a construction: its text, shown as a form wherever it fits one.

import { el } from "/static/web/dom.js";
import { t } from "/static/web/text.js";
import { button, insert, palette, symbolField } from "../widgets.js";
import { sheetFor } from "./sheets.js";

const shown = (part) => (typeof part === "string" ? part : part.value);
const tidy = (text) => text.replace(/[ \t]+$/gm, "").trimEnd();

export function worksheet(element, page, form) {
  const { readOnly } = page;
  const sheet = sheetFor(form, page);
  const isProse = form.shape === "essay";
  const attributes = { "aria-label": t("problem-page.your-answer"), rows: "12" };
  const box = isProse ? el("textarea", attributes) : symbolField(attributes, "textarea");
  const listeners = [];
  const written = () => tidy(sheet.lines().map((parts) => parts.map(shown).join("")).join("\n"));
  const toggle = button("", () => show(box.hidden ? "text" : "form"), { look: "quiet" });
  const holder = el("fieldset", { class: "exercise-sheet", disabled: readOnly }, sheet?.element);
  /** The text that the latest result is about, and the field that the palette types into. */
  let [handedIn, focused] = [null, null];

  function fits() {
    if (!sheet) return false;
    sheet.load(box.value);
    return !box.value.trim() || written() === tidy(box.value);
  }

  function show(view) {
    const asForm = view === "form" && fits();
    if (asForm) box.value = written();
    Object.assign(box, { hidden: asForm, readOnly });
    holder.hidden = !asForm;
    toggle.textContent = t(asForm ? "exercise-page.as-text" : "exercise-page.as-form");
    toggle.hidden = !asForm && !fits();
  }

  function set(text, isOwn) {
    box.value = text || (sheet ? "" : form.template);
    show("form");
    changed(isOwn);
  }

  function changed(isOwn) {
    for (const node of element.querySelectorAll(".wrong")) node.classList.remove("wrong");
    for (const listener of listeners) listener(isOwn);
  }

  /** The control at the result's place or, where feedback leaves that out, at its first message's line and column. */
  function controlAt({ details, messages }) {
    const lines = sheet.lines();
    const controls = lines.flat().filter((part) => typeof part !== "string");
    const named = controls.find(({ place }) => JSON.stringify(place) === JSON.stringify(details?.place));
    const { line, column } = messages.find((message) => message.line) ?? {};
    let reached = 0;
    const before = (lines[line - 1] ?? []).filter((part) => (reached += [...shown(part)].length) >= column);
    return named ?? before.find((part) => typeof part !== "string");
  }

  const isTyped = (cell) => !cell.options.length || (cell.type === "set" && form.columns?.includes(cell));
  const cells = [form.fields, form.columns, form.step, form.moves].flat().filter((cell) => cell && isTyped(cell));
  const hasWords = cells.some(({ options }) => !options.length);
  const isSet = cells.some(({ type }) => type === "set");
  const keys = [...new Set([...cells.flatMap(({ symbols }) => symbols), hasWords && "ε", isSet && "∅"])].filter(Boolean);
  const press = (key) => focused?.isConnected && insert(focused, key);
  const typing = !readOnly && cells.some(({ symbols }) => symbols.length);
  const tools = el("div", { class: "row spread" }, typing && palette(t("workbench-page.symbols"), keys, press), toggle);
  element.replaceChildren(el("div", { class: "card stack exercise-answer" }, holder, box, sheet && tools));
  element.addEventListener("focusin", ({ target }) => target.matches(".wb-symbols") && (focused = target));
  element.addEventListener("input", ({ target }) => {
    if (target === box) toggle.hidden = !fits();
    else box.value = written();
    changed(true);
  });
  holder.addEventListener("keydown", ({ key, target }) => {
    const fields = [...holder.querySelectorAll("input.wb-symbols, select")];
    if (key === "Enter" && target.matches("input.wb-symbols")) fields[fields.indexOf(target) + 1]?.focus();
  });
  set("", true);

  return {
    delivery: () => ({ answer: (handedIn = box.value), model: null }),
    get draft() {
      return { text: box.value };
    },
    restore: (draft) => set(draft?.text ?? "", true),
    async open(bytes, { borrowed }) {
      set(new TextDecoder().decode(bytes), !borrowed);
      handedIn = box.value;
      return null;
    },
    watch: (listener) => listeners.push(listener),
    mark(result) {
      if (box.hidden && handedIn === box.value) controlAt(result)?.marked.classList.add("wrong");
    },
  };
}
