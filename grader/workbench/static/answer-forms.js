// The form in which each kind of problem is answered. It is given an element and the page's data, and has:
//   settle()                         takes all that is being typed into the answer; false if some of it is refused
//   isSettled                        whether the answer has all that is on the screen
//   delivery()                       the `{answer, model}` to submit
//   draft, restore(draft)            the work as JSON with its `text`, and back again; null is no work
//   open(bytes, {model, unless})     shows an attempt, which is not the draft until it is changed. Just before, it
//                                    asks `unless()`
//   watch(listener)                  tells of each change, and whether the work is now the draft
//   play(word, trace, expected)      if it can run words
//   mark(result)                     if it can show where the first mistake is
//   placeOf(message, isOnScreen)     what the form calls a message's place; nothing if it does not show that place
//   textOf(message)                  if it words some messages in its own terms

import { api } from "/static/web/api.js";
import { mountEditor } from "/static/web/editor/editor.js";
import { errorTextForDrawing, placeOf } from "/static/web/editor/status.js";
import { t } from "/static/web/text.js";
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
  const editor = mountEditor(element, { ...options, maxTapes: problem.limits.tapes });
  const { answer, play, settle } = editor;
  return {
    play,
    settle,
    placeOf: (message) => editor.showsText && placeOf(message),
    textOf: (message) => !editor.showsText && errorTextForDrawing(message),
    get isSettled() {
      return editor.isSettled;
    },
    delivery: () => ({ answer: answer.portable, model: answer.now.model }),
    get draft() {
      return answer.now;
    },
    restore(draft) {
      if (problem.answer.includes(draft?.model) && draft.drawing?.states) answer.restore(draft);
      else answer.replace(problem.answer[0], { text: draft?.text ?? "" });
    },
    open: (bytes, options) => answer.open(bytes, { ...options, borrowed: true }),
    watch: (listener) => answer.watch((now, before) => now !== before && listener(!now.borrowed)),
  };
}

/** Resolves to the problem's form. An exercise's comes from a worker, and is a plain text box if none answers. */
export async function answerForm(element, page) {
  if (!page.isExercise) return construction(element, page);
  const asText = { prompt: t("exercise-page.no-form"), given: [], template: "" };
  const path = `/api/v1/courses/${page.course}/problems/${page.slug}/form?${new URLSearchParams(page.which)}`;
  const form = await api("POST", path).catch((error) =>
    error.status === 404 ? { ...asText, prompt: error.detail } : asText,
  );
  showGivens(form, page.problem);
  return page.problem.answer.length ? construction(element, page) : worksheet(element, page, form);
}
