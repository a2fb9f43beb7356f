// Sends any <form data-api="METHOD /api/v1/..."> to the API, and shows what the API refuses.
//
//   data-then      "reload", which refreshes the page in place and keeps what is typed in its other forms; or an address
//                  to go to, in which {id} or {user.id} stands for that part of the answer
//   data-confirm   a question to ask first
//   data-done      a toast for success, which survives data-then
//   data-based-on  the revision of what the form replaces. If that has changed meanwhile, the form shows how
//   data-asks      the server may have a question, which is put to the reader before the change is made
//
// The body is JSON, or multipart if the form has a file input. A checkbox gives a boolean, or with data-list a list of
// the checked values; a number input gives a number; a control with data-json gives its value parsed; an empty control
// gives null, unless it is required or has data-text; the name "a.b" nests. The form gets two events: "api:send", whose
// detail.body a listener may change, and "api:done", whose detail is the answer. A cancelled "api:failed" shows no error.

import { ApiError, api } from "/static/web/api.js";
import { bulletList, confirmed, el, toast } from "/static/web/dom.js";
import { withStorage } from "/static/web/storage.js";
import { t } from "/static/web/text.js";
import { baseOn, discard, hasUnsaved, refresh, revisionOf, saving } from "/static/web/unsaved.js";

const PENDING_TOAST = "pending-toast";
let errorsShown = 0;

document.addEventListener("submit", async (event) => {
  const form = event.target;
  if (!form.dataset.api || event.defaultPrevented) return;
  event.preventDefault();
  if (form.ariaBusy === "true") return;
  const button = event.submitter;
  const wording = { action: button?.textContent.trim() || undefined, danger: button?.classList.contains("danger") };
  if (form.dataset.confirm && !(await confirmed(form.dataset.confirm, wording))) return;
  await send(form, bodyOf(form, button), wording);
});

/** Sends the form with this body, as submitting it would. */
export async function send(form, body, wording) {
  const request = { body };
  if (!tell(form, "api:send", request)) return;
  clearErrors(form);
  document.getElementById("toasts").replaceChildren(); // an earlier "Saved." would seem to be about this
  form.ariaBusy = "true";
  const saved = saving(form);
  try {
    const answer = await agreedTo(form, request.body, wording);
    if (answer !== undefined) {
      saved();
      if (tell(form, "api:done", answer) && (await goOn(form, answer))) return; // busy until the next page is here
    }
  } catch (error) {
    if (!(error instanceof ApiError)) throw error;
    if (error.problem.revision) await showStale(form, error);
    else if (tell(form, "api:failed", Object.assign(error, { body: request.body }))) showErrors(form, error);
  }
  form.ariaBusy = null;
}

/** The API's answer, once the reader has agreed to its question if it has one. Undefined if they do not agree. */
async function agreedTo(form, body, wording, agreed = "nothing") {
  const [method, path] = form.dataset.api.split(" ");
  const address = new URL(path, location.href);
  if (revisionOf(form)) address.searchParams.set("based_on", revisionOf(form));
  if ("asks" in form.dataset) address.searchParams.set("agreed", agreed);
  try {
    return await api(method, address.pathname + address.search, body);
  } catch (error) {
    if (!error.problem?.question) throw error;
    const points = error.problem.causes.map(({ text }) => text);
    if (await confirmed(error.detail, { ...wording, points }))
      return agreedTo(form, body, wording, error.problem.question);
  }
}

/** Says what someone else has changed. The fields that were not typed in take their values, and the others are kept. */
async function showStale(form, { detail, problem }) {
  const changes = problem.causes.map(({ field, text }) => [labelOf(form.elements.namedItem(field)), text]);
  if (!hasFields(form)) {
    toast([detail, t("web-page.stale.now"), changes.map(([, text]) => text).join("; ")].join(" "), "bad");
    return refresh();
  }
  baseOn(form, revisionOf(form));
  if (await refresh()) baseOn(form, problem.revision); // else the untouched fields still have their old values
  const giveUp = () => discard(form).then(() => clearErrors(form));
  const points = changes.map(([label, text]) => [label && el("strong", {}, `${label}: `), text]);
  showNotice(form, "warn", [
    el("p", {}, `${detail} ${t("web-page.stale.now")}`),
    bulletList(points, { class: "changes" }),
    el("p", {}, t("web-page.stale.kept")),
    el("button", { type: "button", class: "button small", onclick: giveUp }, t("web-page.stale.discard")),
  ]).focus();
}

function labelOf(control) {
  const label =
    control instanceof RadioNodeList ? control[0].closest(".field")?.querySelector("legend") : control?.labels?.[0];
  return label?.textContent.trim();
}

const hasFields = (form) => form.querySelector(".field, textarea, fieldset") !== null;

