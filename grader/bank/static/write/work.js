// The problem being written, as fields and as TOML. Whichever was edited last is the work; the server gives the other.
// It is kept in the browser until it is saved.

import { toast } from "/static/web/dom.js";
import { t } from "/static/web/text.js";
import { writtenOut } from "./fields.js";

export class Work extends EventTarget {
  #key;
  #warned = false;

  /** Null while the TOML cannot be read. */
  fields;
  toml = "";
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

  constructor({ user, course, slug, like, fields, version = 0 }) {
    super();
    this.#key = `writing/1/${user}/${course}/${slug ?? `+${like ?? ""}`}`;
    [this.fields, this.basedOn] = [writtenOut(fields), version];
    const kept = this.#stored((storage) => JSON.parse(storage.getItem(this.#key)));
    if (kept) Object.assign(this, kept, { wasRestored: true });
  }

  get problem() {
    return this.typed ? this.toml : this.fields;
  }

  edit(change) {
    change(this.fields);
    this.typed = false;
    this.#changed();
  }

  type(toml) {
    [this.toml, this.typed] = [toml, true];
    this.#changed();
  }

  replace(fields) {
    [this.fields, this.typed] = [writtenOut(fields), false];
    this.#changed();
  }

  keep() {
    const { fields, toml, typed, slug, basedOn } = this;
    const isKept = this.#stored((storage) => storage.setItem(this.#key, JSON.stringify({ fields, toml, typed, slug, basedOn })) ?? true);
    if (!isKept && !this.#warned) toast(t("write-page.not-kept"), "bad");
    this.#warned ||= !isKept;
  }

  forget() {
    this.#stored((storage) => storage.removeItem(this.#key));
  }

  #changed() {
    this.revision++;
    this.keep();
    this.dispatchEvent(new Event("change"));
  }

  #stored(use) {
    try {
      return use(localStorage);
    } catch {
      return null; // storage is full, or denied to a framed page
    }
  }
}
