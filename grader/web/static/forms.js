// Sends any <form data-api="METHOD /api/v1/..."> to the API, and shows what the API refuses.
//
//   data-then     "reload", or an address in which {id} or {user.id} stands for that part of the answer
//   data-confirm  a question to ask first
//   data-done     a toast for success, which survives data-then
//
// The body is JSON, or multipart if the form has a file input. A checkbox gives a boolean, or with data-list a list of
// the checked values; a number input gives a number; a control with data-json gives its value parsed; an empty control
// that is not required gives null; the name "a.b" nests. The form gets two events: "api:send", whose detail.body a
// listener may change, and "api:done", whose detail is the answer. A cancelled "api:failed" shows no error.
import { api, ApiError } from "/static/web/api.js";
import { confirmed, el, toast } from "/static/web/dom.js";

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
  await send(form, bodyOf(form, button));
});

/** Sends the form with this body, as submitting it would. */
export async function send(form, body) {
  const [method, path] = form.dataset.api.split(" ");
  const request = { body };
  if (!tell(form, "api:send", request)) return;
  clearErrors(form);
  form.ariaBusy = "true";
  try {
    const answer = await api(method, path, request.body);
    if (tell(form, "api:done", answer) && goOn(form.dataset, answer)) return; // busy until the next page is here
  } catch (error) {
    if (!(error instanceof ApiError)) throw error;
    if (tell(form, "api:failed", Object.assign(error, { body: request.body }))) showErrors(form, error);
  }
  form.ariaBusy = null;
}

function bodyOf(form, button) {
  if (form.querySelector("input[type=file][name]")) return new FormData(form, button);
  const controls = [...form.elements].filter((control) => isSent(control, button));
  if (!controls.length && /^(GET|DELETE)/.test(form.dataset.api)) return undefined;
  const body = {};
  for (const control of controls) {
    const steps = control.name.split(".");
    const name = steps.pop();
    const holder = steps.reduce((outer, step) => (outer[step] ??= {}), body);
    if ("list" in control.dataset) (holder[name] ??= []).push(...(control.checked ? [control.value] : []));
    else holder[name] = valueOf(control);
  }
  return body;
}

function isSent(control, button) {
  if (!control.name || control.matches(":disabled, fieldset, output")) return false;
  if (control.matches("button, [type=submit]")) return control === button;
  return control.type !== "radio" || control.checked;
}

function valueOf(control) {
  if (control.type === "checkbox") return control.checked;
  if (control.type === "select-multiple") return [...control.selectedOptions].map((option) => option.value);
  if (control.value === "" && !control.required) return null;
  if ("json" in control.dataset) return JSON.parse(control.value);
  return ["number", "range"].includes(control.type) ? control.valueAsNumber : control.value;
}

/** Each cause beside its field, and the rest at the top of the form; in a toast, if the form has no fields. */
function showErrors(form, error) {
  clearErrors(form);
  const unplaced = error.problem.causes.filter((cause) => !showBeside(form, cause));
  const texts = unplaced.map((cause) => (cause.field ? `${cause.field}: ${cause.text}` : cause.text));
  if (!form.querySelector(".field, textarea, fieldset")) return toast([error.detail, ...texts].join(" "), "bad");
  const list = texts.length > 0 && el("ul", {}, texts.map((text) => el("li", {}, text)));
  const notice = el("div", { class: "notice bad", role: "alert", tabindex: -1, "data-error": true }, error.detail, list);
  const heading = form.querySelector(":scope > :is(h2, h3)");
  if (heading) heading.after(notice);
  else form.prepend(notice);
  (form.querySelector("[aria-invalid]") ?? notice).focus();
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
function goOn({ then, done }, answer) {
  if (!then) {
    if (done) toast(done);
    return false;
  }
  if (done) withStorage((storage) => storage.setItem(PENDING_TOAST, done));
  const part = (_, path) => encodeURIComponent(path.split(".").reduce((value, step) => value?.[step], answer));
  const address = new URL(then === "reload" ? location.href : then.replace(/\{([\w.]+)\}/g, part), location.href);
  const isHere = address.pathname === location.pathname && address.search === location.search;
  if (then !== "reload" && (!isHere || address.hash)) location.assign(address);
  if (isHere) location.reload();
  return true;
}

function tell(form, name, detail) {
  return form.dispatchEvent(new CustomEvent(name, { detail, bubbles: true, cancelable: true }));
}

function withStorage(use) {
  try {
    use(sessionStorage);
  } catch {
    // A framed page may be denied storage, and a toast is not worth failing for.
  }
}

addEventListener("pageshow", () => {
  for (const form of document.querySelectorAll("form[data-api][aria-busy]")) form.ariaBusy = null;
  withStorage((storage) => {
    if (storage.getItem(PENDING_TOAST)) toast(storage.getItem(PENDING_TOAST));
    storage.removeItem(PENDING_TOAST);
  });
});
