// The integrations page: its dialogs, new secrets, the bodies of deliveries, and the outcome of a test or a replay.

import { api } from "/static/web/api.js";
import { showSecret, toast, toastError } from "/static/web/dom.js";
import { sleep } from "/static/web/sleep.js";
import { t } from "/static/web/text.js";
import { refresh } from "/static/web/unsaved.js";

const POLL_MILLISECONDS = 400;
const TIMEOUT_MILLISECONDS = 30_000;

document.addEventListener("click", ({ target }) => {
  if (target.dataset.opens) document.getElementById(target.dataset.opens).showModal();
});

document.addEventListener("api:done", async ({ target: form, detail: answer }) => {
  if ("follow" in form.dataset) follow(form, answer).catch(toastError);
  if ("secret" in form.dataset) {
    form.closest("dialog")?.close();
    await showSecret(t("webhooks-page.secret"), t("webhooks-page.secret-help"), answer.secret);
    refresh(form);
  }
});

document.addEventListener(
  "toggle",
  ({ target }) => target.open && target.dataset.delivery && showBody(target).catch(toastError),
  true,
);

async function showBody(details) {
  const { event } = await api("GET", details.dataset.delivery);
  Object.assign(details.querySelector("pre"), { textContent: JSON.stringify(event, null, 2), hidden: !event });
}

async function follow(form, delivery) {
  const button = form.querySelector("button");
  const label = button.textContent;
  const path = form.dataset.api.replace(/^POST (.*?\/webhooks\/\w+)\/(test|deliveries\/\w+\/replay)$/, "$1");
  Object.assign(button, { textContent: t("webhooks-page.sending"), disabled: true });
  try {
    const until = Date.now() + TIMEOUT_MILLISECONDS;
    while (delivery.state === "waiting" && Date.now() < until) {
      await sleep(POLL_MILLISECONDS);
      delivery = await api("GET", `${path}/deliveries/${delivery.id}`);
    }
  } finally {
    Object.assign(button, { textContent: label, disabled: false });
  }
  const last = delivery.tries.at(-1);
  if (delivery.state === "waiting") toast(t("webhooks-page.slow"));
  else if (last?.reason) toast(last.reason, "bad");
  else if (last) toast(t("webhooks-page.arrived", last));
  await refresh();
}
