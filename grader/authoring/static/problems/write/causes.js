// Shows what is wrong with the problem: each cause beside its field, and all of them at the top of the preview.

import { bulletList, el } from "/static/web/dom.js";
import { t } from "/static/web/text.js";

const summary = document.getElementById("faults");
let shown;

export function showCauses(form, causes) {
  const homes = causes.map(({ field }) => !form.hidden && homeOf(form, field));
  const now = JSON.stringify([causes, form.hidden, form.querySelectorAll("[data-field]").length]);
  if (now === shown && (!causes.length || form.hidden || form.querySelector("[data-cause]"))) return;
  shown = now;
  for (const note of form.querySelectorAll("[data-cause]")) note.remove();
  for (const control of form.querySelectorAll("[data-own][aria-invalid]")) {
    control.removeAttribute("aria-invalid");
    control.removeAttribute("aria-errormessage");
  }
  for (const [index, cause] of causes.entries()) if (homes[index]) showBeside(homes[index], cause, `cause-${index}`);
  const items = causes.map((cause, index) => [placeOf(cause, homes[index]), cause.text]);
  summary.replaceChildren(
    el(
      "div",
      { class: "notice bad" },
      el("strong", {}, t("write-page.to-fix", { count: causes.length })),
      bulletList(items),
    ),
  );
  summary.hidden = !causes.length;
}

export function goToCauses() {
  summary.focus();
}

/** Returns the part of the form that shows a field's causes: the one with the longest prefix of its path. */
function homeOf(form, field) {
  const parts = [...form.querySelectorAll("[data-field]")].filter(({ dataset }) =>
    new RegExp(`^${dataset.field.replace(/\W/g, "\\$&")}($|[.[])`).test(field),
  );
  return parts.sort((a, b) => b.dataset.field.length - a.dataset.field.length)[0];
}

function showBeside(home, cause, id) {
  if (home.dataset.field === "reference" && cause.line) return; // its editor marks the place itself
  home.append(el("p", { class: "field-error", id, "data-cause": true }, cause.text));
  const control = home.matches(".field") && home.querySelector("[data-own]");
  if (control) control.setAttribute("aria-invalid", "true");
  if (control) control.setAttribute("aria-errormessage", id);
}

function placeOf({ field, line }, home) {
  const name = home ? home.querySelector("h2, legend, [data-name], label").textContent : field;
  const place = [name, line && `${t("term.line")} ${line}`].filter(Boolean).join(", ");
  if (!place) return null;
  return [home ? el("button", { type: "button", onclick: () => goTo(home) }, place) : el("strong", {}, place), ": "];
}

function goTo(home) {
  for (const details of [home.closest("details"), home.querySelector(":scope > details")])
    if (details) details.open = true;
  home.scrollIntoView({ block: "center" });
  [...home.querySelectorAll("input, textarea, select")]
    .find((control) => control.checkVisibility())
    ?.focus({ preventScroll: true });
}
