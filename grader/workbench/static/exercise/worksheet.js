// The answer to an exercise that is not a construction: its text, shown as a form wherever it fits one.

import { el } from "/static/web/dom.js";
import { placeOf } from "/static/web/editor/status.js";
import { button, insert, palette, symbolField } from "/static/web/editor/widgets.js";
import { t } from "/static/web/text.js";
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
  const written = () =>
    tidy(
      sheet
        .lines()
        .map((parts) => parts.map(shown).join(""))
        .join("\n"),
    );
  const toggle = button("", turn, { look: "quiet" });
  const holder = el("fieldset", { disabled: readOnly }, sheet?.element);
  const toText = button(t("exercise-page.back-to-text"), () => set(unfit, true));
  const partial = el("p", { class: "notice warn row spread" }, t("exercise-page.partly-shown"), toText);
  /** The student's text, once the form has taken only a part of it; and the field that the palette types into. */
  let [unfit, focused] = [null, null];
  /** Whether the work is the draft, and not an attempt that is only looked at. */
  let isOwn = true;

  /** Puts the text in the form as far as it goes, and says whether that is all of it. */
  function fits() {
    sheet.load(box.value);
    return !box.value.trim() || written() === tidy(box.value);
  }

  function show(asForm) {
    if (asForm) box.value = written();
    Object.assign(box, { hidden: asForm, readOnly });
    holder.hidden = !asForm;
    if (unfit === null) partial.remove();
    else holder.before(partial);
    toggle.textContent = t(asForm ? "exercise-page.as-text" : "exercise-page.as-form");
  }

  /** There is always a way back to the form. A text that it cannot hold is kept, so there is a way back to that too. */
  function turn() {
    const losesText = !box.hidden && box.value !== written() && !fits();
    if (losesText) unfit = box.value;
    show(!box.hidden);
    changed(isOwn || losesText);
  }

  function set(text, own, kept = null) {
    box.value = text || (sheet ? "" : form.template);
    unfit = kept;
    show(Boolean(sheet) && fits());
    changed(own);
  }

  function changed(own) {
    isOwn = own;
    for (const node of element.querySelectorAll(".wrong")) node.classList.remove("wrong");
    for (const listener of listeners) listener(own);
  }

  /** The controls on a line of the text, each with the column at which it ends. A value may have several lines. */
  function controlsOn(line) {
    const found = [];
    let reached = 0;
    for (const parts of sheet.lines()) {
      let end = 0;
      reached++;
      for (const part of parts) {
        shown(part)
          .split("\n")
          .forEach((text, index) => {
            if (index) [reached, end] = [reached + 1, 0];
            end += [...text].length;
            if (reached === line && typeof part !== "string") found.push({ control: part, end });
          });
      }
    }
    return found;
  }

  /** The control in which a message's line and column fall. An empty one has the column that follows it. */
  function controlAt({ line, column }) {
    const found = controlsOn(line);
    return (found.find(({ control, end }) => end + (control.value ? 0 : 1) >= (column ?? 1)) ?? found.at(-1))?.control;
  }

  /** A result's place names the control. The text cannot: a cell that was left empty may not be in it at all. */
  function wrongControl({ details, messages }) {
    const [place, message] = [details?.place, messages.find(({ line }) => line) ?? {}];
    if (!place) return controlAt(message);
    if (sheet.at)
      return sheet.at(
        place,
        controlsOn(message.line).map(({ control }) => control),
      );
    return sheet
      .lines()
      .flat()
      .find((part) => JSON.stringify(part.place) === JSON.stringify(place));
  }

  const isTyped = (cell) => !cell.options.length || (cell.type === "set" && form.columns?.includes(cell));
  const cells = [form.fields, form.columns, form.step, form.moves].flat().filter((cell) => cell && isTyped(cell));
  const hasWords = cells.some(({ options }) => !options.length);
  const isSet = cells.some(({ type }) => type === "set");
  const keys = [...new Set([...cells.flatMap(({ symbols }) => symbols), hasWords && "ε", isSet && "∅"])].filter(
    Boolean,
  );
  const press = (key) => focused?.isConnected && insert(focused, key);
  const typing = !readOnly && cells.some(({ symbols }) => symbols.length);
  const tools = el("div", { class: "row spread" }, typing && palette(t("workbench-page.symbols"), keys, press), toggle);
  element.replaceChildren(el("div", { class: "card stack exercise-answer" }, holder, box, sheet && tools));
  element.addEventListener("focusin", ({ target }) => {
    if (target.matches(".wb-symbols")) focused = target;
  });
  element.addEventListener("input", ({ target }) => {
    if (target !== box) box.value = written();
    changed(true);
  });
  holder.addEventListener("keydown", ({ key, target }) => {
    const fields = [...holder.querySelectorAll("input.wb-symbols, select")];
    if (key === "Enter" && target.matches("input.wb-symbols")) fields[fields.indexOf(target) + 1]?.focus();
  });
  set("", true);

  return {
    /** Closes the gaps between rows, so that the form numbers them as the result will. */
    settle() {
      if (box.hidden) sheet.closeGaps?.();
      return true;
    },
    isSettled: true,
    delivery: () => ({ answer: box.value, model: null }),
    get draft() {
      return { text: box.value, ...(unfit === null ? {} : { unfit }) };
    },
    restore: (draft) => set(draft?.text ?? "", true, draft?.unfit),
    async open(bytes, { unless }) {
      if (!unless()) set(new TextDecoder().decode(bytes), false);
      return null;
    },
    watch: (listener) => listeners.push(listener),
    mark(result) {
      if (box.hidden) wrongControl(result)?.marked.classList.add("wrong");
    },
    placeOf(message, isOnScreen) {
      if (!box.hidden) return placeOf(message);
      const control = isOnScreen && controlAt(message);
      return control && (sheet.nameOf?.(control) ?? control.label);
    },
  };
}
