// Drafts are kept in the browser, one for each person, problem and variant.

import { toast } from "/static/web/dom.js";
import { t } from "/static/web/text.js";

export class Draft {
  #key;
  #warned = false;

  constructor({ user, course, slug, variant }) {
    this.#key = `draft/1/${user}/${course}/${slug}${variant ? `/${variant}` : ""}`;
  }

  load() {
    try {
      return JSON.parse(localStorage.getItem(this.#key));
    } catch {
      return null;
    }
  }

  save(work) {
    try {
      localStorage.setItem(this.#key, JSON.stringify(work));
    } catch {
      if (!this.#warned) toast(t("workbench-page.draft-not-kept"));
      this.#warned = true;
    }
  }
}
