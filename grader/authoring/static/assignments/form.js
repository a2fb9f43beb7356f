// The form of an assignment, and that of an extension.

import { suggestSlug } from "/static/authoring/problems/slugs.js";
import { byId } from "/static/web/dom.js";
import { baseOn } from "/static/web/unsaved.js";
import { mountProblemList } from "./problem-list.js";
import { mountTimes } from "./times.js";

const held = mountProblemList();

/** Appends the result of `ending` to the form's address each time the form is sent. */
function addressBy(form, ending) {
  const start = form.dataset.api;
  form.addEventListener("submit", () => (form.dataset.api = start + ending()));
}

const form = byId("assignment");
mountTimes(form);
if (byId("slug")) {
  suggestSlug(byId("title"), byId("slug"));
  addressBy(form, () => `${byId("slug").value}?only_new=true`);
}
form.addEventListener("api:send", ({ detail: { body } }) => {
  delete body.slug;
  body.problems = held();
  body.late_penalty &&= Number((body.late_penalty / 100).toFixed(12));
});

const showLate = () => (byId("late").hidden = byId("late").disabled = !byId("takes-late").checked);
byId("takes-late").addEventListener("change", showLate);
addEventListener("pageshow", showLate);
document.addEventListener("page:refreshed", showLate);
showLate();

const extension = byId("extension");
if (extension) {
  mountTimes(extension);
  addressBy(extension, () => byId("student").value);
  // A new extension replaces the old one, so it starts from that.
  byId("student").addEventListener("change", ({ target }) => {
    const { due, extra, basedOn } = target.selectedOptions[0].dataset;
    baseOn(extension, basedOn);
    if (extra !== undefined) [byId("own-due").value, byId("extra_attempts").value] = [due, extra];
  });
}
