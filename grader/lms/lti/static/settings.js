// An input with data-words is sent as a list. A form with data-shows="PART" shows that secret part of its answer.
import { showSecret } from "/static/web/dom.js";
import { t } from "/static/web/text.js";

document.addEventListener("api:send", ({ target, detail }) => {
  for (const input of target.querySelectorAll("[data-words]")) detail.body[input.name] = input.value.match(/\S+/g) ?? [];
});

document.addEventListener("api:done", ({ target, detail }) => {
  const part = target.dataset.shows;
  if (part) showSecret(t(`lti-page.secret.${part}`), t(`lti-page.secret.${part}-help`), detail[part]);
});
