// Places arrows and labels, given where the states are. Arrows bend round states, and labels keep clear of both.

import { arrowsOf } from "../machine/drawing.js";

export const LINE = 19;
export const START_ARROW = 34;
const CHARACTER = 9.1;
const HEAD = 11;
const LOOP = 46;
/** A label this near to another arrow could be taken for that arrow's. Of many arrows, it is not worth the time. */
const [TOO_NEAR, MAX_ARROWS_AVOIDED] = [14, 60];
const BENDS = [0, 26, -26, 52, -52, 80, -80, 115, -115];
const LOOP_ANGLES = [-90, 90, 0, -45, 45, -135, 135, 180].map((degrees) => (degrees * Math.PI) / 180);

const along = (point, direction, distance) => ({
  x: point.x + direction.x * distance,
  y: point.y + direction.y * distance,
});
const apart = (one, other) => Math.hypot(one.x - other.x, one.y - other.y);
const angleTo = (from, to) => Math.atan2(to.y - from.y, to.x - from.x);
const heading = (angle) => ({ x: Math.cos(angle), y: Math.sin(angle) });
const towards = (from, to) => heading(angleTo(from, to));
const xy = ({ x, y }) => `${x.toFixed(1)} ${y.toFixed(1)}`;
const length = (text) => [...text].length;

/** Returns `circles` by name, `arrows` with `path`, `head` and `label`, and the `bounds` of it all. */
export function shapesOf(drawing, edgeFormat) {
  const circles = new Map(drawing.states.map((state) => [state.name, circleOf(state, edgeFormat)]));
  const arrows = arrowsOf(drawing).map((arrow) => ({ ...arrow, lines: edgeFormat.lines(arrow.edges) }));
  const pairs = new Set(arrows.map(({ source, target }) => JSON.stringify([source, target])));
  const taken = [...circles.values()].map(({ x, y, radius }) => ({ x, y, width: 2 * radius, height: 2 * radius }));
  const start = circles.get(drawing.start);
  if (start) {
    start.busy.push(Math.PI);
    taken.push({ x: start.x - start.radius - START_ARROW / 2, y: start.y, width: START_ARROW, height: 10 });
  }
  for (const arrow of arrows.filter(({ source, target }) => source !== target)) {
    const hasOpposite = pairs.has(JSON.stringify([arrow.target, arrow.source]));
    Object.assign(arrow, curve(circles.get(arrow.source), circles.get(arrow.target), hasOpposite, circles));
  }
  for (const arrow of arrows.filter(({ source, target }) => source === target)) {
    Object.assign(arrow, loop(circles.get(arrow.source)));
  }
  for (const arrow of arrows.toSorted((one, other) => one.spots.length - other.spots.length)) {
    const strokes =
      arrows.length > MAX_ARROWS_AVOIDED ? [] : arrows.flatMap((other) => (other === arrow ? [] : other.points));
    arrow.label = labelBox(arrow, taken, strokes);
    taken.push(arrow.label);
  }
  const middles = arrows.map(({ spots }) => ({ ...spots[0].point, width: 0, height: 0 }));
  return { circles, arrows, bounds: boundsOf([...taken, ...middles]) };
}

/** A long name makes its circle grow, then its letters shrink, and at last is cut short. */
function circleOf(state, edgeFormat) {
  const output = edgeFormat.form.state_outputs ? [`/ ${edgeFormat.show(state.output ?? [])}`] : [];
  const captions = [state.name, ...output].map((text) =>
    length(text) > 16 ? `${[...text].slice(0, 15).join("")}…` : text,
  );
  const width = CHARACTER * Math.max(...captions.map(length));
  const radius = Math.min(50, Math.max(output.length ? 30 : 26, width / 2 + 11));
  return { ...state, captions, radius, fontSize: 15 * Math.min(1, (2 * radius - 16) / width), busy: [] };
}

