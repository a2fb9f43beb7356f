// A problem's fields and the controls that show them. A control changes its own field and no other, so whatever the
// form does not know stays as it was.

const EMPTY_WORD = "ε";
const WORDINGS = ["title", "statement", "feedback"];

const lines = (text) =>
  text
    .split("\n")
    .map((line) => line.trim())
    .filter(Boolean);
const wordOf = (text, { alphabet = [] }) => (text === EMPTY_WORD && !alphabet.includes(text) ? "" : text);
const shown = (word) => word || EMPTY_WORD;
const number = (text) => (text === "" ? undefined : Number(text));

/** For each `data-as`: from a field to the control's text, and back. `undefined` takes the field away. */
const WAYS = {
  text: [String, (text) => text || undefined],
  number: [String, number],
  limit: [String, (text) => (Number.isNaN(number(text)) ? text : number(text))],
  off: [(value) => (value === false ? "false" : ""), (text) => (text ? false : undefined)],
  percent: [(share) => Number((share * 100).toFixed(9)), (text) => number(text) && Number((text / 100).toFixed(11))],
  list: [(items) => items.join(", "), (text) => lines(text.replaceAll(",", "\n"))],
  symbols: [(symbols) => symbols.join(" "), symbolsIn],
  symbol: [shown, (text) => (text.trim() ? wordOf(text.trim(), {}) : undefined)],
  words: [(words) => words.map(shown).join("\n"), (text, fields) => lines(text).map((line) => wordOf(line, fields))],
  pairs: [
    (pairs) =>
      Object.entries(pairs)
        .map((pair) => pair.map(shown).join(" → "))
        .join("\n"),
    (text, fields) =>
      Object.fromEntries(lines(text).map((line) => sides(line).map((side) => wordOf(side.trim(), fields)))),
  ],
};

/** `a b`, `a, b` and `{a,b}` are the same. A comma or a brace that stands alone is a symbol. */
function symbolsIn(text) {
  const bare = /^\{(?=\S)(.*\S)\}$/.exec(text.trim())?.[1] ?? text;
  return bare
    .split(/\s+/)
    .flatMap((part) => (part === "," ? part : part.split(",")))
    .filter(Boolean);
}

function sides(line) {
  const arrow = /→|↦/.exec(line) ?? /(?<=\s)->(?=\s)/.exec(line) ?? /->|=>/.exec(line);
  return arrow ? [line.slice(0, arrow.index), line.slice(arrow.index + arrow[0].length)] : [line, ""];
}

export const isTable = (value) => typeof value === "object" && value !== null && !Array.isArray(value);

export function get(fields, path) {
  const [name, inner] = path.split(".");
  const value = fields[name];
  if (!inner) return value;
  return typeof value === "string" && WORDINGS.includes(name) ? { en: value }[inner] : value?.[inner];
}

/** Sets a field. An empty list or table is removed, and so is the table that this leaves empty. */
export function set(fields, path, value) {
  const [name, inner] = path.split(".");
  if (inner) {
    const table = typeof fields[name] === "string" ? { en: fields[name] } : { ...fields[name] };
    set(table, inner, value);
    return set(fields, name, WORDINGS.includes(name) && Object.keys(table).join() === "en" ? table.en : table);
  }
  if (value === undefined || (typeof value === "object" && !Object.keys(value).length)) delete fields[name];
  else fields[name] = value;
}

/** Returns the fields with a file's shorthand expanded: a name becomes a list, and a text becomes a table. */
export function expandShorthand(given) {
  const fields = structuredClone(given);
  for (const path of ["answer", "require", "tags", "examples.accept", "examples.reject"]) {
    if (typeof get(fields, path) === "string") set(fields, path, [get(fields, path)]);
  }
  for (const name of ["reference", "domain"])
    if (typeof fields[name] === "string") fields[name] = { text: fields[name] };
  if (Array.isArray(fields.alphabet))
    fields.alphabet = fields.alphabet.map((symbol) => (Number.isInteger(symbol) ? String(symbol) : symbol));
  return fields;
}

const wayOf = (control) => WAYS[control.dataset.as ?? (control.type === "number" ? "number" : "text")];

/** Shows a field in its control. A radio button with `data-usual` stands for the field being left out. */
export function fill(control, fields, path = control.name) {
  const value = get(fields, path);
  if (control.dataset.as === "flag") control.checked = value === true;
  else if (control.type === "checkbox") control.checked = value?.includes(control.value) ?? false;
  else if (control.type === "radio")
    control.checked = value === undefined ? "usual" in control.dataset : value === control.value;
  else control.value = value === undefined ? "" : wayOf(control)[0](value);
}

/** Stores a control's value in its field. */
export function take(control, fields, path = control.name) {
  set(fields, path, controlValue(control, fields, get(fields, path)));
}

function controlValue(control, fields, old) {
  if (control.dataset.as === "flag") return control.checked || undefined;
  if (control.type === "checkbox")
    return [...(old ?? []).filter((item) => item !== control.value), ...(control.checked ? [control.value] : [])];
  if (control.type === "radio") return "usual" in control.dataset ? undefined : control.value;
  return wayOf(control)[1](control.value, fields);
}
