// Writes a drawing as text. It quotes all that is not plainly a name or a symbol, so that it reads back as drawn.

import { formOf, hasStores, hasTapes, infoOf, onlyReads } from "../models.js";
import { arrowsOf, stateNamed } from "./drawing.js";
import { END_MARKERS } from "./edge-format.js";
import { isLong } from "./symbols.js";

const PLAIN_NAME = /^(?:[A-Za-z]{1,2}\d+|\d+|[A-Za-z]|[a-z]{2,})$/;
const RESERVED = /^(?:none|no|empty|ninguno|ninguna|vacio|vacia|nada|and|y|eps|epsilon|lambda)$/i;
const PLAIN_SYMBOL = /^[A-Za-z0-9#$]$/;
const LIKE_A_MOVE = /^[LRSNID]$/i;
const SAFE_IN_QUOTES = /[ !#%&(-[\]^_a-~À-ÖØ-öø-ÿΑ-ω₀-₉∅□]/u;
const WORDED_SETTINGS = ["tapes", "tape", "head", "acceptance", "output"];

function quoted(text) {
  const characters = [...text].map((character, at, all) => {
    const trips = character === "/" ? all[at - 1] === "/" : character === " " && at === 0 && all.length > 1;
    const code = character.codePointAt(0).toString(16).toUpperCase();
    return SAFE_IN_QUOTES.test(character) && !trips ? character : `\\u{${code}}`;
  });
  return `'${characters.join("")}'`;
}

const name = (text) => (PLAIN_NAME.test(text) && !RESERVED.test(text) ? text : quoted(text));

/**
 * Returns `{text, arrows}`, where `arrows` has for each line the `{source, target}` that it is about, if any.
 * `insisting` leaves no doubt that the drawing is meant: it quotes every symbol, names the blank, and shows that no
 * rule is missing.
 */
export function write(drawing, model, { alphabet, conventions }, { insisting = false } = {}) {
  if (!drawing.states.length) return { text: "", arrows: [] };
  const form = formOf(model);
  const isPlain = (text) => !insisting && PLAIN_SYMBOL.test(text);
  const symbol = (text) => (isPlain(text) ? text : quoted(text));
  const blank = drawing.settings.blank ?? conventions.blank;
  const empty = ["ε", "λ", "Λ", "ϵ"].find(
    (spelling) =>
      ![...alphabet, ...(drawing.settings.stack ?? []), ...(drawing.settings.stack2 ?? [])].includes(spelling),
  );
  const spaced = (word, spell = symbol) => word.map(spell).join(" ") || empty;
  const glued = (word) => {
    const text = word.join("");
    const safe = word.every(isPlain) && !RESERVED.test(text) && !alphabet.some(isLong);
    return word.length < 2 ? spaced(word) : safe ? text : spaced(word, quoted);
  };
  const usualBottom = (each) =>
    !insisting && /^[A-Z]\d$/.test(each) && each === conventions.pda_start_stack && !drawing.settings.stack;
  const stack = (word) => spaced(word, (each) => (usualBottom(each) ? each : symbol(each)));
  const cells = (word) => word.map((each) => (each === "_" && blank === "_" ? each : symbol(each))).join(",");
  const stacks = (...words) => words.filter(Boolean).map(stack).join(", ");
  const taken = ({ read, pop, pop2 }) =>
    drawing.settings.loaded ? pop.map(quoted).join("") || empty : `${glued(read)}, ${stacks(pop, pop2)}`;
  const storeRule = (edge, target) => `${taken(edge)} -> ${target}, ${stacks(edge.push, edge.push2)}`;
  const tapeRule = (edge, target) => `${cells(edge.read)} -> ${target} ${cells(edge.write)} ${edge.move.join(",")}`;
  const outputRule = (edge, target) =>
    `${glued(edge.read)} -> ${target} / ${glued(edge.output).replace(LIKE_A_MOVE, quoted)}`;
  const moveRule = ({ read, move }, target) =>
    `${END_MARKERS.includes(read[0]) ? read[0] : glued(read)} -> ${target} ${move}`;
  const label = hasTapes(model) ? tapeRule : hasStores(model) ? storeRule : form.moves_head ? moveRule : outputRule;

  // Without rules, only a header of its own tells which kind of machine this is.
  const ownHeaders = { tapes: { blank }, stack: { stack: [conventions.pda_start_stack].filter(Boolean) } };
  const telling = infoOf(model).names_itself ? {} : ownHeaders[form.storage];
  const named = insisting && hasTapes(model) ? { blank } : {};
  const settings = { ...(drawing.edges.length ? named : telling), ...drawing.settings };
  const lines = headers({ ...drawing, settings }, model, symbol, spaced);
  if (form.state_outputs)
    lines.push(...drawing.states.map((each) => `${name(each.name)} / ${glued(each.output ?? [])}`));
  if (insisting && !drawing.edges.length) {
    const read = hasTapes(model) ? Array(Number(settings.tapes ?? 1)).fill(blank) : alphabet.slice(0, 1);
    const edge = { read, pop: drawing.settings.loaded ? read : [], pop2: form.storage === "stacks" ? [] : undefined };
    const left = hasTapes(model) ? cells(read) : hasStores(model) ? taken(edge) : glued(read);
    const nowhere = ["∅", "-", "--", "—"].find((spelling) => !stateNamed(drawing, spelling));
    lines.push(`${name(drawing.start)} ${left} -> ${nowhere}`);
  }
  const arrows = lines.map(() => null);
  for (const arrow of arrowsOf(drawing)) {
    const [source, target] = [name(arrow.source), name(arrow.target)];
    const rules = onlyReads(model)
      ? [`${arrow.edges.map((edge) => glued(edge.read)).join(",")} -> ${target}`]
      : arrow.edges.map((edge) => label(edge, target));
    lines.push(...rules.map((rule) => `${source} ${rule}`));
    arrows.push(...rules.map(() => arrow));
  }
  return { text: lines.join("\n"), arrows };
}

function headers({ states, start, edges, settings }, model, symbol, spaced) {
  // Where a state is called ∅, as in the subset construction, that spelling would name it.
  const none = stateNamed({ states }, "∅") ? "none" : "∅";
  const listed = (some) => some.map((state) => name(state.name)).join(", ") || none;
  const ends = new Set([start, ...edges.flatMap((edge) => [edge.source, edge.target])]);
  // A drawn dead end is meant. In a typed text its name may be a slip, so the reader asks unless it is listed.
  const sources = new Set(edges.map((edge) => edge.source));
  const isUnclear = ({ name, accepting, rejecting }) =>
    !ends.has(name) || !(sources.has(name) || accepting || rejecting || name === start);
  const rejecting = states.filter((state) => state.rejecting);
  const stores = [settings.stack, settings.stack2].filter(Boolean).map((word) => spaced(word));
  const { circled, storage } = formOf(model);
  return [
    infoOf(model).names_itself && `model: ${model}`,
    states.some(isUnclear) && `states: ${listed(states)}`,
    start !== null && `start: ${name(start)}`,
    circled && `${circled}: ${listed(states.filter((state) => state.accepting))}`,
    rejecting.length && `reject: ${listed(rejecting)}`,
    stores.length && `${storage === "queue" ? "queue" : "stack"}: ${stores.join(", ")}`,
    settings.marker && `end marker: ${symbol(settings.marker)}`,
    settings.blank && `blank: ${settings.blank === "_" ? "_" : symbol(settings.blank)}`,
    ...WORDED_SETTINGS.map((setting) => settings[setting] && `${setting}: ${settings[setting]}`),
  ].filter(Boolean);
}
