// A plain text box for a text with placeholders. The full editor cannot read one until its values are filled in.

import { el } from "/static/web/dom.js";
import { nameOf } from "/static/web/editor/models.js";
import { t } from "/static/web/text.js";

export function mountPlainEditor(element, { models, model, text, onChange }) {
  const options = ["", ...models].map((value) =>
    el("option", { value }, value ? nameOf(value) : t("write-page.plain.any-model")),
  );
  const select = el("select", { "aria-label": t("write-page.plain.model") }, options);
  const box = el("textarea", {
    class: "typed",
    rows: "4",
    spellcheck: "false",
    autocapitalize: "off",
    "aria-label": t("workbench-page.as-text"),
  });
  [select.value, box.value] = [model ?? "", text];
  const editor = {
    get text() {
      return box.value;
    },
    get model() {
      return select.value || undefined;
    },
    destroy: () => element.replaceChildren(),
  };
  element.replaceChildren(el("div", { class: "stack tight plain", oninput: () => onChange(editor) }, select, box));
  return editor;
}
