// Draws one step of a run: the input, the stack, the tapes, the output, or the derivation.

import { el } from "/static/web/dom.js";
import { t } from "/static/web/text.js";
import { END_MARKERS } from "../machine/edge-format.js";
import { showWord } from "../machine/symbols.js";
import { MAX_NODES, treeOf } from "./tree.js";

const BLANKS_AROUND = 3;

const cell = (symbol, mark = "") => el("span", { class: `wb-cell ${mark}` }, symbol);

function strip(label, ...content) {
  const cells = el("div", { class: "wb-cells", tabindex: "0", role: "group", "aria-label": label }, ...content);
  return el("div", { class: "wb-strip" }, el("span", { class: "muted", "aria-hidden": "true" }, label), cells);
}

const word = (symbols, mark) =>
  symbols.length ? symbols.map((symbol, at) => cell(symbol, mark(at))) : [cell("ε", "empty")];

/** `run` has `symbols`, `steps`, `tree` and `dies_at`. `step` is undefined where the model has none to show. */
export function sceneOf(run, step, isLast, edgeFormat, isOneWay) {
  const dies = isLast ? run.dies_at : undefined;
  const read = dies ?? step?.read;
  const input = (at) => (at === dies ? "dies focus" : at < read ? "read" : at === read ? "head focus" : "");
  return [
    !step?.tapes && !step?.form && strip(t("workbench-page.input"), ...word(run.symbols, input)),
    step?.stack && strip(t("workbench-page.stack"), ...word(step.stack, (at) => (at ? "" : "top"))),
    ...(step?.stores ?? []).map((store, index, all) =>
      strip(
        all.length > 1 ? t("workbench-page.stack-number", { number: index + 1 }) : t("workbench-page.queue"),
        ...word(store, (at) => (at ? "" : "top")),
      ),
    ),
    step?.output &&
      strip(
        t("workbench-page.field.output"),
        ...word(step.output, (at) => (at === step.output.length - 1 ? "focus" : "")),
      ),
    ...(step?.tapes ?? []).map((tape, index) =>
      edgeFormat.form.moves_head ? inputStrip(tape) : tapeStrip(run.steps, step, index, edgeFormat, isOneWay),
    ),
    step?.printed && printedStrip(step.printed),
    step?.form && formStrip(run, step),
    run.tree?.length <= MAX_NODES && strip(t("workbench-page.tree"), treeOf(run.tree, step.number)),
  ].filter(Boolean);
}

/** The tape of a two-way automaton, which ends at its markers. A long one comes cut. */
function inputStrip({ cells, head }) {
  const more = (symbol) => (END_MARKERS.includes(symbol) ? [] : [cell("…", "empty")]);
  const mark = (at) => (at === head ? "head focus" : END_MARKERS.includes(cells[at]) ? "blank" : "");
  return strip(t("workbench-page.input"), ...more(cells[0]), ...word(cells, mark), ...more(cells.at(-1)));
}

function printedStrip(words) {
  const shown = words.map((each, at) => cell(showWord(each, []), at === words.length - 1 ? "top focus" : ""));
  return strip(t("workbench-page.printed"), ...(shown.length ? shown : [cell("∅", "empty")]));
}

/** A short run keeps to one stretch of tape, so that the head moves and the cells stay. */
function tapeStrip(steps, step, index, edgeFormat, isOneWay) {
  const { cells, head, offset } = step.tapes[index];
  const spanOf = (tapes) => [
    Math.min(...tapes.map((tape) => tape.offset)),
    Math.max(...tapes.map((tape) => tape.offset + tape.cells.length)),
  ];
  const whole = spanOf(steps.map((each) => each.tapes[index]));
  const [low, high] = whole[1] - whole[0] <= 60 ? whole : spanOf([step.tapes[index]]);
  // A long tape comes cut to the part around the head, and what lies beyond is not known to be blank.
  const isKnown = (at) => Math.abs(at - offset - head) <= 60;
  const first = isOneWay ? Math.max(0, low - BLANKS_AROUND) : low - BLANKS_AROUND;
  const shown = Array.from({ length: high + BLANKS_AROUND - first }, (_, count) => {
    const at = first + count;
    const symbol = cells[at - offset] ?? edgeFormat.blank;
    return isKnown(at)
      ? cell(edgeFormat.cell(symbol), at - offset === head ? "head focus" : symbol === edgeFormat.blank ? "blank" : "")
      : cell("…", "empty");
  });
  return strip(step.tapes.length > 1 ? `${t("workbench-page.tape")} ${index + 1}` : t("workbench-page.tape"), ...shown);
}

function formStrip({ tree }, { form }) {
  const variables = new Set(tree?.filter((node) => node.variable).map((node) => node.label));
  const next = form.findIndex((symbol) => variables.has(symbol));
  const mark = (at) => (at === next ? "head focus" : variables.has(form[at]) ? "variable" : "");
  return strip(t("workbench-page.derived"), ...word(form, mark));
}

/** Scrolls each strip, and only the strip, to where the step happens. */
export function centre(scene) {
  for (const cells of scene.querySelectorAll(".wb-cells")) {
    const focus = cells.querySelector(".focus, text.new");
    if (!focus) continue;
    const [inner, outer] = [focus, cells].map((node) => node.getBoundingClientRect());
    cells.scrollTo(inner.left - outer.left - outer.width / 2, inner.top - outer.top - outer.height / 2);
  }
}