function bodyOf(form, button) {
  if (form.querySelector("input[type=file][name]")) return new FormData(form, button);
  const controls = [...form.elements].filter((control) => isSent(control, button));
  if (!controls.length && /^(GET|DELETE)/.test(form.dataset.api)) return undefined;
  const body = {};
  for (const control of controls) {
    const steps = control.name.split(".");
    const name = steps.pop();
    let holder = body;
    for (const step of steps) {
      holder[step] ??= {};
      holder = holder[step];
    }
    if ("list" in control.dataset)
      holder[name] = [...(holder[name] ?? []), ...(control.checked ? [control.value] : [])];
    else holder[name] = controlValue(control);
  }
  return body;
}

function isSent(control, button) {
  if (!control.name || control.matches(":disabled, fieldset, output")) return false;
  if (control.matches("button, [type=submit]")) return control === button;
  return control.type !== "radio" || control.checked;
}

function controlValue(control) {
  if (control.type === "checkbox") return control.checked;
  if (control.type === "select-multiple") return [...control.selectedOptions].map((option) => option.value);
  if (control.value === "" && !control.required && !("text" in control.dataset)) return null;
  if ("json" in control.dataset) return JSON.parse(control.value);
  return ["number", "range"].includes(control.type) ? control.valueAsNumber : control.value;
}

/** Shows each cause beside its field, and the rest at the top of the form, or in a toast if it has no fields. */
function showErrors(form, error) {
  clearErrors(form);
  const unplaced = error.problem.causes.filter((cause) => !showBeside(form, cause));
  const texts = unplaced.map((cause) => (cause.field ? `${cause.field}: ${cause.text}` : cause.text));
  if (!hasFields(form)) return toast([error.detail, ...texts].join(" "), "bad");
  const notice = showNotice(form, "bad", [error.detail, texts.length > 0 && bulletList(texts)]);
  (form.querySelector("[aria-invalid]") ?? notice).focus();
}

function showNotice(form, tone, content) {
  const notice = el("div", { class: `notice ${tone}`, role: "alert", tabindex: -1, "data-error": true }, content);
  const heading = form.querySelector(":scope > :is(h2, h3)");
  if (heading) heading.after(notice);
  else form.prepend(notice);
  return notice;
}

function showBeside(form, cause) {
  const control = [...form.elements].find(({ name, type }) => name && name === cause.field && type !== "hidden");
  if (!control) return false;
  const note = el("p", { class: "field-error", id: `error-${++errorsShown}`, "data-error": true }, cause.text);
  (control.closest(".field") ?? control.parentElement).append(note);
  control.setAttribute("aria-invalid", "true");
  control.setAttribute("aria-describedby", `${control.getAttribute("aria-describedby") ?? ""} ${note.id}`.trim());
  return true;
}

function clearErrors(form) {
  for (const note of form.querySelectorAll("[data-error]")) note.remove();
  for (const control of form.querySelectorAll("[aria-invalid]")) {
    control.removeAttribute("aria-invalid");
    const described = control.getAttribute("aria-describedby") ?? "";
    control.setAttribute("aria-describedby", described.replace(/ ?error-\d+/g, ""));
  }
}

/** Says whether the browser is leaving the page. */
async function goOn(form, answer) {
  const { then, done } = form.dataset;
  const part = (_, path) => encodeURIComponent(path.split(".").reduce((value, step) => value?.[step], answer));
  const address = then && then !== "reload" && new URL(then.replace(/\{([\w.]+)\}/g, part), location.href);
  if (address && !isHere(address)) {
    if (done) withStorage("sessionStorage", (storage) => storage.setItem(PENDING_TOAST, done));
    location.assign(address);
    return !hasUnsaved(); // the browser then asks, and the reader may stay
  }
  if (then) {
    form.closest("dialog")?.close();
    form.closest("details.menu")?.removeAttribute("open");
    await refresh(form);
  }
  if (done) toast(done);
  return false;
}

/** Asking for the language that the page is in already makes no other page. */
function isHere(address) {
  const [there, here] = [address, location].map(({ pathname, search }) => {
    const query = new URLSearchParams(search);
    if (query.get("lang") === document.documentElement.lang) query.delete("lang");
    return `${pathname}?${query}`;
  });
  return there === here;
}

function tell(form, name, detail) {
  return form.dispatchEvent(new CustomEvent(name, { detail, bubbles: true, cancelable: true }));
}

addEventListener("pageshow", () => {
  for (const form of document.querySelectorAll("form[data-api][aria-busy]")) form.ariaBusy = null;
  withStorage("sessionStorage", (storage) => {
    if (storage.getItem(PENDING_TOAST)) toast(storage.getItem(PENDING_TOAST));
    storage.removeItem(PENDING_TOAST);
  });
});
