// Mouse, pen and touch on the canvas. There are no modes: what a gesture does depends on where it begins.

const SLOP = 5;
const DOUBLE_TAP_MS = 400;

export function listenToPointers(canvas) {
  const { surface, picture, viewport } = canvas;
  const pointers = new Map();
  let gesture = null;
  let origin = null;
  let lastTap = null;

  const distance = (one, other) => Math.hypot(one.clientX - other.clientX, one.clientY - other.clientY);

  function isSecondTap(event, part) {
    const quick = lastTap && event.timeStamp - lastTap.event.timeStamp < DOUBLE_TAP_MS;
    const second = quick && lastTap.state === part?.state && distance(event, lastTap.event) < 24;
    lastTap = second ? null : { event, state: part?.state };
    return second;
  }

  function onBackground(part) {
    return {
      drag: (event, before) => viewport.pan(event.clientX - before.clientX, event.clientY - before.clientY),
      tap(event) {
        if (part) return canvas.editArrow(part);
        canvas.select(null);
        if (isSecondTap(event, null)) canvas.addState(viewport.pointOf(event));
      },
    };
  }

  function onState(part, down) {
    const [grip, circle] = [viewport.pointOf(down), picture.shapes.circles.get(part.state)];
    const held = { held: true };
    return {
      drag(event) {
        const { x, y } = viewport.pointOf(event);
        canvas.dragState(part.state, { x: circle.x + x - grip.x, y: circle.y + y - grip.y }, held);
      },
      tap: (event) => isSecondTap(event, part) && canvas.toggleAccepting(part.state),
    };
  }

  function onKnob(source) {
    return {
      drag: (event) => aim(source, event),
      drop: (event) => canvas.connect(source, viewport.pointOf(event)),
      tap: () => canvas.beginArrow(source),
    };
  }

  function aim(source, event) {
    const point = viewport.pointOf(event);
    const state = picture.stateAt(point);
    picture.sketch(source, point);
    picture.mark("aimed", state === undefined ? [] : [{ state }]);
  }

  function begin(event) {
    const part = picture.partAt(event.target);
    const source = canvas.pendingSource;
    if (canvas.readOnly) return { ...onBackground(), tap() {} };
    if (source !== null) {
      const isOnState = picture.stateAt(viewport.pointOf(event)) !== undefined;
      return {
        ...onBackground(),
        tap: () => (isOnState ? canvas.connect(source, viewport.pointOf(event)) : canvas.select(null)),
      };
    }
    if (part?.state === undefined) return onBackground(part);
    canvas.select(part);
    return event.shiftKey || event.target.closest(".wb-knob") ? onKnob(part.state) : onState(part, event);
  }

  function pinch(event, before) {
    const other = [...pointers.values()].find((each) => each.pointerId !== event.pointerId);
    if (other) viewport.zoom(Math.max(1, distance(event, other)) / Math.max(1, distance(before, other)), other);
  }

  surface.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    if (canvas.isBusy) return canvas.leaveForm();
    surface.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, event);
    origin = pointers.size === 1 ? event : null;
    gesture = origin ? begin(event) : { drag: pinch };
  });

  surface.addEventListener("pointermove", (event) => {
    const before = pointers.get(event.pointerId);
    if (!before) return canvas.pendingSource !== null && aim(canvas.pendingSource, event);
    if (origin && distance(event, origin) < (event.pointerType === "touch" ? 2 * SLOP : SLOP)) return;
    origin = null;
    pointers.set(event.pointerId, event);
    gesture.drag(event, before);
  });

  for (const type of ["pointerup", "pointercancel"]) {
    surface.addEventListener(type, (event) => {
      if (!pointers.delete(event.pointerId) || pointers.size) return;
      picture.sketch();
      picture.mark("aimed", []);
      if (type === "pointerup") (origin ? gesture.tap : gesture.drop)?.(event);
    });
  }

  // Or the browser would add gestures of its own: a click on whatever a tap has just opened, or a fling after a quick
  // drag, which swallows the next tap.
  surface.addEventListener("touchstart", (event) => event.cancelable && event.preventDefault(), { passive: false });

  // A plain wheel scrolls the page. With Ctrl, as a pinch on a touchpad also reports it, it zooms.
  surface.addEventListener(
    "wheel",
    (event) => {
      if (!event.ctrlKey && !event.metaKey) return;
      event.preventDefault();
      viewport.zoom(Math.exp(-Math.max(-25, Math.min(25, event.deltaY)) / 120), event);
    },
    { passive: false },
  );
}
