// Builds elements, toasts and dialogs. Strings always become text, never markup.
import { t } from "/static/web/text.js";

const TOAST_MILLISECONDS = 6000;

/**
 * Returns an element. An attribute that is false, null or undefined is left out, and a function listens (`onclick`).
 * Children may be nodes, strings or nested arrays; false, null and undefined are skipped.
 */
export function el(tag, attributes, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes ?? {})) {
    if (typeof value === "function") element.addEventListener(name.slice(2).toLowerCase(), value);
    else if (name.startsWith("aria-") && typeof value === "boolean") element.setAttribute(name, value);
    else if (value !== false && value != null) element.setAttribute(name, value === true ? "" : value);
  }
  element.append(...children.flat(Infinity).filter((child) => child !== false && child != null));
  return element;
}

export const byId = (id) => document.getElementById(id);

/** Returns a list with one point for each item. An item is anything that `el` takes as a child. */
export function bulletList(items, attributes) {
  const points = items.map((item) => el("li", {}, item));
  return el("ul", attributes, points);
}

/** Has the browser download a blob as a file of that name. */
export function saveFile(name, blob) {
  const link = el("a", { href: URL.createObjectURL(blob), download: name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/** Shows a message for a few seconds, which screen readers announce. `kind` may be "bad". */
export function toast(text, kind = "") {
  const message = el("p", { class: `toast ${kind}` }, text);
  byId("toasts").append(message);
  setTimeout(() => message.remove(), TOAST_MILLISECONDS);
}

export const toastError = (error) => toast(error.message, "bad");

/** Asks in a dialog, and resolves to whether the answer was yes. `action` is the word on the button that agrees, and
 * `points` are listed under the question. */
export async function confirmed(text, { action = t("web-page.confirm"), danger = false, points = [] } = {}) {
  const answer = await dialog(text, [
    el("p", {}, text),
    points.length > 0 && bulletList(points, { class: "changes" }),
    el(
      "form",
      { method: "dialog", class: "row end" },
      el("button", { class: "button", autofocus: true }, t("web-page.cancel")),
      el("button", { class: `button ${danger ? "danger" : "primary"}`, value: "yes" }, action),
    ),
  ]);
  return answer === "yes";
}

/** Shows a modal dialog, and resolves to the value of the button that closed it. */
export function dialog(label, children) {
  const box = el("dialog", { "aria-label": label }, el("div", { class: "stack" }, children));
  document.body.append(box);
  box.showModal();
  return new Promise((resolve) => {
    box.addEventListener("close", () => {
      box.remove();
      resolve(box.returnValue);
    });
  });
}

/** Shows a secret that the server will not show again, with a button to copy it. */
export function showSecret(title, help, secret) {
  return dialog(title, [
    el("h2", {}, title),
    el("p", { class: "muted" }, help),
    el("code", { class: "secret", id: "secret" }, secret),
    el(
      "form",
      { method: "dialog", class: "row end" },
      el("button", { type: "button", class: "button primary", "data-copy": "secret" }, t("web-page.copy")),
      el("button", { class: "button" }, t("web-page.close")),
    ),
  ]);
}
