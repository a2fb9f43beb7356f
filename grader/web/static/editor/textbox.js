// The text view: a box with a palette, over a copy of its text in which the error is marked.

import { el } from "/static/web/dom.js";
import { t } from "/static/web/text.js";
import { insert, palette, symbolField } from "./widgets.js";

const MOST_LINES_NUMBERED = 2000;
const GRAMMAR = ["→", "|", "ε"];
const KEYS = {
  regex: ["|", "*", "⁺", "?", "(", ")", "ε", "∅", "Σ"],
  cfg: GRAMMAR,
  grammar: GRAMMAR,
  set: ["{", "}", "|", "^", "∈", "≤", "≥", "≠", "#", "ε", "∪", "∩"],
  function: ["→", "^", "ε"],
  tm: ["→", "_"],
  mealy: ["→", "/", "ε"],
  moore: ["→", "/", "ε"],
  dfa: ["→"],
  "two-way": ["⊢", "⊣", "→"],
  fst: ["→", "/", "ε"],
  enumerator: ["→", "_"],
  "function-grammar": ["[", "]", ...GRAMMAR],
};

/** The form of each model, over the first symbol. None is likely to be anybody's answer. */
const SAMPLES = {
  regex: (a) => `(${a}${a} | ε)*`,
  cfg: (a) => `S → ${a}A | ε\nA → S${a}`,
  grammar: (a) => `S → A${a}B\n${a}B → B${a}`,
  set: (a) => `{ ${a}^n | n ≥ 2 }`,
  function: () => "w → w w",
  pda: (a) => `start: q0\naccept: q1\nq0 ${a}, ε → q1, A`,
  tm: (a) => `start: q0\naccept: q1\nq0 ${a} → q1 X R`,
  mealy: (a) => `start: q0\nq0 ${a} → q1 / x`,
  moore: (a) => `start: q0\nq0 / x\nq0 ${a} → q0`,
  "two-way": (a) => `start: q0\naccept: q1\nq0 ⊢ → q0 R\nq0 ${a} → q1 L`,
  fst: (a) => `start: q0\naccept: q1\nq0 ${a} → q1 / xy`,
  "two-stack": (a) => `start: q0\naccept: q1\nq0 ${a}, ε, ε → q1, A, B`,
  queue: (a) => `start: q0\naccept: q1\nq0 ${a}, ε → q1, AB`,
  enumerator: (a) => `start: q0\nprint: q1\nq0 _ → q1 ${a} R`,
  "function-grammar": (a) => `input: [w]\noutput: w\n[${a} → x[\n[] → ε`,
};
const automatonSample = (a) => `start: q0\naccept: q1\nq0 ${a} → q1`;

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
      element.dataset.model = model;
      box.placeholder = `${t("workbench-page.for-example")}\n${(SAMPLES[model] ?? automatonSample)(alphabet[0])}`;
      const offered = [...new Set([...alphabet, ...(KEYS[model] ?? ["→", "ε"])])];
      if (!readOnly) keys.replaceChildren(palette(t("workbench-page.symbols"), offered, press));
    }
    if (box.value !== text) box.value = text;
    const error = text.trim() ? answer.reading?.error : null;
    box.setAttribute("aria-invalid", String(Boolean(error)));
    const lines = text.split("\n");
    const row = (line, index) => (index + 1 === error?.line ? marked(line, error.column) : el("div", {}, line));
    const rest = lines.splice(MOST_LINES_NUMBERED);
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
