// The sheet of a state elimination: a row for each new label, the first of a removal naming the state, and the result.

import { el } from "/static/web/dom.js";
import { t } from "/static/web/text.js";
import { cellControl, fieldControl, required } from "./controls.js";
import { growingRows, scrollingTable } from "./rows.js";

const oneOf = (names) => ({ type: "choice", options: names.map((value) => ({ value, label: value })) });

function linesOf([removed, source, target, label]) {
  const isBegun = [source, target, label].some(({ value }) => value);
  const edge = isBegun && [required(source), " -> ", required(target), ": ", label];
  return [removed.value && ["remove ", removed], edge].filter(Boolean);
}

/** An edge shares the row of the removal just before it. */
function rowsOf(text) {
  const rows = [];
  for (const line of text.split("\n")) {
    const [, state] = line.match(/^remove (.+)/) ?? [];
    const [, ...edge] = line.match(/^(\S+) -> (\S+): ?(.*)/) ?? [];
    if (state) rows.push([state]);
    else if (edge.length && rows.at(-1)?.length === 1) rows.at(-1).push(...edge);
    else if (edge.length) rows.push(["", ...edge]);
  }
  return rows;
}

export function elimination({ states, start, end, step, labels }) {
  const columns = [
    [labels.remove, oneOf(states)],
    [labels.source, oneOf([start, ...states])],
    [labels.target, oneOf([...states, end])],
    [labels.label, step],
  ];
  const body = el("tbody");
  const rows = growingRows(body, (row) => {
    const controls = columns.map(([column, cell]) =>
      cellControl(cell, t("exercise-page.cell", { row, column }), { column }),
    );
    return { controls, cells: controls.map((control) => el("td", {}, control.element)) };
  });
  const result = fieldControl({ ...step, label: labels.result }, {});
  const titles = el(
    "tr",
    {},
    columns.map(([label]) => el("th", { scope: "col" }, label)),
    el("td"),
  );
  return {
    element: el(
      "div",
      { class: "stack exercise-elimination" },
      scrollingTable(el("thead", {}, titles), body),
      result.element,
    ),
    lines: () => [...rows.filled().flatMap(linesOf), ...(result.value ? [["result: ", result]] : [])],
    // What is wrong in an edge is its label, and not its ends.
    at: (_place, controls) => controls.at(-1),
    nameOf: ({ place, label }) => place.column ?? label,
    load(text) {
      rows.load(rowsOf(text));
      result.value = text.match(/^result: (.*)/m)?.[1] ?? "";
    },
  };
}
