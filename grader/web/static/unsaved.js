// Tracks what has been typed into forms and is not saved yet, and refreshes the page without losing it.
import { ApiError, api } from "/static/web/api.js";
import { toast } from "/static/web/dom.js";
import { fits, merge } from "/static/web/merge.js";
import { t } from "/static/web/text.js";

/** For each edited form, the revision that its author has seen. Every keystroke makes a new record. */
const edits = new Map();
let refreshed = Promise.resolve();

document.addEventListener("input", ({ target }) => {
  const form = target.closest("form[data-api]");
  if (form) baseOn(form, revisionOf(form));
});
addEventListener("beforeunload", (event) => hasUnsaved() && event.preventDefault());

/** A refresh gives a form the present revision, but an edit stays based on the one at which it began. */
export const revisionOf = (form) => edits.get(form)?.revision ?? form.dataset.basedOn;

export const baseOn = (form, revision) => edits.set(form, { revision });

/** Whether a form with data-done has unsaved input. One in a closed dialog was cancelled, and does not count. */
export const hasUnsaved = () =>
  [...edits.keys()].some((form) => form.isConnected && form.dataset.done && !form.closest("dialog:not([open])"));

/** Returns a function to call once what the form holds now has been saved. What is typed in between stays unsaved. */
export function saving(form) {
  const sent = edits.get(form);
  return () => (edits.get(form) === sent ? edits.delete(form) : baseOn(form, undefined));
}

export function discard(form) {
  edits.delete(form);
  return refresh(form);
}

/**
 * Shows what the server has now, and keeps what was typed. The form `finished` goes back to the server's values, unless
 * it has been edited again. Afterwards the document gets the event "page:refreshed". Resolves to true if so.
 */
export function refresh(finished) {
  const turn = () => fetchAndMerge(finished);
  refreshed = refreshed.then(turn, turn);
  return refreshed;
}

async function fetchAndMerge(finished) {
  let page;
  try {
    page = new DOMParser().parseFromString(
      await api("GET", location.pathname + location.search),
      "text/html",
    ).documentElement;
  } catch (error) {
    if (!(error instanceof ApiError)) throw error;
    if (![401, 403, 404].includes(error.status)) return toast(t("web-page.not-refreshed"), "bad");
  }
  if (!page || !fits(page)) return location.reload();

  const controls = [...edits.keys()].flatMap((form) => [
    ...form.querySelectorAll("input:not([type=file], [type=hidden]), textarea, select"),
  ]);
  const typed = new Map(
    controls.filter((control) => valueIn(control) !== defaultIn(control)).map((control) => [control, valueIn(control)]),
  );
  const around = ancestors(document.activeElement);
  merge(page, (node) => [...edits.keys()].some((form) => node.contains(form)));
  for (const control of controls) if (!typed.has(control)) put(control, defaultIn(control));
  for (const [control, value] of typed) put(control, value);
  if (finished && !edits.has(finished)) finished.reset();
  keepPlace(around);
  document.dispatchEvent(new Event("page:refreshed"));
  return true;
}

const isTicked = (control) => ["checkbox", "radio"].includes(control.type);
const valueIn = (control) => (isTicked(control) ? control.checked : control.value);

function defaultIn(control) {
  if (control.options)
    return ([...control.options].find((option) => option.defaultSelected) ?? control.options[0])?.value ?? "";
  return isTicked(control) ? control.defaultChecked : control.defaultValue;
}

function put(control, value) {
  if (valueIn(control) !== value) control[isTicked(control) ? "checked" : "value"] = value;
}

function ancestors(element) {
  return element ? [{ element, next: element.nextElementSibling }, ...ancestors(element.parentElement)] : [];
}

/** If what had the focus has gone, as a marked card does, the keyboard goes on from what came after it. */
function keepPlace(around) {
  const next = around.findLast(({ element }) => !element.isConnected)?.next;
  if (!next?.isConnected) return;
  if (next.tabIndex < 0) next.tabIndex = -1;
  next.focus({ preventScroll: true });
  if (next.getBoundingClientRect().top < 0) next.scrollIntoView();
}
