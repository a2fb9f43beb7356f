// The controls for one state, for the bar under the canvas and for a row of the table.

import { el } from "/static/web/dom.js";
import { t } from "/static/web/text.js";
import { formOf, hasTapes, prints } from "../models.js";
import { onCommit, setValue, symbolField } from "../widgets.js";
import { changed, renamed, stateNamed } from "./drawing.js";
import { FieldError } from "./edge-format.js";

/** Returns `{label, control, show()}` for each control. `current()` is the state that they are about. */
export function stateFields(answer, current, onRename = () => {}) {
  const { model } = answer.now;
  const change = (parts) => answer.draw(changed(answer.now.drawing, current().name, parts));

  function text(label, value, apply, attributes) {
    const control = onCommit(symbolField({ maxlength: "100", ...attributes }), FieldError, apply);
    return { label, control, show: () => setValue(control, value()) };
  }

  function tick(label, value, apply) {
    const control = el("input", { type: "checkbox" });
    control.addEventListener("change", () => apply(control.checked));
    return { label, control, show: () => (control.checked = Boolean(value())) };
  }

  function rename(typed) {
    const [old, name] = [current().name, typed.trim()];
    if (!name) throw new FieldError(t("workbench-page.fault.no-name"));
    if (name === old) return;
    if (stateNamed(answer.now.drawing, name)) throw new FieldError(t("workbench-page.fault.name-taken", { name }));
    onRename(name);
    answer.draw(renamed(answer.now.drawing, old, name));
  }

  const isStart = () => answer.now.drawing.start === current().name;
  const setStart = (on) => answer.draw({ ...answer.now.drawing, start: on ? current().name : null });
  const canReject = hasTapes(model) && !prints(model);
  const halts =
    canReject && (answer.now.drawing.settings.acceptance ?? answer.setting.conventions.tm_accept) !== "state";
  const accepting = prints(model)
    ? t("workbench-page.prints")
    : halts
      ? t("workbench-page.halting")
      : t("workbench-page.accepting");
  const output = () => answer.edgeFormat.show(current().output ?? []);
  return [
    text(t("workbench-page.name"), () => current().name, rename),
    tick(t("workbench-page.start"), isStart, setStart),
    formOf(model).circled &&
      tick(
        accepting,
        () => current().accepting,
        (on) => change({ accepting: on }),
      ),
    canReject &&
      tick(
        t("workbench-page.rejecting"),
        () => current().rejecting,
        (on) => change({ rejecting: on }),
      ),
    formOf(model).state_outputs &&
      text(t("workbench-page.field.output"), output, (typed) => change({ output: answer.edgeFormat.parse(typed) }), {
        placeholder: "ε",
      }),
  ].filter(Boolean);
}
