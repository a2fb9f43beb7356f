// The keyboard on the canvas. Tab reaches each state and arrow; these keys act on the one that has the focus.

const DIRECTIONS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

export function listenToKeys(canvas) {
  const { surface, picture, viewport } = canvas;

  function actions(part, event) {
    const [right, down] = DIRECTIONS[event.key] ?? [];
    const arrows = (action) => Object.fromEntries(Object.keys(DIRECTIONS).map((key) => [key, action]));
    const looking = {
      ...arrows(() => viewport.pan(-40 * right, -40 * down)),
      "+": () => viewport.zoom(1.25),
      "=": () => viewport.zoom(1.25),
      "-": () => viewport.zoom(0.8),
      0: () => viewport.fit(),
    };
    if (canvas.readOnly) return looking;
    const anywhere = {
      ...looking,
      n: () => canvas.addState(),
      l: () => canvas.tidy(),
      Escape: () => canvas.select(null),
    };
    if (!part) return { ...anywhere, t: () => canvas.newArrow() };
    const open = () => ("state" in part ? canvas.rename(part) : canvas.editArrow(part));
    const onPart = {
      ...anywhere,
      Enter: open,
      " ": open,
      Delete: () => canvas.remove(part),
      Backspace: () => canvas.remove(part),
    };
    if (!("state" in part)) return { ...onPart, t: () => canvas.newArrow(part.source, part.target) };
    const step = event.shiftKey ? 50 : 10;
    return {
      ...onPart,
      ...arrows(() => canvas.nudge(part.state, step * right, step * down)),
      s: () => canvas.makeStart(part.state),
      a: () => canvas.toggleAccepting(part.state),
      t: () => canvas.newArrow(part.state),
    };
  }

  surface.addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey || canvas.isBusy) return;
    const action = actions(picture.partAt(event.target), event)[
      event.key.length > 1 ? event.key : event.key.toLowerCase()
    ];
    if (!action) return;
    event.preventDefault();
    action();
  });
}
