// The answer being edited, with its history. Its text is what counts; the drawing is kept in step with it.

import { EMPTY, keepPositions } from "./machine/drawing.js";
import { EdgeFormat } from "./machine/edge-format.js";
import { write } from "./machine/notation.js";
import { positioned, withoutPositions, withPositions } from "./machine/positions.js";
import { familyOf, isMachine } from "./models.js";

const PAUSE_MS = 250;
const RETRY_MS = 3000;
const ONE_CHANGE_MS = 1000;
const MAX_UNDO_STEPS = 200;

/** `inStep`: the drawing says what the text does. `drawn`: the text was written from the drawing. */
const BLANK = { text: "", drawing: EMPTY, inStep: true, drawn: false };

export class Answer {
  #past = [];
  #future = [];
  #last = {};
  #listeners = [];
  #timer;
  #asking = false;
  #closed = false;

  /** How the server read `now.text`; null while that is not known. */
  reading = null;
  /** Why it could not be asked, if it could not. */
  failure = null;

  constructor(service, setting) {
    this.service = service;
    this.setting = setting;
    /** `shelf` keeps the answers in other models. `borrowed` marks an earlier attempt, until it is changed. */
    this.now = { ...BLANK, model: setting.models[0], shelf: {} };
    this.#askSoon(0);
  }

  get edgeFormat() {
    return new EdgeFormat(this.setting, this.now.model, this.now.drawing);
  }

  /** The text, with the positions of its drawing. */
  get portable() {
    return withPositions(this.now.text, this.now.inStep ? this.now.drawing : null);
  }

  get canUndo() {
    return this.#past.length > 0;
  }

  get canRedo() {
    return this.#future.length > 0;
  }

  /** Adds a listener, which is called now and after every change, with the new and the previous state. */
  watch(listener) {
    this.#listeners.push(listener);
    listener(this.now, this.now);
  }

  /** Replaces the drawing, and writes its text. Quick changes with the same `gesture` are undone together. */
  draw(drawing, gesture) {
    const { text } = write(drawing, this.now.model, this.setting);
    this.#change({ text, drawing, inStep: true, drawn: true }, gesture);
  }

  /** Writes the drawing so that the grader takes it literally, and has nothing to ask. */
  insist() {
    const { text } = write(this.now.drawing, this.now.model, this.setting, { insisting: true });
    this.#change({ text, drawn: true });
  }

  /** Replaces the drawing by one that differs only in its positions, so the text keeps its wording. */
  arrange(drawing, gesture) {
    this.#change({ drawing, borrowed: this.now.borrowed }, gesture);
  }

  type(text, gesture) {
    this.#change(text.trim() ? { text, inStep: false, drawn: false } : { ...BLANK, text }, gesture);
  }

  choose(model) {
    this.#change(this.#switchedTo(model));
  }

  /** Puts a whole other answer in place of this one. `parts` are those of `now` that are known. */
  replace(model, parts) {
    this.#change({ ...this.#switchedTo(model), ...BLANK, inStep: !parts.text.trim(), ...parts });
  }

  /** Restores a saved `now`. Undo brings back any work that it replaces. */
  restore(now) {
    if (this.now.text.trim()) [this.#past, this.#future, this.#last] = [[...this.#past, this.now], [], {}];
    this.#show(now);
  }

  /** Reads a file, and resolves to the error if it is not one that can be shown. `unless` is asked once it is read. */
  async open(bytes, { model = null, borrowed = false, unless = () => false } = {}) {
    const reading = await this.service.read({ bytes, model });
    if (unless()) return null;
    const own = plainText(bytes);
    const text = own === null ? reading.understood : withoutPositions(own);
    if (text === null) return reading.error;
    const drawing = reading.drawing && positioned(reading.drawing, own ?? "");
    const drawn = drawing ? { drawing, inStep: true, drawn: text !== own } : {};
    this.replace(reading.model ?? model ?? this.now.model, { text, ...drawn, borrowed });
    return null;
  }

  undo() {
    this.#travel(this.#past, this.#future);
  }

  redo() {
    this.#travel(this.#future, this.#past);
  }

  close() {
    this.#closed = true;
    this.#listeners = [];
  }

  #switchedTo(model) {
    const { model: old, shelf, borrowed: _, ...work } = this.now;
    const stocked = { ...shelf, [familyOf(old)]: work };
    const { [familyOf(model)]: taken = BLANK, ...left } = stocked;
    return { ...taken, model, shelf: left };
  }

  #travel(from, to) {
    if (!from.length) return;
    to.push(this.now);
    this.#last = {};
    this.#show(from.pop());
  }

  #change(parts, gesture) {
    const at = performance.now();
    const goesOn = gesture && gesture === this.#last.gesture && (gesture.held || at - this.#last.at < ONE_CHANGE_MS);
    if (!goesOn) this.#past = [...this.#past.slice(-MAX_UNDO_STEPS), this.now];
    this.#future = [];
    this.#last = { gesture, at };
    this.#show({ ...this.now, borrowed: false, ...parts });
  }

  #show(now) {
    const before = this.now;
    this.now = now;
    if (now.text !== before.text || now.model !== before.model) {
      this.reading = null;
      this.#askSoon(PAUSE_MS);
    } else if (this.reading) {
      this.#catchUp();
    }
    for (const listener of this.#listeners) listener(this.now, before);
  }

  #catchUp() {
    const { drawing, inStep, model } = this.now;
    if (inStep || !isMachine(model) || !this.reading.drawing) return;
    this.now = { ...this.now, drawing: keepPositions(this.reading.drawing, drawing), inStep: true };
  }

  #askSoon(delay) {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#ask(), delay);
  }

  /** Has the server read the text. One request runs at a time, however fast the answer changes. */
  async #ask() {
    if (this.#asking || this.#closed) return;
    const { text, model } = this.now;
    let reading = null;
    let worthRetrying = true;
    this.#asking = true;
    try {
      reading = await this.service.read({ text, model });
      this.setting.conventions = reading.conventions;
      this.failure = null;
    } catch (error) {
      this.failure = error;
      worthRetrying = !error.status || error.status >= 429;
    }
    this.#asking = false;
    if (text !== this.now.text || model !== this.now.model) return this.#askSoon(0);
    if (!reading && worthRetrying) this.#askSoon(RETRY_MS);
    this.reading = reading;
    this.#show(this.now);
  }
}

/** Returns a file's text, or null if it is JFLAP's or not in UTF-8: those are shown as the server writes them. */
function plainText(bytes) {
  try {
    const text = new TextDecoder("utf-8", { fatal: true }).decode(bytes).replace(/\r\n?/g, "\n");
    // biome-ignore lint/suspicious/noControlCharactersInRegex: they are what tells a binary file from text.
    return /<\/structure>|^\s*<\?xml|^%PDF|[\0-\x08]/.test(text) ? null : text;
  } catch {
    return null;
  }
}
