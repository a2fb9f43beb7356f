// The form that copies a course. It keeps the first date and the number of days in step, and previews each new date.

import { suggestSlug } from "/static/authoring/problems/slugs.js";
import { byId } from "/static/web/dom.js";

const DAY_MS = 86_400_000;

// Times on the course's clock are reckoned as if in UTC, which has no summer time.
const parts = { weekday: "short", year: "numeric", month: "short", day: "numeric", hour: "numeric", minute: "2-digit" };
const format = new Intl.DateTimeFormat(document.documentElement.lang, { ...parts, timeZone: "UTC" });
const [title, slug, day, shift] = ["title", "slug", "first-day", "shift_days"].map(byId);
const days = () => (shift.validity.valid ? shift.valueAsNumber : 0);

function show() {
  for (const time of document.querySelectorAll("[data-from]"))
    time.textContent = format.format(Date.parse(`${time.dataset.from}Z`) + days() * DAY_MS);
}

if (slug) suggestSlug(title, slug);
day?.addEventListener("input", () => {
  if (day.value && day.validity.valid) shift.value = (day.valueAsNumber - Date.parse(day.defaultValue)) / DAY_MS;
  show();
});
shift?.addEventListener("input", () => {
  day.valueAsNumber = Date.parse(day.defaultValue) + days() * DAY_MS;
  show();
});
show();
