// Input that is on the screen but not yet in the answer: an arrow's open form, and fields being typed in or refused.
// Whatever would hide it or leave it behind first has it taken into the answer, and waits if it cannot be.

import { el } from "/static/web/dom.js";
import { t } from "/static/web/text.js";
import { button, isPending } from "./widgets.js";

export function pendingInput(root, canvas) {
  const fields = () =>
    [...root.querySelectorAll("input")].filter((field) => isPending(field) && !field.closest("[hidden]"));
  const refused = () => fields().find((field) => field.validity.customError);
  const why = el("span");
  const discard = button(t("workbench-page.discard-input"), () => refused() && reset(refused()));
  const element = el("p", { class: "notice bad row spread wb-refused", role: "alert", hidden: true }, why, discard);
  const closing = new AbortController();

  function reset(field) {
    field.value = field.dataset.value;
    field.dispatchEvent(new Event("change"));
    field.focus();
  }

  function show() {
    const field = refused();
    element.hidden = !field;
    const name = field && (field.getAttribute("aria-label") ?? field.labels[0]?.textContent);
    const text = field ? t("workbench-page.refused-input", { name, why: field.validationMessage }) : "";
    if (why.textContent !== text) why.textContent = text;
  }

  /** Says whether the answer now has all that is on the screen. If not, the focus is on what was refused. */
  function settle() {
    if (!canvas.leaveForm()) return false;
    for (const field of fields()) field.dispatchEvent(new Event("change"));
    refused()?.focus();
    return !refused();
  }

  /** A control outside an arrow's open form may redraw the diagram, which would close the form. */
  function leaveFormFirst(event) {
    const isControl = event.target.closest("button, input, select, summary") && !event.target.closest(".wb-arrow-form");
    const isAction = event.type === "click" || !["Tab", "Shift"].includes(event.key);
    if (!canvas.isBusy || !isControl || !isAction) return;
    if (canvas.leaveForm()) return event.target.focus({ preventScroll: true });
    event.preventDefault();
    event.stopPropagation();
  }

  function holdBackForm(event) {
    if (!event.target.contains(root) || settle()) return;
    event.preventDefault();
    event.stopPropagation();
  }

  for (const type of ["click", "keydown"]) root.addEventListener(type, leaveFormFirst, true);
  root.addEventListener("settled", show);
  root.addEventListener("keydown", ({ key, target }) => key === "Escape" && isPending(target) && reset(target), true);
  document.addEventListener("submit", holdBackForm, { capture: true, signal: closing.signal });
  return {
    element,
    show,
    settle,
    isSettled: () => !canvas.hasUnsavedRules && !fields().length,
    close: () => closing.abort(),
  };
}
