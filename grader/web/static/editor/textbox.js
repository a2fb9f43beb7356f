// The text view: a box with a palette, over a copy of its text in which the error is marked.

import { el } from "/static/web/dom.js";
import { t } from "/static/web/text.js";
import { infoOf } from "./models.js";
import { insert, palette, symbolField } from "./widgets.js";

const MAX_NUMBERED_LINES = 2000;

export function textView(answer, { readOnly }) {
  const box = symbolField({ "aria-label": t("workbench-page.as-text"), rows: "1" }, "textarea");
  const copy = el("div", { class: "wb-copy wb-symbols", "aria-hidden": "true" });
  const keys = el("div");
  const element = el("div", { class: "wb-text" }, keys, el("div", { class: "wb-sheet" }, el("div", {}, copy, box)));
  box.readOnly = readOnly;
  box.addEventListener("input", () => answer.type(box.value, "typing"));

  function press(key) {
    const isOperator =
      answer.now.model !== "regex" && ["→", "|", "/"].includes(key) && !answer.setting.alphabet.includes(key);
    const after = /(^|\s)$/.test(box.value.slice(0, box.selectionStart)) ? "" : " ";
    insert(box, isOperator ? `${after}${key} ` : key);
    if (!keys.contains(document.activeElement)) box.focus();
  }

  function show() {
    const { text, model } = answer.now;
    const { alphabet } = answer.setting;
    if (element.dataset.model !== model) {
      const info = infoOf(model);
      Object.assign(element.dataset, { model, size: info.text_size });
      box.placeholder = `${t("workbench-page.for-example")}\n${info.sample.split("@").join(alphabet[0])}`;
      const offered = [...new Set([...alphabet, ...info.palette])];
      if (!readOnly) keys.replaceChildren(palette(t("workbench-page.symbols"), offered, press));
    }
    if (box.value !== text) box.value = text;
    const error = text.trim() ? answer.reading?.error : null;
    box.setAttribute("aria-invalid", String(Boolean(error)));
    const lines = text.split("\n");
    const row = (line, index) => (index + 1 === error?.line ? marked(line, error.column) : el("div", {}, line));
    const rest = lines.splice(MAX_NUMBERED_LINES);
    copy.replaceChildren(...lines.map(row), ...(rest.length ? [el("div", {}, rest.join("\n"))] : []));
  }

  /** Lines and columns count characters from 1. */
  function goTo({ line, column }) {
    const lines = box.value.split("\n");
    const before = [...lines.slice(0, line - 1), [...(lines[line - 1] ?? "")].slice(0, (column ?? 1) - 1).join("")];
    box.focus();
    box.selectionStart = box.selectionEnd = before.join("\n").length;
  }

  return { element, show, goTo };
}

function marked(line, column) {
  const characters = [...line];
  const at = column ? column - 1 : 0;
  const end = column ? at + 1 : characters.length;
  const [before, fault, after] = [[0, at], [at, end], [end]].map((span) => characters.slice(...span).join(""));
  return el("div", { class: "faulty" }, before, el("mark", {}, fault || " "), after);
}