/** Opposite arrows each bend to their own left. */
function curve(from, to, hasOpposite, circles) {
  const forward = towards(from, to);
  const left = { x: forward.y, y: -forward.x };
  const middle = along(from, forward, apart(from, to) / 2);
  const at = (bend, share) =>
    along(along(from, forward, share * apart(from, to)), left, 4 * bend * share * (1 - share));
  const samples = (bend, count) => Array.from({ length: count }, (_, index) => at(bend, (index + 1) / (count + 1)));
  const near = [...circles.values()].filter(
    (c) => c !== from && c !== to && apart(c, middle) < apart(from, to) / 2 + 80,
  );
  const isClear = (bend) => samples(bend, 19).every((point) => near.every((c) => apart(c, point) > c.radius + 12));
  const bends = BENDS.filter((bend) => !hasOpposite || bend > 0);
  const bend = bends.find(isClear) ?? bends[0];

  const control = along(middle, left, 2 * bend);
  const tail = along(from, towards(from, control), from.radius);
  const tip = along(to, towards(to, control), to.radius + 1);
  const pull = along(
    along(tail, towards(tail, tip), apart(tail, tip) / 2),
    left,
    2 * (bend - offset(tail, from, left)),
  );
  const end = along(tip, towards(tip, pull), HEAD - 2);
  from.busy.push(angleTo(from, control));
  to.busy.push(angleTo(to, control));
  const sides = bend ? [Math.sign(bend)] : left.y > 0.01 ? [-1, 1] : [1, -1];
  const spots = [0.5, 0.38, 0.62, 0.28, 0.72].flatMap((share) =>
    sides.map((side) => ({ point: at(bend, share), outward: along({ x: 0, y: 0 }, left, side) })),
  );
  return { path: `M${xy(tail)}Q${xy(pull)} ${xy(end)}`, head: head(tip, pull), spots, points: samples(bend, 23) };
}

const offset = (point, origin, direction) => (point.x - origin.x) * direction.x + (point.y - origin.y) * direction.y;

/** Upwards if there is room, or else where the state's other arrows leave most. */
function loop(circle) {
  const room = (angle) => Math.min(1, ...circle.busy.map((other) => Math.acos(Math.cos(angle - other))));
  const angle = LOOP_ANGLES.reduce((best, each) => (room(each) > room(best) + 0.01 ? each : best));
  const out = (turn, distance) => along(circle, heading(angle + turn), circle.radius + distance);
  const [tail, first, second, tip] = [out(-0.42, 0), out(-0.52, LOOP + 6), out(0.52, LOOP + 6), out(0.42, 1)];
  const end = along(tip, towards(tip, second), HEAD - 2);
  const top = out(0, 0.64 * LOOP);
  const path = `M${xy(tail)}C${xy(first)} ${xy(second)} ${xy(end)}`;
  return { path, head: head(tip, second), spots: [{ point: top, outward: heading(angle) }], points: [top] };
}

/** Returns the SVG path of an arrowhead at `tip`, pointing away from `from`. */
export function head(tip, from) {
  const corner = (turn) => along(tip, heading(angleTo(tip, from) + turn), HEAD);
  return `M${xy(tip)}L${xy(corner(0.42))}L${xy(corner(-0.42))}Z`;
}

/** The first of the arrow's spots at which the label covers least. */
function labelBox({ lines, spots }, taken, strokes) {
  const width = CHARACTER * Math.max(...lines.map((line) => length(line.text))) + 4;
  const height = LINE * lines.length;
  const boxes = spots.map(({ point, outward }) => {
    const reach = (Math.abs(outward.x) * width + Math.abs(outward.y) * height) / 2 + 3;
    return { ...along(point, outward, reach), width, height };
  });
  const shared = (box, other, axis, size) =>
    Math.max(0, (box[size] + other[size]) / 2 - Math.abs(box[axis] - other[axis]));
  const cost = (box) =>
    taken.reduce((sum, other) => sum + shared(box, other, "x", "width") * shared(box, other, "y", "height"), 0) +
    60 *
      strokes.filter(
        ({ x, y }) => Math.abs(x - box.x) < width / 2 + TOO_NEAR && Math.abs(y - box.y) < height / 2 + TOO_NEAR,
      ).length;
  const costs = [];
  for (const box of boxes) if (costs.push(cost(box)) && costs.at(-1) === 0) return box;
  return boxes[costs.indexOf(Math.min(...costs))];
}

function boundsOf(boxes) {
  if (!boxes.length) return null;
  const edge = (pick, axis, size, sign) => pick(...boxes.map((box) => box[axis] + (sign * box[size]) / 2));
  return {
    left: edge(Math.min, "x", "width", -1),
    right: edge(Math.max, "x", "width", 1),
    top: edge(Math.min, "y", "height", -1),
    bottom: edge(Math.max, "y", "height", 1),
  };
}
