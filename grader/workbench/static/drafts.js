// A person's draft for one problem and variant. The server holds it. The browser holds only what the server lacks:
// changes that are not saved yet, and other versions that were set aside. No work is dropped until its owner says so.

import { api } from "/static/web/api.js";
import { withStorage } from "/static/web/storage.js";
import { isTransient, randomId, TIMEOUT_MS } from "./submitting.js";

const PAUSE_MS = 1500;
const RETRY_MS = 5000;
/** A browser lets a request outlive its page only if the body is under 64 KiB. */
const MAX_KEEPALIVE_SIZE = 60_000;

const packed = ({ text, ...editor }) => ({ text, editor: JSON.stringify(editor) });

function unpacked({ revision, text, editor }) {
  if (!revision) return null;
  try {
    return { ...JSON.parse(editor), text };
  } catch {
    return { text };
  }
}

/** Returns the texts of some work, without its states' positions, for comparing versions. Empty if it has none. */
function contentOf(work) {
  const shelved = Object.values(work?.shelf ?? {}).map((each) => each?.text);
  return [work?.text, work?.unfit, ...shelved]
    .map((text) => text?.trim?.())
    .filter(Boolean)
    .join("\0");
}

export class Draft {
  #path;
  #prefix;
  #writer = randomId();
  #view;
  #timer = null;
  #isAsking = false;
  /** Whether to read the server's draft before the next save. */
  #mustLook = false;
  /** The server's revision that `work` continues, and its `contentOf`. */
  #base = { revision: 0, content: "" };
  /** The content of unsaved work that was taken over from another page, whose own save may yet arrive. */
  #inherited = null;

  /** The draft as this page has it; null if there is none. */
  work = null;
  isSaved = true;
  /** Whether the browser has kept what is not saved. A framed page may be denied storage. */
  isKept = true;
  /** Why the last save failed, if it did. */
  failure = null;
  /** The server's draft, while it holds newer work that `work` would replace. Nothing is saved meanwhile. */
  newer = null;
  /** Other versions, as `{key, work, at}`. */
  aside = [];

  /** `view` has `show(work, isNews)` for work from elsewhere, `isBusy()` while that would cost input, and `update()`. */
  constructor({ author, course, slug, variant, draft }, view) {
    this.#path = `/api/v1/courses/${course}/problems/${slug}/draft${variant ? `?variant=${variant.number}` : ""}`;
    this.#prefix = `draft/1/${author}/${course}/${slug}${variant ? `/${variant.number}` : ""}`;
    this.#view = view;
    this.#take(draft);
    for (const left of this.#leftInBrowser()) this.#recover(left, draft);
    // The last save of the page before this one may have arrived after this one was made.
    // If the browser holds nothing, that save has ended. Otherwise it may still be on its way.
    this.#mustLook = true;
    this.#later(() => this.flush(), this.isSaved && this.isKept ? 0 : PAUSE_MS);
  }

  /** Whether closing the page now would lose work. */
  get isAtRisk() {
    return !this.isKept && Boolean(this.aside.length || (!this.isSaved && (this.failure || this.newer)));
  }

  save(work) {
    if (this.work && JSON.stringify(packed(work)) === JSON.stringify(packed(this.work))) return;
    if (!this.work && !contentOf(work)) return;
    this.#change(work);
    this.#view.update();
  }

  /** Catches up with the server, and then saves what it lacks. */
  sync() {
    this.#mustLook = true;
    return this.flush();
  }

  flush() {
    return this.#ask(async () => {
      if (this.#mustLook) this.#meet(await this.#request("GET"));
      this.#mustLook = false;
      if (this.isSaved || this.newer) return;
      const { work } = this;
      const body = { ...packed(work), based_on: this.#base.revision, writer: this.#writer };
      try {
        const keepalive = new Blob([JSON.stringify(body)]).size < MAX_KEEPALIVE_SIZE;
        const { revision } = await this.#request("PUT", body, keepalive);
        this.#base = { revision, content: contentOf(work) };
        this.isSaved = work === this.work;
        this.#keep();
      } catch (error) {
        if (error.problem?.code !== "draft-changed") throw error;
        this.#meet(await this.#request("GET"), true);
      }
    });
  }

  /** Goes on with the other version, and sets this one aside. */
  useOther() {
    const [own, other] = [this.work, this.newer ? null : this.aside.shift()];
    this.#setAside(own);
    if (other) {
      this.#change(other.work);
      this.#store(other.key, null);
    } else {
      this.#take(this.newer);
    }
    this.#view.show(this.work);
    this.#view.update();
  }

  /** Goes on with this version. A newer draft is set aside; a version that was aside already is dropped. */
  keepThis() {
    if (this.newer) {
      this.#setAside(unpacked(this.newer), this.newer.saved_at);
      this.#rebase(this.newer);
      this.flush();
    } else {
      this.#store(this.aside.shift().key, null);
    }
    this.#view.update();
  }

  #change(work) {
    [this.work, this.isSaved] = [work, false];
    this.#keep();
    this.#later(() => this.flush(), PAUSE_MS);
  }

