// The diagram view: what can be done to a drawing, whether by pointer, key or button.

import { el, toast, toastError } from "/static/web/dom.js";
import { t } from "/static/web/text.js";
import * as drawings from "../machine/drawing.js";
import { write } from "../machine/notation.js";
import { formOf } from "../models.js";
import { button, newId, svg } from "../widgets.js";
import { arrowForm } from "./arrow-form.js";
import { listenToPointers } from "./gestures.js";
import { listenToKeys } from "./keys.js";
import { Picture } from "./picture.js";
import { stateBar } from "./state-bar.js";
import { Viewport } from "./viewport.js";

const SNAP = 7;

export class Canvas {
  #answer;
  #bar;
  #form = null;
  #byHand = false;
  #empty = el("p", { class: "wb-empty" }, t("workbench-page.hint.empty"));
  #stage = el("div", { class: "wb-stage" });

  selected = null;
  /** The state from which an arrow is being drawn, until its target is picked. */
  pendingSource = null;
  picture = new Picture();

  constructor(answer, { readOnly }) {
    this.#answer = answer;
    this.readOnly = readOnly;
    const keys = el("p", { id: newId(), class: "wb-keys muted" }, t("workbench-page.hint.keys"));
    const named = { role: "application", tabindex: 0, "aria-label": t("workbench-page.diagram") };
    this.surface = svg("svg", { class: "wb-surface", ...named, ...(readOnly ? {} : { "aria-describedby": keys.id }) });
    this.surface.append(this.picture.scene);
    this.viewport = new Viewport(this.surface, this.picture);
    this.#bar = stateBar(this, answer);
    this.#stage.append(...(readOnly ? [] : [this.#tools()]), this.surface, this.#zoomTools());
    this.element = el("div", { class: `wb-canvas ${readOnly ? "read-only" : ""}` }, this.#stage);
    if (!readOnly) {
      this.#stage.append(this.#empty, keys);
      this.element.append(this.#bar.element);
    }
    listenToPointers(this);
    listenToKeys(this);
    // On the stage: a listener for focus makes an SVG element a stop for the Tab key in some browsers.
    this.#stage.addEventListener("focusin", ({ target }) => this.#onFocus(target));
    let shown = null;
    answer.watch(({ drawing, model }) => {
      const wanted = [drawing, model, answer.setting.conventions.blank];
      if (wanted.some((part, index) => part !== shown?.[index])) this.#redraw();
      shown = wanted;
      this.#markFault();
    });
  }

  get #drawing() {
    return this.#answer.now.drawing;
  }

  /** While an arrow's form is open, the canvas waits for it. */
  get isBusy() {
    return this.#form !== null;
  }

  /** Whether an arrow's form holds rules that the drawing does not have yet. */
  get hasUnsavedRules() {
    return Boolean(this.#form?.isChanged());
  }

  /** Saves and closes any open form. One with a rule that is refused stays open, and says why. */
  leaveForm() {
    this.#form?.leave();
    return !this.isBusy;
  }

  select(part) {
    this.#bar.commit();
    this.selected = part;
    this.pendingSource = null;
    this.#showSelection();
  }

  addState(place) {
    const name = drawings.freshName(this.#drawing);
    const columns = this.surface.clientWidth < 520 ? 2 : 4;
    this.#edit(drawings.withState(this.#drawing, name, place ?? drawings.freePlace(this.#drawing.states, columns)));
    if (!place) this.viewport.keepInView();
    this.#pick({ state: name });
  }

  /** A state that comes close to being in line with another is put in line. */
  dragState(name, place, gesture) {
    const others = this.#drawing.states.filter((state) => state.name !== name);
    const snapped = (axis) => others.find((state) => Math.abs(state[axis] - place[axis]) < SNAP)?.[axis] ?? place[axis];
    this.#place(name, { x: snapped("x"), y: snapped("y") }, gesture);
  }

  nudge(name, right, down) {
    const { x, y } = drawings.stateNamed(this.#drawing, name);
    this.#place(name, { x: x + right, y: y + down }, `nudge ${name}`);
    this.viewport.reveal({ x: x + right, y: y + down });
  }

  rename(part) {
    this.select(part);
    this.#bar.focusName();
  }

  makeStart(start) {
    this.#edit({ ...this.#drawing, start });
  }

  toggleAccepting(name) {
    const accepting = !drawings.stateNamed(this.#drawing, name).accepting;
    if (formOf(this.#answer.now.model).circled) this.#edit(drawings.changed(this.#drawing, name, { accepting }));
  }

  remove(part) {
    this.select(null);
    const drawing = this.#drawing;
    const isOld = (edge) => drawings.joins(edge, part);
    this.#edit("state" in part ? drawings.withoutState(drawing, part.state) : drawings.withEdges(drawing, [], isOld));
  }

  beginArrow(source) {
    this.#pick({ state: source });
    this.pendingSource = source;
    this.#showSelection();
  }

  /** An arrow that is let go in the open gets a new state to end at. */
  connect(source, point) {
    const found = this.picture.stateAt(point);
    const target = found ?? drawings.freshName(this.#drawing);
    if (found === undefined) this.#edit(drawings.withState(this.#drawing, target, point));
    this.#openForm({ source, target, edges: [] }, "first");
  }

  /** The form begins at the target where that is yet to be chosen. */
  newArrow(source = this.selected?.state ?? this.#drawing.states[0]?.name, target) {
    if (source !== undefined)
      this.#openForm({ source, target: target ?? source, edges: [] }, target ? "first" : "target");
  }

  editArrow(part) {
    this.#openForm(
      drawings.arrowsOf(this.#drawing).find((arrow) => drawings.joins(arrow, part)),
      "first",
    );
  }

  /** Has the server lay out the drawing. It needs a start state, so a drawing without one is sent with one. */
  async tidy() {
    const { model, drawing } = this.#answer.now;
    if (!drawing.states.length) return;
    const { text } = write({ ...drawing, start: drawing.start ?? drawing.states[0].name }, model, this.#answer.setting);
    try {
      const { drawing: laidOut, error } = await this.#answer.service.read({ text, model });
      if (!laidOut) return toast(error?.text ?? t("workbench-page.too-large"));
      const placed = (state) => {
        const { x, y } = drawings.stateNamed(laidOut, state.name) ?? state;
        return { ...state, x, y };
      };
      this.#answer.arrange({ ...this.#drawing, states: this.#drawing.states.map(placed) });
      this.viewport.fit();
    } catch (error) {
      toastError(error);
    }
  }

  #tools() {
    return el(
      "div",
      { class: "wb-tools" },
      button(t("workbench-page.add-state"), () => this.addState(), { icon: "state", key: "N" }),
      button(t("workbench-page.add-arrow"), () => this.newArrow(), { icon: "arrow", key: "T" }),
    );
  }

  #zoomTools() {
    const tool = (label, icon, key, action) => button(label, action, { icon, key, bare: true });
    return el(
      "div",
      { class: "wb-zoom" },
      tool(t("workbench-page.tidy"), "layout", "L", () => this.tidy()),
      tool(t("workbench-page.zoom-out"), "minus", "-", () => this.viewport.zoom(0.8)),
      tool(t("workbench-page.zoom-in"), "plus", "+", () => this.viewport.zoom(1.25)),
      tool(t("workbench-page.fit"), "fit", "0", () => this.viewport.fit()),
    );
  }

  #openForm(arrow, focus) {
    this.#closeForm();
    this.select(arrow.edges.length ? arrow : null);
    const names = this.#drawing.states.map((state) => state.name);
    const opened = arrowForm(arrow, names, this.#answer.edgeFormat, (edges) => {
      this.#closeForm();
      const isOld = (edge) => arrow.edges.length > 0 && drawings.joins(edge, arrow);
      if (edges) this.#edit(drawings.withEdges(this.#drawing, edges, isOld));
      const { source, target } = edges?.[0] ?? arrow;
      this.#pick(arrow.edges.length && this.picture.has({ source, target }) ? { source, target } : { state: source });
    });
    this.#form = opened;
    this.#stage.after(opened.form);
    this.picture.mark("aimed", [{ state: arrow.source }, { state: arrow.target }]);
    this.#putBeside(opened.form, arrow);
    // A phone's keyboard would cover the symbols that are there to be tapped.
    if (matchMedia("(pointer: coarse)").matches) opened.form.querySelector(".wb-palette button").focus();
    else opened[focus].focus();
  }

  /** On the side of the canvas that the arrow leaves free. */
  #putBeside(form, { source, target }) {
    const [from, to] = [source, target].map((name) => this.viewport.pixelOf(this.picture.shapes.circles.get(name)));
    form.classList.toggle("on-left", from.x + to.x > this.surface.clientWidth);
  }

  #closeForm() {
    const form = this.#form;
    this.#form = null;
    form?.form.remove();
    this.picture.mark("aimed", []);
  }

  #pick(part) {
    this.select(part);
    this.picture.focus(part);
  }

  #onFocus(target) {
    const part = this.picture.partAt(target);
    if (!part || this.readOnly || this.isBusy) return;
    if (this.pendingSource === null && JSON.stringify(part) !== JSON.stringify(this.selected)) this.select(part);
    if (!target.matches(":focus-visible")) return;
    const { circles, arrows } = this.picture.shapes;
    this.viewport.reveal(circles.get(part.state) ?? arrows.find((arrow) => drawings.joins(arrow, part)).label);
  }

  #edit(drawing) {
    this.#onCanvas(() => this.#answer.draw({ ...drawing, by_hand: true }));
  }

