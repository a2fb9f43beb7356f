// Adds to the forms about accounts: it confirms vouching for a person, and shows new secrets.
import { api } from "/static/web/api.js";
import { confirmed, showSecret } from "/static/web/dom.js";
import { send } from "/static/web/forms.js";
import { t } from "/static/web/text.js";
import { refresh } from "/static/web/unsaved.js";

document.addEventListener("api:failed", async (event) => {
  const { problem, body } = event.detail;
  if (problem.code !== "unconfirmed-address") return;
  event.preventDefault();
  if (await confirmed(problem.detail, { action: t("accounts-page.checked") }))
    send(event.target, { ...body, vouch: true });
});

document.addEventListener("api:done", async ({ target: form, detail: answer }) => {
  if (form.dataset.linkFor) {
    showLink(form.dataset.linkFor, answer);
  } else if (form.id === "new-token") {
    await showSecret(t("accounts-page.your-token"), t("accounts-page.your-token-help"), answer.token);
    refresh(form);
  } else if (form.id === "new-account") {
    await showLink(answer.name ?? answer.email, await api("POST", `/api/v1/users/${answer.id}/password-link`));
    location.search ? location.assign("/admin") : refresh(form); // a search might not show it
  }
});

function showLink(name, link) {
  const until = new Date(link.expires_at).toLocaleDateString(document.documentElement.lang, { dateStyle: "long" });
  return showSecret(t("accounts-page.link-for", { name }), t("accounts-page.link-help", { until }), link.url);
}

document.addEventListener("click", ({ target }) => {
  const { reveals, readdress } = target.dataset ?? {};
  if (reveals) document.getElementById(reveals).type = target.checked ? "text" : "password";
  if (readdress) {
    const form = document.querySelector("#readdress form");
    form.dataset.api = `PATCH ${readdress}`;
    form.elements.email.value = target.value;
    form.closest("dialog").showModal();
  }
});
