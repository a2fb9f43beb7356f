// The SVG of a drawing. A part of it is `{state}` or `{source, target}`; marks on parts are classes.

import { t } from "/static/web/text.js";
import { prints } from "../models.js";
import { svg } from "../widgets.js";
import { head, LINE, START_ARROW, shapesOf } from "./geometry.js";

const keyOf = (part) => JSON.stringify("state" in part ? [part.state] : [part.source, part.target]);

export class Picture {
  #prints = false;
  #nodes = new Map();
  #parts = new WeakMap();
  #lines = [];
  #marks = new Map();
  #arrows = svg("g");
  #states = svg("g");
  #sketch = svg("path", { class: "wb-sketch" });

  shapes = { circles: new Map(), arrows: [], bounds: null };
  scene = svg("g", {}, this.#states, this.#arrows, this.#sketch);

  show(drawing, edgeFormat) {
    this.#prints = prints(edgeFormat.model);
    const focused = this.partAt(document.activeElement);
    this.shapes = shapesOf(drawing, edgeFormat);
    this.#nodes = new Map();
    this.#lines = [];
    const circles = [...this.shapes.circles.values()];
    this.#states.replaceChildren(...circles.map((circle) => this.#state(circle, circle.name === drawing.start)));
    this.#arrows.replaceChildren(...this.shapes.arrows.map((arrow) => this.#arrow(arrow)));
    for (const [name, parts] of this.#marks) this.mark(name, parts);
    if (focused && !this.focus(focused)) this.scene.ownerSVGElement.focus({ preventScroll: true });
  }

  partAt(node) {
    return this.#parts.get(node?.closest?.(".wb-part")) ?? null;
  }

  has(part) {
    return this.#nodes.has(keyOf(part));
  }

  focus(part) {
    this.#nodes.get(keyOf(part))?.focus({ preventScroll: true });
    return this.has(part);
  }

  /** Gives a class to these parts alone. An edge marks its arrow, and its own line of the label. */
  mark(name, parts) {
    this.#marks.set(name, parts);
    const keys = new Set(parts.map(keyOf));
    for (const [key, node] of this.#nodes) node.classList.toggle(name, keys.has(key));
    for (const { node, edges } of this.#lines)
      node.classList.toggle(
        name,
        edges.some((edge) => parts.includes(edge)),
      );
  }

  /** The state at a point of the drawing, with some slack for a finger. */
  stateAt({ x, y }) {
    const circles = [...this.shapes.circles.values()];
    return circles.findLast((circle) => Math.hypot(circle.x - x, circle.y - y) <= circle.radius + 8)?.name;
  }

  /** Shows the line of an arrow that is being drawn. Without arguments, removes it. */
  sketch(source, to) {
    const from = this.shapes.circles.get(source);
    const angle = from && Math.atan2(to.y - from.y, to.x - from.x);
    const rim = from && `${from.x + from.radius * Math.cos(angle)} ${from.y + from.radius * Math.sin(angle)}`;
    this.#sketch.setAttribute("d", from ? `M${rim}L${to.x} ${to.y}${head(to, from)}` : "");
  }

  #part(part, kind, label, ...children) {
    const node = svg("g", { class: `wb-part ${kind}`, role: "button", tabindex: 0, "aria-label": label }, ...children);
    this.#nodes.set(keyOf(part), node);
    this.#parts.set(node, part);
    return node;
  }

  #state({ name, x, y, radius, captions, fontSize, accepting, rejecting }, isStart) {
    const label = [
      t("workbench-page.state-named", { name }),
      ...captions.slice(1),
      isStart && t("workbench-page.is.start"),
      accepting && (this.#prints ? t("workbench-page.is.printing") : t("workbench-page.is.accepting")),
      rejecting && t("workbench-page.is.rejecting"),
    ];
    const [tip, tail] = [-radius - 1, -radius - START_ARROW].map((at) => ({ x: at, y: 0 }));
    const corner = (radius + 7) * Math.SQRT1_2;
    const node = this.#part(
      { state: name },
      `wb-state ${rejecting ? "rejecting" : ""}`,
      label.filter(Boolean).join(", "),
      svg("title", {}, name),
      isStart && svg("path", { class: "wb-start", d: `M${tail.x} 0H${tip.x - 8}${head(tip, tail)}` }),
      svg("circle", { class: "wb-halo", r: radius + 6 }),
      svg("circle", { class: "wb-rim", r: radius }),
      accepting && svg("circle", { class: "wb-inner", r: radius - 5 }),
      ...captions.map((text, line) =>
        svg("text", { y: (line - (captions.length - 1) / 2) * 16, "font-size": fontSize }, text),
      ),
      svg(
        "g",
        { class: "wb-knob", transform: `translate(${corner} ${corner})` },
        svg("circle", { class: "wb-reach", r: 17, cx: 3, cy: 3 }),
        svg("circle", { r: 10 }),
        svg("path", { d: "M-5 0H5M1-4 5 0 1 4" }),
      ),
    );
    node.setAttribute("transform", `translate(${x} ${y})`);
    return node;
  }

  #arrow({ source, target, path, head: tip, label, lines }) {
    const top = label.y - label.height / 2;
    const texts = lines.map(({ text, edges }, line) => {
      const node = svg("text", { x: label.x, y: top + (line + 0.5) * LINE }, text);
      this.#lines.push({ node, edges });
      return node;
    });
    return this.#part(
      { source, target },
      "wb-arrow",
      t("workbench-page.arrow-named", { source, target, label: lines.map((line) => line.text).join("; ") }),
      svg("path", { class: "wb-reach", d: path }),
      svg("rect", { x: label.x - label.width / 2 - 3, y: top, width: label.width + 6, height: label.height, rx: 5 }),
      svg("path", { class: "wb-shaft", d: path }),
      svg("path", { class: "wb-head", d: tip }),
      ...texts,
    );
  }
}
