// Small parts that the editor's views share.

import { el } from "/static/web/dom.js";

const ICONS = {
  state: "M12 4a8 8 0 1 0 0 16 8 8 0 0 0 0-16M12 9v6M9 12h6",
  arrow: "M4 17c3-8 9-10 15-8M15 5l4 4-4 4",
  undo: "M9 6 4 11l5 5M4 11h10a5 5 0 0 1 5 5v2",
  redo: "m15 6 5 5-5 5M20 11H10a5 5 0 0 0-5 5v2",
  layout: "M3 10h4v4H3zM17 4h4v4h-4zM17 16h4v4h-4zM7 12h5M17 6h-5v12h5",
  fit: "M4 9V4h5M15 4h5v5M20 15v5h-5M9 20H4v-5",
  plus: "M12 5v14M5 12h14",
  minus: "M5 12h14",
  remove: "M5 7h14M10 7V4h4v3M7 7l1 13h8l1-13",
  close: "m6 6 12 12M18 6 6 18",
  open: "M12 15V4M7 9l5-5 5 5M5 16v4h14v-4",
  download: "M12 4v11M7 10l5 5 5-5M5 16v4h14v-4",
  first: "M6 5v14M18 6l-8 6 8 6",
  back: "m15 6-7 6 7 6",
  forward: "m9 6 7 6-7 6",
  last: "M18 5v14M6 6l8 6-8 6",
  play: "M8 5v14l11-7z",
  pause: "M9 5v14M15 5v14",
  check: "m5 13 5 5 9-11",
  alert: "M12 5v9M12 19v.1",
};

let lastId = 0;

export const newId = () => `wb-${++lastId}`;

export function svg(tag, attributes = {}, ...children) {
  const node = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children.filter(Boolean));
  return node;
}

export function icon(name) {
  return svg("svg", { class: "wb-icon", viewBox: "0 0 24 24", "aria-hidden": "true" }, svg("path", { d: ICONS[name] }));
}

/** Returns a button. With `bare`, only the icon shows, and the label is its accessible name. */
export function button(label, action, { icon: name, bare = false, look = "", key } = {}) {
  const node = el("button", { type: "button", class: `button small ${bare ? "quiet wb-bare" : ""} ${look}` });
  node.append(...(name ? [icon(name)] : []), ...(bare ? [] : [el("span", {}, label)]));
  if (bare) node.setAttribute("aria-label", label);
  if (bare || key) node.title = key ? `${label} (${key})` : label;
  node.addEventListener("click", action);
  return node;
}

export function labelled(label, control) {
  control.id ||= newId();
  return el("span", { class: "wb-labelled" }, el("label", { for: control.id }, label), control);
}

/** Returns a text field for symbols, with the browser's spelling aids turned off. */
export function symbolField(attributes = {}, tag = "input") {
  const aids = { autocomplete: "off", autocapitalize: "off", autocorrect: "off", spellcheck: "false" };
  return el(tag, { class: "wb-symbols", ...aids, ...attributes });
}

/** Sets the options of a select, given as pairs of a value and its label. */
export function setOptions(select, options, value = select.value) {
  const shown = JSON.stringify(options);
  if (select.dataset.shown !== shown)
    select.replaceChildren(...options.map(([each, label]) => new Option(label, each)));
  select.dataset.shown = shown;
  select.value = value;
  return select;
}

/** Whether a field holds text that is not in the answer: it is still being typed, or it was refused. */
export const isPending = (field) => "value" in field.dataset && field.value !== field.dataset.value;

/**
 * Calls `apply` when the field is changed. If that throws a `Fault`, the field keeps what was typed, and stays marked
 * until it holds something that is taken. Either way it then sends a "settled" event.
 */
export function onCommit(field, Fault, apply) {
  function commit() {
    let fault = "";
    try {
      if (field.value !== field.dataset.value) apply(field.value);
      // What was typed may be another spelling of the value that the field had.
      if (isPending(field)) field.value = field.dataset.value;
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      fault = error.message;
    }
    field.setCustomValidity(fault);
    field.dispatchEvent(new Event("settled", { bubbles: true }));
  }
  field.addEventListener("change", commit);
  // A browser sends no change if the text is as it was when the field was entered, even if that was refused.
  field.addEventListener("blur", () => field.validity.customError && field.isConnected && commit());
  return field;
}

/** Shows a value, unless the field still stands for the same one: then it may hold what is being typed. */
export function setValue(field, value) {
  if (field.dataset.value === value) return;
  field.dataset.value = field.value = value;
  field.setCustomValidity("");
}

/** Returns a row of keys that type into a field without taking the focus from it. */
export function palette(label, keys, press) {
  const node = el("div", { class: "wb-palette", role: "toolbar", "aria-label": label });
  node.append(...keys.map((key, index) => el("button", { type: "button", tabindex: index ? "-1" : "0" }, key)));
  node.addEventListener("mousedown", (event) => event.preventDefault());
  node.addEventListener("click", ({ target }) => target.matches("button") && press(target.textContent));
  node.addEventListener("keydown", (event) => moveFocusByArrow(event, [...node.children]));
  return node;
}

/** Moves the focus round a row on the left and right arrow keys, and returns the item reached. */
export function moveFocusByArrow(event, row) {
  const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
  if (!step) return null;
  event.preventDefault();
  const next = row.at((row.indexOf(event.target) + step) % row.length);
  for (const item of row) item.tabIndex = item === next ? 0 : -1;
  next.focus();
  return next;
}

export function insert(field, text) {
  field.setRangeText(text, field.selectionStart, field.selectionEnd, "end");
  field.dispatchEvent(new Event("input", { bubbles: true }));
}
