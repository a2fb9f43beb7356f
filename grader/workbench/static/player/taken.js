// A trace lists configurations. This finds the edges that lead from one to the next, to light them on the diagram.

import { sameWord } from "../machine/symbols.js";

export function edgesTaken(edges, symbols, before, step) {
  if (!step?.states) return [];
  const isSet = step.states.length > 1 && !step.stack && !step.tapes;
  const within = isSet
    ? edges.filter((e) => !e.read.length && [e.source, e.target].every((s) => step.states.includes(s)))
    : [];
  if (before?.number !== step.number - 1) return within;
  const between = edges.filter((edge) => before.states.includes(edge.source) && step.states.includes(edge.target));
  if (step.tapes)
    return between.filter((edge) => before.tapes.every((tape, at) => fitsTape(edge, at, tape, step.tapes[at])));
  const read = symbols.slice(before.read, step.read);
  if (!step.stack) return [...between.filter((edge) => sameWord(edge.read, read)), ...within];
  const moves = between.filter((edge) => fitsStack(edge, before.stack, step.stack));
  const exact = moves.filter((edge) => sameWord(edge.read, read));
  // The end marker is read like a symbol, but is none of the word's.
  return exact.length ? exact : moves.filter((edge) => sameWord(edge.read.slice(0, -1), read));
}

function fitsStack({ pop, push }, before, after) {
  return sameWord(before.slice(0, pop.length), pop) && sameWord([...push, ...before.slice(pop.length)], after);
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
