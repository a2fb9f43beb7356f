// The parts shared by the exercise sheets that are tables.

import { el } from "/static/web/dom.js";
import { button } from "/static/web/editor/widgets.js";
import { t } from "/static/web/text.js";

/** Manages the rows that the student adds. The last is always empty, so that there is no button to find first. */
export function growingRows(body, makeRow) {
  let rows = [];
  const isEmpty = (row) => row.controls.every((control) => !control.value);
  function add(values = []) {
    const row = makeRow(rows.length + 1);
    for (const [index, control] of row.controls.entries()) control.value = values[index] ?? "";
    const remove = () => {
      rows = rows.filter((other) => other !== row);
      reload();
      body.querySelector("tr:last-child :is(input, select)").focus();
      body.dispatchEvent(new Event("input", { bubbles: true }));
    };
    const label = t("exercise-page.remove", { number: rows.length + 1 });
    body.append(el("tr", {}, row.cells, el("td", {}, button(label, remove, { icon: "close", bare: true }))));
    rows.push(row);
  }
  function load(lines) {
    rows = [];
    body.replaceChildren();
    for (const values of [...lines, []]) add(values);
  }
  const filled = () => rows.filter((row) => !isEmpty(row)).map((row) => row.controls);
  const reload = () => load(filled().map((controls) => controls.map(({ value }) => value)));
  const closeGaps = () => rows.slice(0, -1).some(isEmpty) && reload();
  body.addEventListener("input", () => isEmpty(rows.at(-1)) || add());
  return { load, filled, closeGaps, next: () => rows.at(-1).controls };
}

export const scrollingTable = (...parts) =>
  el("div", { class: "table-wrap" }, el("table", { class: "exercise-table" }, parts));
