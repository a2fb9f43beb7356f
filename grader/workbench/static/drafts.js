// Drafts are kept in the browser, one for each person and problem.

import { toast } from "/static/web/dom.js";
import { t } from "/static/web/text.js";

export class Draft {
  #key;
  #warned = false;

  constructor({ user, course, slug }) {
    this.#key = `draft/1/${user}/${course}/${slug}`;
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
