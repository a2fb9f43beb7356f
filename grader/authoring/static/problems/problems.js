// The actions on the ticked problems in a course's list.

import { api, download } from "/static/web/api.js";
import { bulletList, confirmed, dialog, el } from "/static/web/dom.js";
import { t } from "/static/web/text.js";
import { mountListing } from "./listing.js";

const named = (slugs) => new URLSearchParams(slugs.map((slug) => ["problem", slug]));

/** Acts on each problem in turn. One that is refused does not stop the rest. */
async function each(course, slugs, method, body) {
  const refusals = [];
  for (const slug of slugs) {
    await api(method, `/api/v1/courses/${course}/problems/${slug}`, body).catch((error) =>
      refusals.push(error.message),
    );
  }
  if (refusals.length) {
    const title = t("bank-page.left", { count: refusals.length });
    await dialog(title, [
      el("h2", {}, title),
      bulletList([...new Set(refusals)]),
      el("form", { method: "dialog", class: "row end" }, el("button", { class: "button" }, t("web-page.close"))),
    ]);
  }
  if (refusals.length < slugs.length) location.reload();
}

mountListing({
  assign: async (course, slugs) => location.assign(`/courses/${course}/new-assignment?${named(slugs)}`),
  export: (course, slugs) => download("GET", `/api/v1/courses/${course}/bank/export?${named(slugs)}`),
  hide: (course, slugs) => each(course, slugs, "PATCH", { draft: true }),
  async publish(course, slugs) {
    const question = t("bank-page.publish.ask", { count: slugs.length });
    if (await confirmed(question, { action: t("bank-page.publish") }))
      await each(course, slugs, "PATCH", { draft: false });
  },
  async delete(course, slugs) {
    const question = t("bank-page.delete.ask", { count: slugs.length });
    if (await confirmed(question, { action: t("bank-page.delete"), danger: true })) await each(course, slugs, "DELETE");
  },
});
