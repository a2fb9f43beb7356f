// The catalogue's texts that the page named in `script_texts`, worded as grader.messages words them.
const texts = JSON.parse(document.getElementById("texts").textContent);
const lang = document.documentElement.lang;

const JOINS = {
  list: (items) => items.join(", "),
  and: (items) => new Intl.ListFormat(lang, { type: "conjunction" }).format(items.map(String)),
  or: (items) => new Intl.ListFormat(lang, { type: "disjunction" }).format(items.map(String)),
};
const WAYS = {
  word: (value) => String(value) || "ε",
  term: (value) => t(`term.${value}`),
  number: (value) => Number(value).toLocaleString(lang),
};

/**
 * Returns a text with its parameters filled in. With `count: 1`, it is the text `KEY.one` if there is one.
 * `{x:term}` needs "term" among the page's `script_texts`.
 */
export function t(key, params = {}) {
  const text = (params.count === 1 && texts[`${key}.one`]) || texts[key];
  if (text === undefined) {
    console.error(`This page has no text ${key}`);
    return key;
  }
  return text.replace(/\{\{|\}\}|\{(\w+)(?::([^}]*))?\}/g, (whole, name, ways) =>
    name ? (ways?.split(",") ?? []).reduce(shown, params[name]) : whole[0],
  );
}

function shown(value, way) {
  if (way in JOINS) return JOINS[way](value);
  const show = WAYS[way] ?? String;
  return Array.isArray(value) ? value.map((item) => show(item)) : show(value);
}