  #request(method, body, keepalive) {
    return api(method, this.#path, body, { keepalive, signal: AbortSignal.timeout(2 * TIMEOUT_MS) });
  }

  /** One request at a time. Whatever is left unsaved after it gets its turn later. */
  async #ask(request) {
    if (this.#isAsking) return;
    this.#isAsking = true;
    try {
      await request();
      this.failure = null;
    } catch (error) {
      if (!error.problem) throw error;
      this.failure = this.isSaved ? null : error;
    } finally {
      this.#isAsking = false;
    }
    const isWorthTrying = !this.failure || isTransient(this.failure);
    if (!this.isSaved && !this.newer && isWorthTrying)
      this.#later(() => this.flush(), this.failure ? RETRY_MS : PAUSE_MS);
    this.#view.update();
  }

  #later(action, delay) {
    this.#timer ??= setTimeout(() => {
      this.#timer = null;
      action();
    }, delay);
  }

  /** Decides between this page's work and the server's draft. Only a choice between two real changes is left open. */
  #meet(stored, wasRefused = false) {
    if (stored.revision <= this.#base.revision && !wasRefused) return;
    const [own, theirs] = [contentOf(this.work), contentOf(unpacked(stored))];
    // A save of this page that was given up may have arrived after all, behind a later one.
    if (stored.writer === this.#writer) this.isSaved = false;
    const isNothingNew = stored.writer === this.#writer || [this.#base.content, this.#inherited, own].includes(theirs);
    const hasNoChanges = this.isSaved || own === this.#base.content;
    if (!this.isSaved && isNothingNew) {
      this.#rebase(stored);
    } else if (hasNoChanges && !this.#view.isBusy()) {
      this.#take(stored);
      this.#view.show(this.work, own !== theirs);
    } else if (!this.isSaved) {
      this.newer = stored;
    }
  }

  #rebase(stored) {
    this.#base = { revision: stored.revision, content: contentOf(unpacked(stored)) };
    this.newer = this.#inherited = null;
  }

  #take(stored) {
    this.#rebase(stored);
    [this.work, this.isSaved] = [unpacked(stored), true];
    this.#keep();
  }

  /** Work that a page left unsaved goes on, if the server has had no other since. Otherwise it is set aside. */
  #recover(left, stored) {
    const content = contentOf(left.work);
    const follows = !this.#base.content || left.revision === stored.revision || left.writer === stored.writer;
    if (follows && this.isSaved && !left.isAside) {
      [this.work, this.isSaved, this.#inherited] = [left.work, false, content];
      this.#keep();
      if (this.isKept) this.#store(left.key, null);
    } else if (content && ![this.work, ...this.aside.map(({ work }) => work)].map(contentOf).includes(content)) {
      this.aside.push(left);
    } else {
      this.#store(left.key, null);
    }
  }

  #setAside(work, at = new Date().toISOString()) {
    if (!contentOf(work)) return;
    const entry = { key: `${this.#prefix}#${randomId()}`, work, at, isAside: true };
    this.aside.push(entry);
    this.#store(entry.key, entry);
  }

  /** Each open page has a key of its own, so that two which are offline do not overwrite each other. */
  #keep() {
    const entry = {
      work: this.work,
      at: new Date().toISOString(),
      revision: this.#base.revision,
      writer: this.#writer,
    };
    this.#store(`${this.#prefix}#${this.#writer}`, this.isSaved ? null : entry);
  }

  #store(key, entry) {
    const write = (storage) => {
      if (entry) storage.setItem(key, JSON.stringify(entry));
      else storage.removeItem(key);
      return entry ? true : this.isKept;
    };
    this.isKept = withStorage("localStorage", write, false);
  }

  /** Newest first. The first release kept its one draft under the bare prefix, with no time or revision. */
  #leftInBrowser() {
    const read = (storage) => {
      const keys = Object.keys(storage).filter((key) => key.split("#")[0] === this.#prefix);
      const entry = (key, value) => (key === this.#prefix ? { key, work: value, at: "" } : { ...value, key });
      const entries = keys.map((key) => entry(key, JSON.parse(storage.getItem(key))));
      return entries.filter(({ work }) => work).sort((one, other) => other.at.localeCompare(one.at));
    };
    return withStorage("localStorage", read, []);
  }
}
