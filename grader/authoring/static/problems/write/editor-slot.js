// A place for an editor in the form. It is mounted when it can be seen, and again when the problem's setting changes.

import { api } from "/static/web/api.js";
import { el } from "/static/web/dom.js";
import { mountEditor } from "/static/web/editor/editor.js";
import { t } from "/static/web/text.js";
import { mountPlainEditor } from "./plain-editor.js";

export class EditorSlot {
  #element;
  #options;
  #wanted;
  #mounted;

  editor = null;

  /** `options` has `course`, and may have `readOnly` and `onChange({model, text})`. */
  constructor(element, options) {
    this.#element = element;
    this.#options = options;
    element.closest("details")?.addEventListener("toggle", () => this.#mount());
  }

  /** `setting` is null while the problem has no usable alphabet. `source()` gives the `{model, text}` to show.
   *  A text that `varies` may hold places for values, and is edited plainly. */
  show(setting, models, source, varies = false) {
    this.#wanted = { setting, models, source, varies };
    this.#mount();
  }

  close() {
    this.editor?.destroy();
    this.editor = this.#mounted = this.#wanted = null;
  }

  async #mount() {
    if (!this.#wanted || this.#element.closest("details:not([open]), [hidden]")) return;
    const { setting, models, source, varies } = this.#wanted;
    if (!setting || !models.length) {
      if (!this.editor) this.#element.replaceChildren(el("p", { class: "muted" }, t("write-page.needs-setting")));
      return;
    }
    const key = JSON.stringify([setting, models, varies]);
    const { text = "", model: named } = source() ?? {};
    const old = this.editor;
    const isSame = old?.text === text && (!named || old.model === named);
    if (isSame && key === this.#mounted) return;
    const wanted = this.#wanted;
    const model = named ?? (varies ? undefined : (isSame && old.model) || (await this.#modelOf(text, setting, models)));
    if (wanted !== this.#wanted) return;
    this.editor?.destroy();
    const { onChange, ...options } = this.#options;
    const changed = (editor) => editor === this.editor && onChange?.({ model: editor.model, text: editor.text });
    const editor = (varies ? mountPlainEditor : mountEditor)(this.#element, {
      ...options,
      ...setting,
      models,
      model,
      text,
      onChange: changed,
    });
    if (isSame && editor.answer && old.answer && models.includes(old.model)) editor.answer.restore(old.answer.now); // the states stay where they were put
    [this.editor, this.#mounted] = [editor, key];
  }

  async #modelOf(text, setting, models) {
    if (!text.trim() || models.length === 1) return models.includes("regex") ? "regex" : models[0];
    const asked = { setting: { ...setting, models }, answer: text };
    return (await api("POST", `/api/v1/courses/${this.#options.course}/workbench/read`, asked).catch(() => ({}))).model;
  }
}
