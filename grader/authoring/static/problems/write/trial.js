// A trial answer, graded against the problem as it stands.

import { api } from "/static/web/api.js";
import { el } from "/static/web/dom.js";
import { showResult } from "/static/web/editor/result.js";
import { t } from "/static/web/text.js";
import { EditorSlot } from "./editor-slot.js";

/** Returns a function to call with each new setting and list of models. With no models, the answer is plain text. */
export function mountTrial(work, course) {
  const output = document.getElementById("trial-result");
  const say = (text, look) => output.replaceChildren(el("p", { class: look }, text));
  let answer;
  let turn = 0;
  const outdate = () => {
    turn++;
    output.replaceChildren();
  };
  const place = document.querySelector("#trial [data-editor]");
  const slot = new EditorSlot(place, {
    course,
    onChange(source) {
      answer = source;
      outdate();
    },
  });
  const plain = document.getElementById("trial-text");
  work.addEventListener("change", outdate);
  plain.addEventListener("input", outdate);

  document.getElementById("grade").addEventListener("click", async () => {
    const editor = plain.hidden ? slot.editor : { text: plain.value };
    if (!editor) return;
    const own = ++turn;
    say(t("write-page.checking"), "muted");
    const body = { problem: work.problem, variant: work.variant, answer: editor.text, model: editor.model };
    const { result, error } = await api("POST", `/api/v1/courses/${course}/previews/answer`, body).catch((error) => ({
      error,
    }));
    if (own !== turn) return;
    if (result) showResult(output, result, { onPlay: editor.play });
    else say(error?.message ?? t("write-page.trial.fix-first"), "notice bad");
  });

  return (setting, models) => {
    [plain.hidden, place.hidden] = [Boolean(models), !models];
    if (models)
      slot.show(
        setting,
        models,
        () => answer && { text: answer.text, model: models.includes(answer.model) ? answer.model : undefined },
      );
  };
}
