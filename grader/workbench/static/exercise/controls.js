// The control for one field, cell or step. It has an `element`, its `place` and `label`, and a `value` in the text form.

import { el } from "/static/web/dom.js";
import { newId, symbolField } from "/static/web/editor/widgets.js";

const quoted = (name) => (/[,;{}|&:]/.test(name) ? `'${name}'` : name);

/** What stands in the text for a control that must not be left out: itself, or a question mark if it is empty. */
export const required = (control) => (control.value ? control : { ...control, value: "?" });

function plain(node, element, label, place) {
  return {
    element,
    label,
    place,
    marked: node,
    get value() {
      return node.value.trim();
    },
    set value(text) {
      node.value = text;
    },
  };
}

/** A box that fills its cell, for a table of crosses. */
function cross(label, place) {
  const box = el("input", { type: "checkbox", "aria-label": label });
  return {
    element: el("label", { class: "exercise-cross" }, box),
    label,
    place,
    marked: box,
    get value() {
      return box.checked ? "x" : "";
    },
    set value(text) {
      box.checked = text === "x";
    },
  };
}

export function cellControl({ type, options }, label, place) {
  if (type === "mark") return cross(label, place);
  const choices = () => [new Option(""), options.map((option) => new Option(option.label, quoted(option.value)))];
  const node =
    type === "choice" ? el("select", { "aria-label": label }, choices()) : symbolField({ "aria-label": label });
  return plain(node, node, label, place);
}

export function fieldControl(field, place) {
  if (field.options.length) return ticked(field, place);
  const node = field.multiline ? symbolField({ id: newId(), rows: "6" }, "textarea") : symbolField({ id: newId() });
  return plain(
    node,
    el("div", { class: "field" }, el("label", { for: node.id }, field.label), node),
    field.label,
    place,
  );
}

/** Radio buttons for a choice, and boxes for a set. An option's Markdown comes ready from the page's givens. */
function ticked({ type, label, options }, place) {
  const [name, isSet] = [newId(), type === "set"];
  const boxes = options.map(({ value }) =>
    el("input", { type: isSet ? "checkbox" : "radio", name, value: quoted(value) }),
  );
  const worded = ({ value, label }) => {
    const ready = document.querySelector(`[data-option="${CSS.escape(value)}"]`);
    return ready ? [el("span", { class: "muted" }, `(${value})`), ready] : label;
  };
  const labels = options.map((option, index) => el("label", {}, boxes[index], worded(option)));
  const element = el("fieldset", { class: "exercise-options" }, el("legend", {}, label), labels);
  document.querySelector('[data-type="options"]')?.remove();
  return {
    element,
    label,
    place,
    marked: element,
    get value() {
      const taken = boxes.filter((box) => box.checked).map((box) => box.value);
      if (!isSet) return taken[0] ?? "";
      return taken.length ? `{${taken.join(", ")}}` : "∅";
    },
    set value(text) {
      const taken = isSet ? text.slice(1, -1).split(", ") : [text];
      for (const box of boxes) box.checked = taken.includes(box.value);
    },
  };
}
