// The table view. Rows are changed in place, so that the focus stays where it is while the answer changes under it.

import { el } from "/static/web/dom.js";
import { t } from "/static/web/text.js";
import { freshName, stateNamed, withEdges, withoutState, withState } from "./machine/drawing.js";
import { FieldError } from "./machine/edge-format.js";
import { stateFields } from "./machine/state-fields.js";
import { items, quoted, sameWord, showWord } from "./machine/symbols.js";
import { formOf, onlyReads } from "./models.js";
import { button, onCommit, setOptions, setValue, symbolField } from "./widgets.js";

export function tableView(answer, { readOnly }) {
  const element = el("fieldset", { class: "wb-tables", "aria-label": t("workbench-page.view.table") });
  element.disabled = readOnly;
  const drawing = () => answer.now.drawing;
  let grids = [];
  let shape = null;

  /** What a finite automaton's columns read: each symbol, and any other word that some edge reads. */
  function columns() {
    const { model } = answer.now;
    const words = [
      ...answer.setting.alphabet.map((symbol) => [symbol]),
      ...(formOf(model).reads_one_symbol ? [] : [[]]),
    ];
    for (const { read } of drawing().edges) if (!words.some((word) => sameWord(word, read))) words.push(read);
    return onlyReads(model) ? words : [];
  }

  function targetsField(current, read) {
    const isOld = (edge) => edge.source === current().name && sameWord(edge.read, read);
    const control = onCommit(symbolField({ placeholder: "–" }), FieldError, (text) => {
      const names = namesIn(text, drawing(), answer.now.model);
      const grown = names.reduce((so, name) => (stateNamed(so, name) ? so : withState(so, name)), drawing());
      answer.draw(
        withEdges(
          grown,
          names.map((target) => ({ source: current().name, read, target })),
          isOld,
        ),
      );
    });
    const show = () =>
      setValue(
        control,
        listOf(
          drawing()
            .edges.filter(isOld)
            .map((edge) => edge.target),
        ),
      );
    return { label: showWord(read, answer.setting.alphabet), isSymbol: true, control, show };
  }

  function stateRow(index) {
    const current = () => drawing().states[index];
    return {
      name: () => current().name,
      fields: [...stateFields(answer, current), ...columns().map((read) => targetsField(current, read))],
      remove: () => answer.draw(withoutState(drawing(), current().name)),
    };
  }

  function ruleRow(index) {
    const current = () => drawing().edges[index];
    const put = (edges) => answer.draw({ ...drawing(), edges: drawing().edges.toSpliced(index, 1, ...edges) });
    const end = (name, label) => {
      const control = onCommit(el("select"), FieldError, (state) => put([{ ...current(), [name]: state }]));
      return {
        label,
        control,
        show: () =>
          setOptions(
            control,
            drawing().states.map((s) => [s.name, s.name]),
            current()[name],
          ),
      };
    };
    const fields = answer.edgeFormat.fields.map(({ label, options, placeholder }, at) => {
      const blank = options ? setOptions(el("select"), options) : symbolField({ placeholder, maxlength: "200" });
      const control = onCommit(blank, FieldError, (text) => put(answer.edgeFormat.fields[at].set(current(), text)));
      return { label, control, show: (edgeFormat) => setValue(control, edgeFormat.fields[at].show(current())) };
    });
    return {
      name: () => t("workbench-page.rule-numbered", { number: index + 1 }),
      fields: [end("source", t("workbench-page.from")), ...fields, end("target", t("workbench-page.to"))],
      remove: () => put([]),
    };
  }

  function addRule() {
    const source = drawing().edges.at(-1)?.source ?? drawing().states[0]?.name ?? "q0";
    const based = drawing().states.length ? drawing() : withState(drawing(), source);
    answer.draw({ ...based, edges: [...based.edges, answer.edgeFormat.fresh(source, source)] });
  }

  function show() {
    const { model } = answer.now;
    const wanted = JSON.stringify([model, columns(), drawing().settings.tapes, drawing().settings.loaded]);
    if (wanted !== shape) {
      shape = wanted;
      const addState = () => answer.draw(withState(drawing(), freshName(drawing())));
      grids = [
        grid(t("workbench-page.states"), () => drawing().states, stateRow, t("workbench-page.add-state"), addState),
      ];
      if (!onlyReads(model)) {
        grids.push(
          grid(t("workbench-page.transitions"), () => drawing().edges, ruleRow, t("workbench-page.add-rule"), addRule),
        );
      }
      const help = onlyReads(model) ? [el("p", { class: "help" }, t("workbench-page.table-help"))] : [];
      element.replaceChildren(...grids.map((each) => each.element), ...help);
    }
    const { edgeFormat } = answer;
    for (const each of grids) each.show(edgeFormat);
  }

  return { element, show };
}

function grid(caption, listed, makeRow, addLabel, add) {
  const [heads, body] = [el("tr"), el("tbody")];
  const rows = [];
  const addAndFocus = () => {
    add();
    rows.at(-1).fields[0].control.focus();
  };
  const more = button(addLabel, addAndFocus, { icon: "plus" });
  const table = el("table", {}, el("caption", {}, caption), el("thead", {}, heads), body);

  function append() {
    const row = makeRow(rows.length);
    const remove = () => {
      more.focus();
      row.remove();
    };
    row.remover = button(t("workbench-page.delete"), remove, { icon: "remove", bare: true });
    row.node = el("tr", {}, ...row.fields.map(({ control }) => el("td", {}, control)), el("td", {}, row.remover));
    const head = ({ label, isSymbol }) => el("th", { scope: "col", class: isSymbol ? "wb-symbols" : "" }, label);
    heads.replaceChildren(...row.fields.map(head), el("td"));
    rows.push(row);
    body.append(row.node);
  }

  function show(edgeFormat) {
    while (rows.length > listed().length) rows.pop().node.remove();
    while (rows.length < listed().length) append();
    table.hidden = !rows.length;
    for (const row of rows) {
      row.remover.setAttribute("aria-label", `${row.name()}: ${t("workbench-page.delete")}`);
      for (const field of row.fields) {
        field.control.setAttribute("aria-label", `${row.name()}: ${field.label}`);
        field.show(edgeFormat);
      }
    }
  }

  return { element: el("div", { class: "wb-grid" }, el("div", { class: "wb-scroll" }, table), more), show };
}

const listOf = (names) =>
  names.length === 1 ? names[0] : names.map((name) => (/[\s,]|^'/.test(name) ? quoted(name) : name)).join(", ");

/** In a DFA, `{q0,q1}` is the name of one state, as the subset construction has it. In an NFA it is a set of two. */
function namesIn(text, drawing, model) {
  const whole = text.trim();
  const isSet = /^\{.*\}$/.test(whole);
  if (stateNamed(drawing, whole) || (isSet && formOf(model).reads_one_symbol)) return [whole];
  if (["-", "–", "∅"].includes(whole)) return [];
  return items(isSet ? whole.slice(1, -1) : whole).map((pieces) => pieces.map((piece) => piece.text).join(" "));
}
