// Saves the draft as a new problem or a new version. The server checks all of it first, and stores all or nothing.

import { api } from "/static/web/api.js";
import { confirmed, toastError } from "/static/web/dom.js";
import { t } from "/static/web/text.js";
import { slugOf } from "../slugs.js";
import { get } from "./fields.js";

/** Sets up saving. `onRefused` gets the causes for which the problem was refused. */
export function mountSaving(work, { course, slug }, onRefused) {
  const buttons = document.getElementById("saving");
  const name = document.getElementById("slug");

  function suggest() {
    const title =
      work.fields &&
      [document.documentElement.lang, "en", "es"].map((lang) => get(work.fields, `title.${lang}`)).find(Boolean);
    if (name && name !== document.activeElement) name.value = work.slug || slugOf(String(title ?? ""));
  }

  async function save(draft, basedOn) {
    const query = new URLSearchParams({ draft, based_on: basedOn });
    const page = `/courses/${course}/problems/${slug ?? name.value}`;
    const { revision } = work;
    try {
      // Fields alone would lose the comments that were typed before the form was used.
      const problem = (!work.typed && work.written && (await work.read(course)).toml) || work.problem;
      const { version } = await api("PUT", `/api/v1${page}?${query}`, problem);
      if (revision === work.revision || !slug) work.forget();
      else Object.assign(work, { basedOn: version }).keep(); // what was typed meanwhile is still unsaved
      location.assign(`${page}/edit?saved=true`);
    } catch (error) {
      const { code, causes, revision: present } = error.problem;
      if (present) {
        const question = [
          error.message,
          t("write-page.save.anyway.ask"),
          causes.length ? t("write-page.save.changed") : "",
        ].join(" ");
        const points = causes.map(({ field, text }) => (text.includes(field) ? text : `${field}: ${text}`));
        if (await confirmed(question, { action: t("write-page.save.anyway"), points })) await save(draft, present);
      } else if (code === "slug-taken") {
        name.setCustomValidity(error.message);
        name.reportValidity();
      } else if (causes.length) onRefused(causes);
      else toastError(error);
    }
  }

  name?.addEventListener("input", () => {
    name.setCustomValidity("");
    work.slug = name.value;
    work.keep();
  });
  buttons?.addEventListener("click", async ({ target }) => {
    if (!target.dataset.draft || buttons.ariaBusy) return;
    suggest();
    name?.setCustomValidity("");
    if (name && !name.reportValidity()) return;
    buttons.ariaBusy = "true";
    await save(target.dataset.draft, work.basedOn);
    buttons.ariaBusy = null;
  });
  return suggest;
}
