// Which part of the drawing is seen: pan, zoom and fit.

const MARGIN = 34;
/** The room that the buttons over the canvas take, at its top and bottom. */
const TOOLS = 46;
const [SMALLEST, LARGEST, LARGEST_FIT] = [0.1, 3, 1.25];

export class Viewport {
  #x = 90;
  #y = 120;
  #scale = 1;
  /** Whether to fit again when the size changes: until the view is moved by hand. */
  #fitted = true;

  constructor(surface, picture) {
    this.surface = surface;
    this.picture = picture;
    // A frame later, since fitting may change the size again.
    new ResizeObserver(() => requestAnimationFrame(() => this.follow())).observe(surface);
    this.#apply();
  }

  /** The point of the drawing under a pointer. */
  pointOf({ clientX, clientY }) {
    const { left, top } = this.surface.getBoundingClientRect();
    return { x: (clientX - left - this.#x) / this.#scale, y: (clientY - top - this.#y) / this.#scale };
  }

  /** A point of the drawing, in pixels from the surface's corner. */
  pixelOf({ x, y }) {
    return { x: x * this.#scale + this.#x, y: y * this.#scale + this.#y };
  }

  pan(right, down) {
    this.#x += right;
    this.#y += down;
    this.#fitted = false;
    this.#apply();
  }

  zoom(factor, pointer = this.#centre()) {
    const { x, y } = this.pointOf(pointer);
    const before = this.#scale;
    this.#scale = Math.min(LARGEST, Math.max(SMALLEST, before * factor));
    this.pan(x * (before - this.#scale), y * (before - this.#scale));
  }

  /** A tall drawing makes the canvas grow, as far as the style sheet lets it. */
  fit() {
    const { bounds } = this.picture.shapes;
    const { width } = this.surface.getBoundingClientRect();
    this.#fitted = true;
    if (!bounds || !width) return;
    const across = (width - 2 * Math.min(MARGIN, width / 25)) / (bounds.right - bounds.left);
    const tall = bounds.bottom - bounds.top;
    this.surface.style.setProperty("--wanted", `${Math.round(tall * Math.min(1, across)) + 2 * TOOLS}px`);
    const { height } = this.surface.getBoundingClientRect();
    this.#scale = Math.max(SMALLEST, Math.min(LARGEST_FIT, across, (height - 2 * TOOLS) / tall));
    this.#x = (width - this.#scale * (bounds.left + bounds.right)) / 2;
    this.#y = (height - this.#scale * (bounds.top + bounds.bottom)) / 2;
    this.#apply();
  }

  /** Fits, if some of the drawing is out of sight. */
  keepInView() {
    const { bounds } = this.picture.shapes;
    const corners = bounds
      ? [
          { x: bounds.left, y: bounds.top },
          { x: bounds.right, y: bounds.bottom },
        ]
      : [];
    if (corners.some((corner) => this.#wayIn(corner, 0).some(Boolean))) this.fit();
  }

  /** Pans as little as brings a point into sight. */
  reveal(point) {
    const way = this.#wayIn(point, 20 * this.#scale);
    if (way.some(Boolean) && this.surface.clientWidth) this.pan(...way);
  }

  /** From now on the view stays as it is when the drawing is changed by hand. */
  hold() {
    this.#fitted = false;
  }

  /** After a change of size, or one that was not made on the canvas. */
  follow() {
    if (this.#fitted) this.fit();
    else this.keepInView();
  }

  #wayIn(point, margin) {
    const { x, y } = this.pixelOf(point);
    const { width, height } = this.surface.getBoundingClientRect();
    return [Math.min(Math.max(x, margin), width - margin) - x, Math.min(Math.max(y, margin), height - margin) - y];
  }

  #centre() {
    const { left, top, width, height } = this.surface.getBoundingClientRect();
    return { clientX: left + width / 2, clientY: top + height / 2 };
  }

  #apply() {
    this.picture.scene.setAttribute("transform", `translate(${this.#x} ${this.#y}) scale(${this.#scale})`);
  }
}