  #place(name, place, gesture) {
    this.#onCanvas(() => this.#answer.arrange(drawings.moved(this.#drawing, name, place), gesture));
  }

  #onCanvas(change) {
    this.#byHand = true;
    this.viewport.hold();
    change();
    this.#byHand = false;
  }

  #redraw() {
    this.#closeForm();
    this.picture.show(this.#drawing, this.#answer.edgeFormat);
    this.#empty.hidden = this.#drawing.states.length > 0;
    if (this.selected && !this.picture.has(this.selected)) [this.selected, this.pendingSource] = [null, null];
    if (!this.#byHand) this.viewport.follow();
    this.#showSelection();
  }

  #showSelection() {
    if (this.pendingSource === null) {
      this.picture.sketch();
      if (!this.isBusy) this.picture.mark("aimed", []);
    }
    this.picture.mark("selected", this.selected ? [this.selected] : []);
    this.surface.classList.toggle("connecting", this.pendingSource !== null);
    this.#bar.show();
  }

  /** An error in text that was written from the drawing belongs to the arrow of its line. */
  #markFault() {
    const { reading, now, setting } = this.#answer;
    const line = now.drawn && reading?.error?.code !== "bad-start" && reading?.error?.line;
    const arrow = line && write(now.drawing, now.model, setting).arrows[line - 1];
    this.picture.mark("faulty", arrow ? [arrow] : []);
  }
}
