// Functions on a drawing, which is `{states, start, edges, settings, by_hand}`. Every change returns a new one.

const SPACING = 150;

export const EMPTY = { states: [], start: null, edges: [], settings: {}, by_hand: true };

export const stateNamed = (drawing, name) => drawing.states.find((state) => state.name === name);

export const joins = (edge, { source, target }) => edge.source === source && edge.target === target;

const identity = (edge) => JSON.stringify(Object.entries(edge).sort());

/** Returns the arrows: one `{source, target, edges}` for all the edges from one state to another. */
export function arrowsOf(drawing) {
  const arrows = new Map();
  for (const edge of distinct(drawing.edges)) {
    const { source, target } = edge;
    const key = JSON.stringify([source, target]);
    if (!arrows.has(key)) arrows.set(key, { source, target, edges: [] });
    arrows.get(key).edges.push(edge);
  }
  return [...arrows.values()];
}

export function freshName(drawing) {
  let number = 0;
  while (stateNamed(drawing, `q${number}`)) number++;
  return `q${number}`;
}

/** The first place on a grid, so many columns wide, that is clear of every state. */
export function freePlace(states, columns = 4) {
  const corner = (axis) => (states.length ? Math.min(...states.map((state) => state[axis])) : 0);
  const [left, top] = [corner("x"), corner("y")];
  for (let cell = 0; ; cell++) {
    const place = { x: left + (cell % columns) * SPACING, y: top + Math.floor(cell / columns) * SPACING };
    if (states.every(({ x, y }) => Math.hypot(x - place.x, y - place.y) > 0.7 * SPACING)) return place;
  }
}

/** Adds a state. The first one becomes the start. */
export function withState(drawing, name, { x, y } = freePlace(drawing.states)) {
  const states = [...drawing.states, { name, x: Math.round(x), y: Math.round(y) }];
  return { ...drawing, states, start: drawing.start ?? name };
}

export function changed(drawing, name, change) {
  const exclusive = change.accepting ? { rejecting: false } : change.rejecting ? { accepting: false } : {};
  const states = drawing.states.map((state) => (state.name === name ? { ...state, ...change, ...exclusive } : state));
  return { ...drawing, states };
}

export function moved(drawing, name, { x, y }) {
  return { ...changed(drawing, name, { x: Math.round(x), y: Math.round(y) }), by_hand: true };
}

export function renamed(drawing, old, name) {
  const now = (each) => (each === old ? name : each);
  const edges = drawing.edges.map((edge) => ({ ...edge, source: now(edge.source), target: now(edge.target) }));
  return { ...changed(drawing, old, { name }), start: now(drawing.start), edges };
}

export function withoutState(drawing, name) {
  return {
    ...drawing,
    states: drawing.states.filter((state) => state.name !== name),
    start: drawing.start === name ? null : drawing.start,
    edges: drawing.edges.filter((edge) => edge.source !== name && edge.target !== name),
  };
}

/** Adds edges, in place of those that `isOld` picks, or else at the end. */
export function withEdges(drawing, edges, isOld = () => false) {
  const at = drawing.edges.findIndex(isOld);
  const kept = drawing.edges.filter((edge) => !isOld(edge));
  return { ...drawing, edges: distinct(kept.toSpliced(at < 0 ? kept.length : at, 0, ...edges)) };
}

/** Sets one of the machine's settings. One that is undefined follows the problem's conventions. */
export function withSetting(drawing, name, value) {
  const settings = Object.entries({ ...drawing.settings, [name]: value }).filter(([, own]) => own !== undefined);
  return { ...drawing, settings: Object.fromEntries(settings) };
}

/** Sets the number of tapes. On a new tape every rule reads a blank, leaves it, and stays. */
export function withTapes(drawing, tapes, blank) {
  const sized = (list, filler) => Array.from({ length: tapes }, (_, tape) => list[tape] ?? filler);
  const edges = drawing.edges.map((edge) => ({
    ...edge,
    read: sized(edge.read, blank),
    write: sized(edge.write, blank),
    move: sized(edge.move, "S"),
  }));
  return withSetting({ ...drawing, edges: distinct(edges) }, "tapes", tapes > 1 ? tapes : undefined);
}

/** Returns a drawing that was read from text, with hand-placed states where the earlier drawing had them. */
export function keepPositions(drawing, earlier) {
  const known = drawing.states.map((state) => earlier?.by_hand && stateNamed(earlier, state.name));
  if (drawing.by_hand || !known.some(Boolean)) return drawing;
  const taken = known.filter(Boolean);
  const states = drawing.states.map((state, index) => {
    const { x, y } = known[index] || freePlace(taken);
    taken.push({ x, y });
    return { ...state, x, y };
  });
  return { ...drawing, states, by_hand: true };
}

function distinct(edges) {
  return [...new Map(edges.map((edge) => [identity(edge), edge])).values()];
}
