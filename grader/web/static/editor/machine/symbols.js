// Words as they are typed into a field and shown on an arrow. Whatever is shown is parsed back to the same word.

const EMPTY = /^(?:[εϵλΛ]|[Ee]ps|EPS|[EeÉé]psilon|[Ll]ambda)$/;
const PIECE = /'((?:[^']|'')+)'|,|[^\s,]+/gu;

const spellsEmpty = (text) => EMPTY.test(text);

export const sameWord = (one, other) => one.length === other.length && one.every((symbol, at) => symbol === other[at]);

export const isLong = (symbol) => [...symbol].length > 1;

export const quoted = (text) => `'${text.replaceAll("'", "''")}'`;

export const showSymbol = (symbol) => (/[\s,]|^'/u.test(symbol) || spellsEmpty(symbol) ? quoted(symbol) : symbol);

/** Splits a text into the items between its commas, each a list of pieces `{text, isQuoted}`. */
export function items(text) {
  const found = [[]];
  for (const [piece, inner] of text.matchAll(PIECE)) {
    if (piece === ",") found.push([]);
    else found.at(-1).push({ text: inner?.replaceAll("''", "'") ?? piece, isQuoted: inner !== undefined });
  }
  return found.filter((pieces) => pieces.length);
}

/**
 * Returns the symbols of typed pieces.
 * With `numbered`, a letter and the digits after it are one symbol, as in Z0, unless those digits are known.
 */
export function wordOf(pieces, known, { numbered = false } = {}) {
  return pieces.flatMap(({ text, isQuoted }) => {
    if (isQuoted) return [text];
    return spellsEmpty(text) ? [] : (splitByKnown(text, known) ?? splitFreely(text, known, numbered));
  });
}

export function showWord(word, known, options) {
  const parts = word.map(showSymbol);
  const glued = parts.join("");
  const plain = !parts.some(isLong) && sameWord(wordOf(items(glued).flat(), known, options), word);
  return (plain ? glued : parts.join(" ")) || "ε";
}

/** Splits a text into known symbols, longest first, unless that leaves a rest that cannot be split. */
function splitByKnown(text, known) {
  const longestFirst = known.toSorted((one, other) => other.length - one.length);
  const next = [];
  for (let at = text.length - 1; at >= 0; at--) {
    const leadsOn = (symbol) => at + symbol.length === text.length || next[at + symbol.length];
    next[at] = longestFirst.find((symbol) => text.startsWith(symbol, at) && leadsOn(symbol));
  }
  if (!next[0]) return null;
  const word = [];
  for (let at = 0; at < text.length; at += next[at].length) word.push(next[at]);
  return word;
}

function splitFreely(text, known, numbered) {
  const word = [];
  for (let rest = text; rest; rest = rest.slice(word.at(-1).length)) {
    const name = numbered ? rest.match(/^\p{L}(\d)\d*'*/u) : null;
    const unknown = name && !known.includes(name[1]) ? name[0] : rest.match(/^.'*/su)[0];
    const candidates = [unknown, ...known.filter((symbol) => rest.startsWith(symbol))];
    word.push(candidates.reduce((best, symbol) => (symbol.length > best.length ? symbol : best)));
  }
  return word;
}
