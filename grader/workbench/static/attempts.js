// The list of someone's attempts at a problem, newest first.

import { api } from "/static/web/api.js";
import { el, toast } from "/static/web/dom.js";
import { percent, toneOf } from "/static/web/editor/result.js";
import { t } from "/static/web/text.js";

const A_PAGE = 8;

export function timeOf(moment, timeZone) {
  const format = new Intl.DateTimeFormat(document.documentElement.lang, {
    month: "short",
    day: "numeric",
    hour: "numeric",
    minute: "2-digit",
    timeZone,
    timeZoneName: "shortOffset",
  });
  // The zone is written as the server writes it: UTC, UTC−5.
  const shown = format
    .format(new Date(moment))
    .replace(/GMT(\+0$)?/, "UTC")
    .replace("UTC-", "UTC−");
  return el("time", { datetime: moment, title: timeZone }, shown);
}

function badgeOf({ status, result }) {
  if (!result)
    return el(
      "span",
      { class: "badge" },
      status === "done" ? t("problem-page.handed-in") : t("problem-page.being-graded"),
    );
  const partial = result.score > 0 && result.score < 1 ? ` · ${percent(result.score)}` : "";
  return el(
    "span",
    { class: `badge ${toneOf(result.verdict)}` },
    t(`workbench-page.verdict.${result.verdict}`) + partial,
  );
}

export function attemptList(section, { course, slug, assignment, variant, author, timeZone }, onOpen) {
  const [list, more] = [section.querySelector("ol"), section.querySelector("#earlier")];
  const filters = { problem: slug, user: author, limit: A_PAGE, ...(assignment ? { assignment } : {}) };
  Object.assign(filters, variant?.practice ? { variant: variant.number } : { counts: true });
  let [cursor, current, newest] = [null, null, null];

  function item(submission) {
    const open = el("button", { type: "button", "data-id": submission.id, onclick: () => onOpen(submission) });
    open.append(timeOf(submission.accepted_at, timeZone), badgeOf(submission));
    return el("li", {}, open);
  }

  function mark(id) {
    current = id;
    for (const each of list.querySelectorAll("button"))
      each.setAttribute("aria-current", String(each.dataset.id === id));
  }

  async function load(from) {
    const page = await api(
      "GET",
      `/api/v1/courses/${course}/submissions?${new URLSearchParams({ ...filters, ...from })}`,
    );
    // A list that has not changed keeps its buttons, one of which may be being clicked.
    if (!from && newest === JSON.stringify(page.items)) return page.items;
    if (!from) newest = JSON.stringify(page.items);
    const items = page.items.map(item);
    list[from ? "append" : "replaceChildren"](...items);
    if (from) items[0]?.firstChild.focus();
    cursor = page.next_cursor;
    more.hidden = !cursor;
    section.hidden = !list.children.length;
    mark(current);
    return page.items;
  }

  more.addEventListener("click", () => load({ cursor }).catch((error) => toast(error.detail, "bad")));
  return { refresh: () => load(), mark };
}
