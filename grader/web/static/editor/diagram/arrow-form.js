// The small form for the rules of one arrow.

import { el } from "/static/web/dom.js";
import { t } from "/static/web/text.js";
import { FieldError } from "../machine/edge-format.js";
import { items, showSymbol } from "../machine/symbols.js";
import { hasTapes, onlyReads } from "../models.js";
import { button, insert, labelled, palette, setOptions, symbolField } from "../widgets.js";

/**
 * Returns the form for `arrow`, which is `{source, target, edges}`, with no edges if it is new.
 * `done` gets the edges, or null if nothing is to change.
 */
export function arrowForm(arrow, names, edgeFormat, done) {
  const ends = [arrow.source, arrow.target].map((end) =>
    setOptions(
      el("select"),
      names.map((name) => [name, name]),
      end,
    ),
  );
  const rows = el("tbody");
  const keys = el("div");
  const fault = el("p", { class: "wb-fault", role: "alert" });
  const single = onlyReads(edgeFormat.model);
  const controlsOf = (row) => [...row.querySelectorAll("input, select")];

  function control(field, text) {
    if (field.options)
      return setOptions(el("select", { "aria-label": field.label }), field.options, text ?? field.options[0][0]);
    const input = symbolField({ "aria-label": field.label, placeholder: field.placeholder, maxlength: "200" });
    input.value = text ?? "";
    input.addEventListener("focus", () => offerKeys(field, input));
    input.addEventListener("input", () => {
      fault.textContent = "";
      input.removeAttribute("aria-invalid");
    });
    return input;
  }

  function offerKeys(field, input) {
    const press = (key) => {
      if (single) input.value = toggled(input.value, key);
      else if (hasTapes(edgeFormat.model) || edgeFormat.form.moves_head || key === "ε" || input.value === "ε")
        input.value = key;
      else insert(input, input.value && [...key].length > 1 ? ` ${key} ` : key);
      input.dispatchEvent(new Event("input", { bubbles: true }));
    };
    keys.replaceChildren(palette(t("workbench-page.symbols"), field.keys, press));
  }

  function addRow(texts = []) {
    const row = el("tr", {}, ...edgeFormat.fields.map((field, index) => el("td", {}, control(field, texts[index]))));
    const remove = () => {
      row.remove();
      more.focus();
    };
    if (!single)
      row.append(el("td", {}, button(t("workbench-page.remove-rule"), remove, { icon: "close", bare: true })));
    rows.append(row);
    return controlsOf(row)[0];
  }

  function save(event) {
    event.preventDefault();
    const edges = [];
    for (const controls of [...rows.children].map(controlsOf)) {
      try {
        edges.push(
          ...edgeFormat.edgesOf(
            ends[0].value,
            ends[1].value,
            controls.map((each) => each.value),
          ),
        );
      } catch (error) {
        if (!(error instanceof FieldError)) throw error;
        fault.textContent = error.message;
        controls[error.field].setAttribute("aria-invalid", "true");
        return controls[error.field].focus();
      }
    }
    done(edges);
  }

  const more = button(t("workbench-page.add-rule"), () => addRow().focus(), { icon: "plus", look: "quiet" });
  const texts = arrow.edges.map((edge) => edgeFormat.fields.map((field) => field.show(edge)));
  const [first] = (single ? [[texts.join(", ")]] : texts.length ? texts : [[]]).map((each) => addRow(each));
  offerKeys(edgeFormat.fields[0], first);

  const heads = edgeFormat.fields.map((field) => el("th", { scope: "col" }, field.label));
  const form = el(
    "form",
    { class: "wb-arrow-form", role: "dialog", "aria-label": t("workbench-page.transition") },
    el(
      "div",
      { class: "wb-row" },
      labelled(t("workbench-page.from"), ends[0]),
      labelled(t("workbench-page.to"), ends[1]),
    ),
    el("div", { class: "wb-rules" }, el("table", {}, el("thead", {}, el("tr", {}, ...heads)), rows)),
    keys,
    el("p", { class: "help" }, t(`workbench-page.arrow-help.${edgeFormat.model}`)),
    fault,
    el(
      "div",
      { class: "wb-row" },
      el("button", { class: "button small primary" }, t("workbench-page.save")),
      button(t("workbench-page.cancel"), () => done(null)),
      single ? null : more,
      arrow.edges.length
        ? button(t("workbench-page.delete-arrow"), () => done([]), { icon: "remove", bare: true, look: "wb-end" })
        : null,
    ),
  );
  form.addEventListener("submit", save);
  form.addEventListener("keydown", (event) => {
    if (event.key === "Escape") done(null);
    if (event.key === "Enter" && event.target.matches("select")) save(event);
  });
  const filledIn = () => JSON.stringify(controlsOf(form).map((each) => each.value));
  const atFirst = filledIn();
  const isChanged = () => filledIn() !== atFirst;
  /** A click beside the form saves what was changed in it, and otherwise just closes it. */
  const leave = () => (isChanged() ? form.requestSubmit() : done(null));
  return { form, target: ends[1], first, leave, isChanged };
}

function toggled(text, key) {
  const listed = items(text).map((pieces) =>
    pieces.map((each) => (each.isQuoted ? showSymbol(each.text) : each.text)).join(" "),
  );
  return (listed.includes(key) ? listed.filter((each) => each !== key) : [...listed, key]).join(", ");
}
