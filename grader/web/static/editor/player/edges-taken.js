// Finds the edges that lead from one configuration of a trace to the next, to highlight them on the diagram.

import { sameWord } from "../machine/symbols.js";

export function edgesTaken(edges, symbols, before, step) {
  if (!step?.states) return [];
  const isSet = step.states.length > 1 && !step.stack && !step.tapes;
  const within = isSet
    ? edges.filter((e) => !e.read.length && [e.source, e.target].every((s) => step.states.includes(s)))
    : [];
  if (before?.number !== step.number - 1) return within;
  const between = edges.filter((edge) => before.states.includes(edge.source) && step.states.includes(edge.target));
  if (step.tapes) {
    // A two-way automaton's edge is a Turing machine's that writes what it read.
    const onTapes = (edge) => (edge.write ? edge : { read: edge.read, write: edge.read, move: [edge.move] });
    return between.filter((edge) =>
      before.tapes.every((tape, at) => fitsTape(onTapes(edge), at, tape, step.tapes[at])),
    );
  }
  const read = symbols.slice(before.read ?? 0, step.read ?? 0);
  const writes = (edge) => !edge.output || sameWord([...before.output, ...edge.output], step.output);
  if (!step.stack && !step.stores)
    return [...between.filter((edge) => sameWord(edge.read, read) && writes(edge)), ...within];
  const moves = between.filter((edge) =>
    step.stack ? fitsStack(edge, before.stack, step.stack) : fitsStores(edge, before.stores, step.stores),
  );
  const exact = moves.filter((edge) => sameWord(edge.read, read));
  // The end marker is read like a symbol, but is none of the word's.
  return exact.length ? exact : moves.filter((edge) => sameWord(edge.read.slice(0, -1), read));
}

function fitsStack({ pop, push }, before, after) {
  return sameWord(before.slice(0, pop.length), pop) && sameWord([...push, ...before.slice(pop.length)], after);
}

/** For a machine with several stacks or a queue. Of a store that comes cut, only what is taken from it can be told. */
function fitsStores({ pop, push, pop2, push2 }, before, after) {
  const fits = (taken, added, old, now) => {
    const rest = old.slice(taken.length);
    const isCut = old.at(-1) === "…" || now.at(-1) === "…";
    return (
      sameWord(old.slice(0, taken.length), taken) &&
      (isCut || sameWord(pop2 ? [...added, ...rest] : [...rest, ...added], now))
    );
  };
  return fits(pop, push, before[0], after[0]) && (!pop2 || fits(pop2, push2, before[1], after[1]));
}

/** A cell that the later window leaves out is blank, and a head at a tape's left end may stay where it is. */
function fitsTape(edge, tape, before, after) {
  const [from, to] = [before, after].map(({ head, offset }) => head + offset);
  const written = after.cells[from - after.offset] ?? edge.write[tape];
  const moved = { L: -1, S: 0, R: 1 }[edge.move[tape]];
  return (
    edge.read[tape] === before.cells[before.head] &&
    edge.write[tape] === written &&
    (to === from + moved || (to === 0 && from === 0 && moved < 0))
  );
}
