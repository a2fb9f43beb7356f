// The strip under the canvas: the selected state's controls, or else what to do next.

import { el } from "/static/web/dom.js";
import { t } from "/static/web/text.js";
import { stateNamed } from "../machine/drawing.js";
import { stateFields } from "../machine/state-fields.js";
import { button, labelled } from "../widgets.js";

export function stateBar(canvas, answer) {
  const element = el("div", { class: "wb-state-bar" });
  const hint = el("p", { class: "muted" });
  let fields = [];
  let built = null;

  /** The controls belong to one state, so that a name still being typed never goes to the next one selected. */
  function build(name) {
    const own = { name, model: answer.now.model };
    built = own;
    fields = stateFields(
      answer,
      () => stateNamed(answer.now.drawing, own.name),
      (now) => {
        if (canvas.selected?.state === own.name) canvas.selected = { state: now };
        own.name = now;
      },
    );
    element.replaceChildren(
      ...fields.map(({ label, control }) => labelled(label, control)),
      button(t("workbench-page.arrow-from-here"), () => canvas.beginArrow(own.name), { icon: "arrow", look: "wb-end" }),
      button(t("workbench-page.delete-state"), () => canvas.remove({ state: own.name }), {
        icon: "remove",
        bare: true,
      }),
    );
  }

  function advice() {
    const touch = matchMedia("(pointer: coarse)").matches;
    if (canvas.pendingSource !== null) return t("workbench-page.hint.target", { name: canvas.pendingSource });
    return touch ? t("workbench-page.hint.touch") : t("workbench-page.hint.mouse");
  }

  /** Taking a field out of the page would fire its change in the middle of another. */
  function commit() {
    if (element.contains(document.activeElement)) canvas.surface.focus({ preventScroll: true });
  }

  function show() {
    const name = canvas.pendingSource === null ? canvas.selected?.state : undefined;
    if (name === undefined) {
      built = null;
      hint.textContent = advice();
      return element.replaceChildren(hint);
    }
    if (built?.name !== name || built.model !== answer.now.model) build(name);
    for (const field of fields) field.show();
  }

  element.addEventListener("keydown", (event) => {
    if (!event.target.matches("input") || !["Enter", "Escape"].includes(event.key)) return;
    event.preventDefault();
    if (event.key === "Enter" && event.target.type === "text") event.target.dispatchEvent(new Event("change"));
    if (event.key === "Escape" || event.target.validity.valid) canvas.picture.focus(canvas.selected);
  });

  function focusName() {
    fields[0].control.focus();
    fields[0].control.select();
  }

  return { element, show, commit, focusName };
}
