// The form in which each kind of problem is answered. It is given an element and the page's data, and has:
//   delivery()                       the `{answer, model}` to submit
//   draft, restore(draft)            the work as JSON with its `text`, and back again; null is no work
//   open(bytes, {model, borrowed})   shows an attempt; one that is borrowed is not the draft until it is changed.
//                                    A form that must wait to show it then asks the option `unless()`
//   watch(listener)                  tells of each change, and whether the work is now the draft
//   play(word, trace, expected)      if it can run words
//   mark(result)                     if it can show where the first mistake is

import { api } from "/static/web/api.js";
import { t } from "/static/web/text.js";
import { mountEditor } from "./editor.js";
import { showGivens } from "./exercise/givens.js";
import { worksheet } from "./exercise/worksheet.js";

function construction(element, { course, slug, which, problem, readOnly }) {
  const options = {
    course,
    slug,
    which,
    readOnly,
    alphabet: problem.alphabet,
    models: problem.answer,
    conventions: problem.conventions,
  };
  const { answer, play } = mountEditor(element, { ...options, mostTapes: problem.limits.tapes });
  return {
    play,
    delivery: () => ({ answer: answer.portable, model: answer.now.model }),
    get draft() {
      return answer.now;
    },
    restore(draft) {
      if (problem.answer.includes(draft?.model)) answer.restore(draft);
      else answer.replace(problem.answer[0], { text: draft?.text ?? "" });
    },
    open: (bytes, options) => answer.open(bytes, options),
    watch: (listener) => answer.watch((now, before) => now !== before && listener(!now.borrowed)),
  };
}

/** An exercise's form comes from a worker. If none answers, the work can still be handed in as text. */
export async function answerForm(element, page) {
  if (!page.isExercise) return construction(element, page);
  const asText = { prompt: t("exercise-page.no-form"), given: [], template: "" };
  const path = `/api/v1/courses/${page.course}/problems/${page.slug}/form?${new URLSearchParams(page.which)}`;
  const form = await api("POST", path).catch(() => asText);
  showGivens(form, page.problem);
  return page.problem.answer.length ? construction(element, page) : worksheet(element, page, form);
}
