// A list of problems that can be searched and ticked. The API says which match, so there is one search.

import { api } from "/static/web/api.js";
import { byId, toastError } from "/static/web/dom.js";
import { t } from "/static/web/text.js";

const PAUSE_MS = 200;

/** Sets up the list. `actions` has a function for each `data-action`, called with the course and the ticked slugs. */
export function mountListing(actions) {
  const [listing, filters, all, buttons] = ["listing", "filters", "all", "actions"].map(byId);
  const rows = [...listing.querySelectorAll("[data-slug]")];
  const box = (row) => row.querySelector("[type=checkbox]");
  const shown = () => rows.filter((row) => !row.hidden);
  const ticked = () => shown().filter((row) => box(row).checked);
  let timer;
  let asked = 0;

  function tally() {
    const [count, chosen] = [shown().length, ticked().length];
    all.checked = chosen > 0 && chosen === count;
    all.indeterminate = chosen > 0 && chosen < count;
    buttons.disabled = !chosen;
    byId("nothing").hidden = count > 0;
    byId("tally").textContent = chosen
      ? t("bank-page.ticked", { count: chosen, of: count })
      : t("bank-page.shown", { count });
  }

  async function search() {
    const turn = ++asked;
    const query = new URLSearchParams([...new FormData(filters)].filter(([, value]) => value.trim()));
    history.replaceState(null, "", query.size ? `?${query}` : location.pathname);
    const state = query.get("state");
    query.delete("state");
    const found = query.size ? await slugsOf(filters.dataset.source, query) : null;
    if (turn !== asked) return;
    for (const row of rows)
      row.hidden = Boolean((found && !found.has(row.dataset.slug)) || (state && row.dataset.state !== state));
    tally();
  }

  filters.addEventListener("submit", (event) => event.preventDefault());
  filters.addEventListener("input", () => {
    clearTimeout(timer);
    timer = setTimeout(() => search().catch(toastError), PAUSE_MS);
  });
  listing.addEventListener("change", (event) => {
    if (event.target === all) for (const row of shown()) box(row).checked = all.checked;
    tally();
  });
  buttons.addEventListener("click", async ({ target }) => {
    const action = actions[target.dataset.action];
    if (!action || buttons.ariaBusy) return;
    buttons.ariaBusy = "true";
    await action(
      listing.dataset.course,
      ticked().map((row) => row.dataset.slug),
    ).catch(toastError);
    buttons.ariaBusy = null;
  });
  addEventListener("pageshow", tally);
  for (const [name, value] of new URLSearchParams(location.search)) {
    if (filters.elements.namedItem(name)) filters.elements.namedItem(name).value = value;
  }
  search().catch(toastError);
}

async function slugsOf(source, query) {
  const slugs = new Set();
  for (query.set("limit", 500); ; ) {
    const { items, next_cursor: cursor } = await api("GET", `${source}?${query}`);
    for (const { slug } of items) slugs.add(slug);
    if (!cursor) return slugs;
    query.set("cursor", cursor);
  }
}
