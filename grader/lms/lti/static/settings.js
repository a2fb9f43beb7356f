// An input with data-words is sent as a list. A form with data-shows="PART" shows that secret part of its answer.
// A part of a form with data-after="CODE" stays hidden until the form has been refused with that code.
import { showSecret } from "/static/web/dom.js";
import { t } from "/static/web/text.js";

document.addEventListener("api:send", ({ target, detail }) => {
  for (const input of target.querySelectorAll("[data-words]"))
    detail.body[input.name] = input.value.match(/\S+/g) ?? [];
});

document.addEventListener("api:done", ({ target, detail }) => {
  const part = target.dataset.shows;
  if (part) showSecret(t(`lti-page.secret.${part}`), t(`lti-page.secret.${part}-help`), detail[part]);
});

document.addEventListener("api:failed", ({ target, detail }) => {
  for (const part of target.querySelectorAll("[data-after]"))
    part.hidden &&= part.dataset.after !== detail.problem.code;
});
