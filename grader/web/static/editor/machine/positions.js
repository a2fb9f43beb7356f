// Writes and reads the states' positions as a comment on a text's last line, so that an attempt reopens as drawn.

const COMMENT = /\n\/\/ drawn at((?: -?\d{1,6},-?\d{1,6})+)\s*$/;

const byName = (states) => states.toSorted((one, other) => (one.name < other.name ? -1 : 1));

export function withPositions(text, drawing) {
  if (!drawing?.by_hand || !drawing.states.length) return text;
  return `${text}\n// drawn at${byName(drawing.states)
    .map(({ x, y }) => ` ${x},${y}`)
    .join("")}`;
}

export const withoutPositions = (text) => text.replace(COMMENT, "");

export function positioned(drawing, text) {
  const places = text.match(COMMENT)?.[1].trim().split(" ");
  if (places?.length !== drawing.states.length) return drawing;
  const order = byName(drawing.states);
  const states = drawing.states.map((state) => {
    const [x, y] = places[order.indexOf(state)].split(",").map(Number);
    return { ...state, x, y };
  });
  return { ...drawing, states, by_hand: true };
}
