// The draft on the problem page: it keeps the form and the draft in step, and says where the work is kept.

import { byId, el, toast } from "/static/web/dom.js";
import { errorText } from "/static/web/editor/status.js";
import { t } from "/static/web/text.js";
import { timeOf } from "./attempts.js";
import { Draft } from "./drafts.js";
import { isTransient, onReturn } from "./submitting.js";

export function keepDraft(form, page) {
  /** Whether the form shows an attempt in place of the draft. */
  let isBorrowed = false;
  let told = null;
  const draft = new Draft(page, {
    update,
    isBusy: () => !form.isSettled,
    show(work, isNews) {
      form.restore(work);
      if (isNews) toast(t("problem-page.draft.caught-up"));
    },
  });

  function whereKept() {
    const { work, isSaved, isKept, failure, newer } = draft;
    if (!work || newer) return "";
    if (!failure) return isSaved ? t("problem-page.draft.saved") : t("problem-page.draft.saving");
    const why = isTransient(failure) ? t("problem-page.draft.offline") : errorText(failure);
    return `${isKept ? t("problem-page.draft.here-only") : t("problem-page.draft.nowhere")} ${why}`;
  }

  function update() {
    const { newer, aside, failure, work } = draft;
    const text = whereKept();
    if (byId("draft-state").textContent !== text) byId("draft-state").textContent = text;
    byId("draft-state").className = failure && !newer ? "notice warn" : "help";
    byId("borrowed").hidden = !isBorrowed || !work;
    const other = newer ?? aside[0] ?? null;
    byId("other-draft").hidden = !other;
    if (!other || other === told) return;
    told = other;
    const [kind, at] = [newer ? "newer" : "aside", other.saved_at ?? other.at];
    const when = at
      ? el("span", { class: "help" }, ` ${t("problem-page.draft.other-from")} `, timeOf(at, page.timeZone))
      : "";
    byId("other-draft").firstElementChild.replaceChildren(t(`problem-page.draft.${kind}`), when);
    byId("use-other").textContent = t(`problem-page.draft.${kind}.use`);
    byId("keep-this").textContent = t(`problem-page.draft.${kind}.keep`);
    if (newer) byId("other-draft").scrollIntoView({ block: "nearest" });
  }

  /** The second click of a double click would answer the next question, which has the same buttons. */
  const onChoice = (id, choose) =>
    byId(id).addEventListener("click", ({ detail }) => detail < 2 && form.settle() && choose());

  if (draft.work) form.restore(draft.work);
  form.watch((isOwn) => {
    isBorrowed = !isOwn;
    if (isOwn) draft.save(form.draft);
    update();
  });
  byId("to-draft").addEventListener("click", () => form.restore(draft.work));
  onChoice("use-other", () => draft.useOther());
  onChoice("keep-this", () => draft.keepThis());
  onReturn(() => draft.sync());
  document.addEventListener("visibilitychange", () => document.hidden && draft.flush());
  addEventListener("pagehide", () => draft.flush());
  addEventListener("beforeunload", (event) => (draft.isAtRisk || !form.isSettled) && event.preventDefault());
  update();
  return draft;
}
