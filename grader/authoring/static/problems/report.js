// Shows the progress of an import of problems, and the outcome for each file.

import { api } from "/static/web/api.js";
import { bulletList, el } from "/static/web/dom.js";
import { sleep } from "/static/web/sleep.js";
import { t } from "/static/web/text.js";

const POLL_MS = 800;
const TONES = { added: "good", renamed: "good", replaced: "accent", faulty: "warn", skipped: "warn", refused: "bad" };
const IN_COURSE = ["added", "renamed", "replaced", "unchanged", "faulty"];

const { course, id } = document.getElementById("report").dataset;
const text = document.getElementById("progress-text");
const badge = (status, more = "") =>
  el("span", { class: `badge ${TONES[status] ?? ""}` }, t(`bank-page.status.${status}`), more);

function row({ name, slug, status, causes }) {
  const label = ["renamed", "faulty"].includes(status) ? `${name} → ${slug}` : name;
  const placed = ({ field, line, text }) =>
    [[field, line && `${t("term.line")} ${line}`].filter(Boolean).join(", "), text].filter(Boolean).join(": ");
  return el(
    "li",
    {},
    IN_COURSE.includes(status)
      ? el("a", { href: `/courses/${course}/problems/${slug}/edit` }, label)
      : el("span", {}, label),
    badge(status),
    causes.length > 0 && bulletList(causes.map(placed)),
  );
}

function show({ items, waiting }) {
  const done = items.length - waiting;
  const totals = Map.groupBy(items, ({ status }) => status);
  text.textContent = waiting ? t("bank-page.report.going", { done, count: items.length }) : t("bank-page.report.done");
  Object.assign(document.querySelector("progress"), { max: items.length, value: done, hidden: !waiting });
  document
    .getElementById("totals")
    .replaceChildren(...[...totals].map(([status, some]) => badge(status, `: ${some.length}`)));
  const troubled = ({ status }) => Number(["refused", "faulty", "skipped"].includes(status));
  document.getElementById("items").replaceChildren(...items.toSorted((a, b) => troubled(b) - troubled(a)).map(row));
}

for (let waiting; waiting !== 0; ) {
  try {
    const report = await api("GET", `/api/v1/courses/${course}/bank/imports/${id}`);
    if (report.waiting !== waiting) show(report);
    waiting = report.waiting;
  } catch (error) {
    text.textContent = error.message;
    waiting = error.status >= 400 && error.status < 429 ? 0 : undefined;
  }
  await sleep(POLL_MS);
}
