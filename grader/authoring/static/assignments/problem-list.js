// The problems of an assignment in its form: their order and their weights.

import { byId, el } from "/static/web/dom.js";
import { t } from "/static/web/text.js";

const percent = new Intl.NumberFormat(document.documentElement.lang, { style: "percent" });

function byTopic(problems) {
  const option = ({ slug, title }) => el("option", { value: slug }, title === slug ? slug : `${title} (${slug})`);
  return [...new Set(problems.map(({ topic }) => topic))].flatMap((label) => {
    const options = problems.filter(({ topic }) => topic === label).map(option);
    return label ? el("optgroup", { label }, ...options) : options;
  });
}

/** Sets up the list, and returns a function that gives the `problems` to send. */
export function mountProblemList() {
  const [data, list, picker, add, drafts] = ["data", "held", "offered", "add", "drafts"].map(byId);
  let course, offered, bySlug;
  /** The problems that the server has, as JSON; null while the list is to show them whatever it holds. */
  let stored = null;
  const changed = () => list.dispatchEvent(new Event("input", { bubbles: true }));
  const held = () =>
    [...list.children].map((row) => ({ slug: row.dataset.slug, weight: row.querySelector("input").valueAsNumber }));

  function rowOf({ slug, title, draft }, weight) {
    const button = (name, sign, act) => {
      const label = t(`assignment-page.${name}`, { title });
      return el(
        "button",
        {
          type: "button",
          class: "button quiet small",
          "aria-label": label,
          title: label,
          onclick: () => changed(act()),
        },
        sign,
      );
    };
    const row = el(
      "li",
      { "data-slug": slug },
      el(
        "span",
        {},
        el("a", { href: `/courses/${course}/problems/${slug}/edit` }, title),
        " ",
        draft && el("span", { class: "badge" }, t("assignment-page.state.draft")),
      ),
      el(
        "label",
        {},
        t("assignment-page.weight"),
        el("input", {
          type: "number",
          min: 0,
          max: 1e6,
          step: "any",
          required: true,
          value: weight,
          "aria-label": t("assignment-page.weight-of", { title }),
        }),
      ),
      el("output", { "aria-live": "off" }),
      el(
        "span",
        { class: "row" },
        // The neighbour moves, so that the button keeps the focus.
        button("up", "↑", () => row.after(row.previousElementSibling ?? "")),
        button("down", "↓", () => row.before(row.nextElementSibling ?? "")),
        button("remove", "✕", () => {
          row.remove();
          picker.focus();
        }),
      ),
    );
    return row;
  }

  function follow() {
    const now = held();
    const total = now.reduce((sum, { weight }) => sum + (weight || 0), 0);
    for (const [index, { weight }] of now.entries())
      list.children[index].querySelector("output").value = percent.format((weight || 0) / (total || 1));
    const rest = offered.filter((problem) => !now.some(({ slug }) => slug === problem.slug));
    const place = Math.min(Math.max(picker.selectedIndex, 0), rest.length - 1);
    picker.replaceChildren(...byTopic(rest));
    picker.selectedIndex = place;
    if (!rest.length)
      picker.append(
        el("option", { value: "" }, t(offered.length ? "assignment-page.all-held" : "assignment-page.no-problems")),
      );
    add.ariaDisabled = String(!rest.length);
    const count = now.filter(({ slug }) => bySlug.get(slug)?.draft).length;
    Object.assign(drafts, { hidden: !count, textContent: t("assignment-page.drafts", { count }) });
  }

  /** Shows the server's problems, unless the teacher has changed the list. */
  function load() {
    const served = JSON.parse(data.textContent);
    ({ course, offered } = served);
    bySlug = new Map(offered.map((problem) => [problem.slug, problem]));
    const chosen = served.chosen.filter(([slug]) => bySlug.has(slug)).map(([slug, weight]) => ({ slug, weight }));
    if (stored === null || stored === JSON.stringify(held()))
      list.replaceChildren(...chosen.map(({ slug, weight }) => rowOf(bySlug.get(slug), weight)));
    stored = JSON.stringify(chosen);
    follow();
  }

  add.addEventListener("click", () => picker.value && changed(list.append(rowOf(bySlug.get(picker.value), 1))));
  list.addEventListener("input", follow);
  list.closest("form").addEventListener("reset", () => (stored = null));
  document.addEventListener("page:refreshed", load);
  load();
  return held;
}
