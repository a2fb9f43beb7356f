// The format of a model's edges: their fields, how those are typed, and their labels.

import { t } from "/static/web/text.js";
import { formOf, hasStores, hasTapes, onlyReads } from "../models.js";
import { isLong, items, showSymbol, showWord, wordOf } from "./symbols.js";

const BLANKS = ["_", "□", "␣", "⊔"];
const SYMBOLS_IN_A_LINE = 6;
const NUMBERED = { numbered: true };
export const END_MARKERS = ["⊢", "⊣"];

/** A field that cannot be read. `field` is its index, once that is known. */
export class FieldError extends Error {}

export class EdgeFormat {
  constructor({ alphabet, conventions }, model, drawing) {
    const { settings, edges, states } = drawing;
    const used = (...names) => edges.flatMap((edge) => names.flatMap((name) => edge[name] ?? []));
    const distinct = (...lists) => [...new Set(lists.flat())].filter(Boolean);
    this.model = model;
    this.form = formOf(model);
    this.tapes = settings.tapes ?? 1;
    this.blank = settings.blank ?? conventions.blank;
    this.startStack = settings.stack ?? distinct(conventions.pda_start_stack);
    /** The input starts in the queue, and no edge reads any. */
    this.loaded = Boolean(settings.loaded);
    const marker = hasStores(model) ? (settings.marker ?? conventions.pda_end_marker) : [];
    this.inputs = distinct(alphabet, this.form.moves_head ? END_MARKERS : marker);
    const outputs = states.flatMap((state) => state.output ?? []);
    /** Every symbol that may stand in a field other than the input. */
    this.others = hasTapes(model)
      ? distinct(alphabet, this.blank, used("read", "write"))
      : hasStores(model)
        ? distinct(this.startStack, settings.stack2 ?? [], used(...this.form.words), alphabet)
        : distinct(used("output"), outputs, alphabet);
    this.fields = this.#fields();
  }

