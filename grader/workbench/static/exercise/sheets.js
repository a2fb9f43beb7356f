// The form of each shape of exercise. A sheet is a view of the answer's text, and has:
//   element, load(text)   `load` takes what it can; the text fits if the sheet then writes the same
//   lines()               the text as lines of parts, each a string or a control

import { el } from "/static/web/dom.js";
import { t } from "/static/web/text.js";
import { button, insert } from "../widgets.js";
import { cellControl, fieldControl } from "./controls.js";
import { elimination } from "./elimination.js";
import { game } from "./game.js";
import { growing, wrapped } from "./rows.js";
import { tree } from "./tree.js";

function fields(form) {
  const controls = form.fields.map((field) => fieldControl(field, { field: field.name }));
  const heads = form.fields.map(({ name }) => `${name}: `);
  return {
    element: el("div", { class: "stack" }, controls.map((control) => control.element)),
    lines: () => controls.map((control, index) => [heads[index], control]),
    load(text) {
      const parts = text.split("\n");
      const starts = heads.map((head) => parts.findIndex((line) => `${line} `.startsWith(head)));
      controls.forEach((control, index) => {
        const own = starts[index] < 0 ? [] : parts.slice(starts[index], starts[index + 1]);
        control.value = own.join("\n").slice(heads[index].length);
      });
    },
  };
}

const tabbed = (parts) => parts.flatMap((part) => ["\t", part]).slice(1);

function table(form) {
  const { head, columns } = form;
  const [heading] = form.template.split("\n");
  const body = el("tbody");
  const titles = [head, ...columns].map(({ name, label }) =>
    el("th", { scope: "col", class: label === name && "exercise-symbol" }, label),
  );
  const element = wrapped(el("thead", {}, el("tr", {}, titles, form.open && el("td"))), body);
  const cell = (column, row) =>
    cellControl(column, t("exercise-page.cell", { row, column: column.label }), { row, column: column.name });
  const cellsOf = (text) => text.split("\n").slice(1).map((line) => line.split("\t"));

  if (form.open) {
    const rows = growing(body, (number) => {
      const controls = [head, ...columns].map((column) => cell(column, number));
      return { controls, cells: controls.map((control) => el("td", {}, control.element)) };
    });
    // A row without a name must not have its first cell taken for one.
    const line = ([name, ...rest]) => tabbed([name.value ? name : "?", ...rest]);
    return { element, lines: () => [[heading], ...rows.filled().map(line)], load: (text) => rows.load(cellsOf(text)) };
  }
  const rows = form.rows.map(({ name, cells }) => {
    const controls = columns.map((column, index) => cells[index] && cell(column, name));
    body.append(el("tr", {}, el("th", { scope: "row" }, name), controls.map((one) => el("td", {}, one && one.element))));
    return { name, controls };
  });
  return {
    element,
    lines: () => [[heading], ...rows.map(({ name, controls }) => tabbed([name, ...controls.map((one) => one || "")]))],
    load(text) {
      const written = cellsOf(text);
      rows.forEach(({ controls }, row) =>
        controls.forEach((control, column) => control && (control.value = written[row]?.[column + 1] ?? "")),
      );
    },
  };
}

function steps(form) {
  if (form.step.multiline) return null;
  const given = form.first === null ? [] : [form.first];
  const heading = (number) => el("th", { scope: "row" }, number > 1 ? `${number} ${form.sign}` : "1");
  const body = el("tbody");
  const rows = growing(body, (count) => {
    const step = count + given.length;
    const control = cellControl(form.step, t("exercise-page.step", { number: step }), {});
    return { controls: [control], cells: [heading(step), el("td", {}, control.element)] };
  });
  const first = given.map((text) => el("tr", {}, heading(1), el("td", {}, el("code", {}, text)), el("td")));
  const copyLast = () => {
    const next = body.querySelector("tr:last-child input");
    next.focus();
    insert(next, rows.filled().at(-1)?.[0].value ?? form.first ?? "");
  };
  const copy = form.sign && el("div", {}, button(t("exercise-page.copy-step"), copyLast, { icon: "plus" }));
  return {
    element: el("div", { class: "stack" }, wrapped(el("tbody", { class: "exercise-start" }, first), body), copy),
    lines: () => [...given.map((text) => [text]), ...rows.filled()],
    load: (text) => rows.load(text.split("\n").slice(given.length).filter(Boolean).map((line) => [line])),
  };
}

/** Null for a shape that is answered as text alone. */
export const sheetFor = (form, page) =>
  ({ fields, table, steps, elimination, game, tree })[form.shape]?.(form, page) ?? null;
