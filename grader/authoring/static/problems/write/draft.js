// The problem being written, as fields and as TOML. Whichever was edited last counts; the server gives the other.
// It is kept in the browser until it is saved.

import { api } from "/static/web/api.js";
import { toast } from "/static/web/dom.js";
import { withStorage } from "/static/web/storage.js";
import { t } from "/static/web/text.js";
import { expandShorthand } from "./fields.js";

export class ProblemDraft extends EventTarget {
  #key;
  #warned = false;

  /** Null while the TOML cannot be read. */
  fields;
  toml = "";
  /** The TOML as it was last typed or stored, if it was. Its comments and layout outlast edits in the form. */
  written;
  /** Whether the TOML was edited last. */
  typed = false;
  /** Goes up with each change. */
  revision = 0;
  /** The short name that was typed for a new problem. */
  slug = "";
  /** The version that the work started from; 0 for a new problem. */
  basedOn;
  wasRestored = false;
  /** The number from which on a variant is previewed, if the problem has parameters. */
  variant = 1;

  constructor({ user, course, slug, like, fields, toml, version = 0 }) {
    super();
    this.#key = `writing/1/${user}/${course}/${slug ?? `+${like ?? ""}`}`;
    [this.fields, this.written, this.basedOn] = [expandShorthand(fields), toml, version];
    const kept = withStorage("localStorage", (storage) => JSON.parse(storage.getItem(this.#key)));
    if (kept) Object.assign(this, kept, { wasRestored: true });
  }

  get problem() {
    return this.typed ? this.toml : this.fields;
  }

  /** Resolves to the server's reading of the draft, which has both its fields and its TOML. */
  read(course) {
    return api("POST", `/api/v1/courses/${course}/previews/source`, {
      problem: this.problem,
      toml: this.typed ? null : this.written,
    });
  }

  edit(change) {
    change(this.fields);
    this.typed = false;
    this.#changed();
  }

  type(toml) {
    [this.toml, this.written, this.typed] = [toml, toml, true];
    this.#changed();
  }

  replace({ source, toml }) {
    [this.fields, this.written, this.typed] = [expandShorthand(source), toml, false];
    this.#changed();
  }

  keep() {
    const { fields, toml, written, typed, slug, basedOn } = this;
    const isKept = withStorage(
      "localStorage",
      (storage) => storage.setItem(this.#key, JSON.stringify({ fields, toml, written, typed, slug, basedOn })) ?? true,
    );
    if (!isKept && !this.#warned) toast(t("write-page.not-kept"), "bad");
    this.#warned ||= !isKept;
  }

  forget() {
    withStorage("localStorage", (storage) => storage.removeItem(this.#key));
  }

  #changed() {
    this.revision++;
    this.keep();
    this.dispatchEvent(new Event("change"));
  }
}