  /** Returns the fields. Each has `label`, `show(edge)`, `set(edge, text)` giving edges, and `keys` or `options`. */
  #fields() {
    const read = {
      label: t("workbench-page.field.read"),
      placeholder: hasStores(this.model) ? "ε" : "",
      keys: [...this.inputs.map(showSymbol), ...(this.form.reads_one_symbol ? [] : ["ε"])],
      show: (edge) => showWord(edge.read, this.inputs),
      set: (edge, text) => this.#reads(text).map((word) => ({ ...edge, read: word })),
    };
    const word = (name) => ({
      label: this.#wordLabel(name),
      placeholder: "ε",
      keys: [...this.others.map(showSymbol), "ε"],
      show: (edge) => this.show(edge[name]),
      set: (edge, text) => [{ ...edge, [name]: this.parse(text) }],
    });
    if (hasTapes(this.model)) return Array.from({ length: this.tapes }, (_, tape) => this.#tapeFields(tape)).flat();
    if (this.form.moves_head) {
      const move = { show: (edge) => edge.move, set: (edge, move) => [{ ...edge, move }] };
      return [read, { ...this.#tapeFields(0).at(-1), ...move }];
    }
    return [...(this.loaded ? [] : [read]), ...this.form.words.map(word)];
  }

  #wordLabel(name) {
    if (this.form.storage === "queue")
      return name === "pop" ? t("workbench-page.field.take") : t("workbench-page.field.add");
    const label = t(`workbench-page.field.${name.replace("2", "")}`);
    return this.form.storage === "stacks" ? `${label} ${name.endsWith("2") ? 2 : 1}` : label;
  }

  #tapeFields(tape) {
    const label = (name) => t(`workbench-page.field.${name}`) + (this.tapes > 1 ? ` ${tape + 1}` : "");
    const put = (edge, name, value) => ({ ...edge, [name]: edge[name].with(tape, value) });
    const keys = this.others.map((symbol) => this.cell(symbol));
    return [
      {
        label: label("read"),
        placeholder: this.cell(this.blank),
        keys,
        show: (edge) => this.cell(edge.read[tape]),
        set: (edge, text) => (text.trim() ? this.#cells(text) : [this.blank]).map((cell) => put(edge, "read", cell)),
      },
      {
        label: label("write"),
        placeholder: t("workbench-page.field.same"),
        keys,
        show: (edge) => this.cell(edge.write[tape]),
        set: (edge, text) => {
          const cells = text.trim() ? this.#cells(text) : [edge.read[tape]];
          if (cells.length > 1) throw new FieldError(t("workbench-page.fault.one-cell"));
          return [put(edge, "write", cells[0])];
        },
      },
      {
        label: label("move"),
        options: ["R", "L", "S"].map((move) => [move, t(`workbench-page.move.${move}`)]),
        show: (edge) => edge.move[tape],
        set: (edge, move) => [put(edge, "move", move)],
      },
    ];
  }

  /** Returns a new edge with default values. */
  fresh(source, target) {
    const each = (value) => Array(this.tapes).fill(value);
    if (hasTapes(this.model))
      return { source, target, read: each(this.blank), write: each(this.blank), move: each("R") };
    const read = hasStores(this.model) ? [] : this.inputs.slice(0, 1);
    const words = Object.fromEntries(this.form.words.map((name) => [name, []]));
    return { source, target, read, ...words, ...(this.form.moves_head ? { move: "R" } : {}) };
  }

  /** The edges that one text for each field stands for: several, where a field lists symbols. Throws FieldError. */
  edgesOf(source, target, texts) {
    return this.fields.reduce(
      (edges, field, index) => {
        try {
          return edges.flatMap((edge) => field.set(edge, texts[index]));
        } catch (error) {
          throw Object.assign(error, { field: index });
        }
      },
      [this.fresh(source, target)],
    );
  }

  /** The lines of an arrow's label, each `{text, edges}`. */
  lines(edges) {
    const size = onlyReads(this.model) ? SYMBOLS_IN_A_LINE : 1;
    return Array.from({ length: Math.ceil(edges.length / size) }, (_, line) => {
      const some = edges.slice(line * size, (line + 1) * size);
      return { text: some.map((edge) => this.#label(edge)).join(", "), edges: some };
    });
  }

  #label(edge) {
    const texts = this.fields.map((field) => field.show(edge));
    if (hasStores(this.model)) {
      const pushes = texts.splice(-this.form.words.length / 2);
      return `${texts.join(", ")} → ${pushes.join(", ")}`;
    }
    if (!hasTapes(this.model)) return texts.join(this.form.moves_head ? ", " : " / ");
    return edge.move.map((move, tape) => `${texts[3 * tape]} → ${texts[3 * tape + 1]}, ${move}`).join(" | ");
  }

  /** Returns the text of a word of the stack or the output. */
  show(word) {
    return showWord(word, this.others, hasStores(this.model) ? NUMBERED : {});
  }

  parse(text) {
    if (text.trim() === ",") return [","];
    const [pieces = [], ...more] = items(text);
    if (more.length) throw new FieldError(t("workbench-page.fault.commas"));
    return wordOf(pieces, this.others, hasStores(this.model) ? NUMBERED : {});
  }

  /** Returns the text of a tape symbol. */
  cell(symbol) {
    return symbol === "_" && this.blank === "_" && !this.others.includes("□") ? "□" : showSymbol(symbol);
  }

  #cells(text) {
    if (!items(text).length) return [","];
    return items(text).map(([piece, ...more]) => {
      if (more.length) throw new FieldError(t("workbench-page.fault.one-cell"));
      if (piece.isQuoted) return piece.text;
      if (!wordOf([piece], []).length)
        throw new FieldError(t("workbench-page.fault.empty-cell", { blank: this.cell(this.blank) }));
      return BLANKS.includes(piece.text) && !this.others.includes(piece.text) ? this.blank : piece.text;
    });
  }

  #reads(text) {
    const listed = items(text.trim() === "," ? "','" : text);
    if (!listed.length && hasStores(this.model)) return [[]];
    if (!listed.length) throw new FieldError(t("workbench-page.fault.no-symbol"));
    return listed.map((pieces) => {
      const word = wordOf(pieces, this.inputs);
      const symbol = word.find((each) => !this.inputs.includes(each));
      if (symbol !== undefined) {
        throw new FieldError(t("workbench-page.fault.unknown", { symbol, alphabet: this.inputs.join(", ") }));
      }
      if (this.form.reads_one_symbol && word.length !== 1) throw new FieldError(t("workbench-page.fault.one-symbol"));
      const typed = pieces.map((piece) => piece.text).join(" ");
      if (pieces.length > 1 && !this.inputs.some(isLong) && showWord(word, this.inputs) === word.join("")) {
        throw new FieldError(
          t("workbench-page.fault.word-or-list", { typed, word: word.join(""), list: word.join(", ") }),
        );
      }
      return word;
    });
  }
}
