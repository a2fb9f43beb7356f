// The form of each shape of exercise. A sheet is a view of the answer's text, and has:
//   element, load(text)   `load` takes what it can; the text fits if the sheet then writes the same
//   lines()               the text as lines of parts, each a string or a control
//   at(place, controls)   optional: the control at a result's place, given those on the line of its message
//   nameOf(control)       optional: what a message calls a control, where its label has a number that is not shown
//   closeGaps()           optional: drops the empty rows between numbered ones

import { el } from "/static/web/dom.js";
import { button, insert } from "/static/web/editor/widgets.js";
import { t } from "/static/web/text.js";
import { cellControl, fieldControl, required } from "./controls.js";
import { elimination } from "./elimination.js";
import { game } from "./game.js";
import { growingRows, scrollingTable } from "./rows.js";
import { tree } from "./tree.js";

function fields(form) {
  const controls = form.fields.map((field) => fieldControl(field, { field: field.name }));
  const heads = form.fields.map(({ name }) => `${name}: `);
  return {
    element: el(
      "div",
      { class: "stack" },
      controls.map((control) => control.element),
    ),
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

const NOTHING = "–";
const tabbed = (parts) => parts.flatMap((part) => ["\t", part]).slice(1);

function table(form) {
  const { head, columns } = form;
  const [heading] = form.template.split("\n");
  const body = el("tbody");
  const titles = [head, ...columns].map(({ name, label }) =>
    el("th", { scope: "col", class: label === name && "exercise-symbol" }, label),
  );
  const element = scrollingTable(el("thead", {}, el("tr", {}, titles, form.open && el("td"))), body);
  const cell = (column, row) =>
    cellControl(column, t("exercise-page.cell", { row, column: column.label }), { row, column: column.name });
  const cellsOf = (text) => {
    // A tab cannot be typed in the text, so cells may be parted by bars there.
    const cells = (line) => line.split(line.includes("\t") ? "\t" : "|").map((each) => each.trim());
    const lines = text
      .split("\n")
      .filter((line) => line.trim())
      .map(cells);
    const isHeading = lines[0]?.slice(1).join() === cells(heading).slice(1).join();
    return lines.slice(isHeading ? 1 : 0);
  };
  const at = ({ column }, controls) =>
    column === null ? controls[0] : controls.findLast(({ place }) => place.column === column);

  if (form.open) {
    const rows = growingRows(body, (number) => {
      const controls = [head, ...columns].map((column) => cell(column, number));
      return { controls, cells: controls.map((control) => el("td", {}, control.element)) };
    });
    // A row without a name must not have its first cell taken for one, nor a name alone be cut up into cells.
    const isAlone = (name, rest) => /[\s,;:]/.test(name.value) && rest.every(({ value }) => !value);
    const line = ([name, first, ...rest]) =>
      tabbed([required(name), isAlone(name, [first, ...rest]) ? { ...first, value: NOTHING } : first, ...rest]);
    const valuesOf = (cells) => (cells.length === 2 && cells[1] === NOTHING ? [cells[0]] : cells);
    return {
      element,
      at,
      lines: () => [[heading], ...rows.filled().map(line)],
      load: (text) => rows.load(cellsOf(text).map(([name, ...rest]) => valuesOf([name === "?" ? "" : name, ...rest]))),
      nameOf({ marked }) {
        const row = rows.filled().find((controls) => controls.some((control) => control.marked === marked));
        const index = row.findIndex((control) => control.marked === marked);
        return index
          ? t("exercise-page.cell", { row: required(row[0]).value, column: columns[index - 1].label })
          : head.label;
      },
    };
  }
  const rows = form.rows.map(({ name, cells }) => {
    const controls = columns.map((column, index) => cells[index] && cell(column, name));
    body.append(
      el(
        "tr",
        {},
        el("th", { scope: "row" }, name),
        controls.map((one) => el("td", {}, one?.element)),
      ),
    );
    return { name, controls };
  });
  return {
    element,
    at,
    lines: () => [[heading], ...rows.map(({ name, controls }) => tabbed([name, ...controls.map((one) => one || "")]))],
    load(text) {
      const written = cellsOf(text);
      for (const { name, controls } of rows) {
        const values = written.find(([first]) => first === name) ?? [];
        for (const [column, control] of controls.entries()) if (control) control.value = values[column + 1] ?? "";
      }
    },
  };
}

function steps(form) {
  if (form.step.multiline) return null;
  const given = form.first === null ? [] : [form.first];
  const heading = (number) => el("th", { scope: "row" }, number > 1 ? `${number} ${form.sign}` : "1");
  const body = el("tbody");
  const rows = growingRows(body, (count) => {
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
    element: el("div", { class: "stack" }, scrollingTable(el("tbody", { class: "exercise-start" }, first), body), copy),
    lines: () => [...given.map((text) => [text]), ...rows.filled()],
    closeGaps: rows.closeGaps,
    // Where the steps are right but too few, the place is the step that is missing.
    at({ step }, [control]) {
      const isOneEach = rows.filled().every(([{ value }]) => !/[⊢├⇒⟹→]|[-=]>|\|-|\\/.test(value));
      return isOneEach && step > given.length + rows.filled().length ? rows.next()[0] : control;
    },
    load: (text) =>
      rows.load(
        text
          .split("\n")
          .slice(given.length)
          .filter(Boolean)
          .map((line) => [line]),
      ),
  };
}

/** Returns the sheet for an exercise's form, or null for a shape that is answered as text alone. */
export const sheetFor = (form, page) =>
  ({ fields, table, steps, elimination, game, tree })[form.shape]?.(form, page) ?? null;
