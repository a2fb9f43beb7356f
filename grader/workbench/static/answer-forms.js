// The form in which each kind of problem is answered. It is given an element and the page's data, and has:
//   delivery()                       the `{answer, model}` to submit
//   draft, restore(draft)            the work as JSON, and back again; null is no work
//   open(bytes, {model, borrowed})   shows an attempt; one that is borrowed is not the draft until it is changed
//   watch(listener)                  tells of each change, and whether the work is now the draft
//   play(word, trace, expected)      if it can run words

import { mountEditor } from "./editor.js";

function construction(element, { course, slug, problem, readOnly }) {
  const options = {
    course,
    slug,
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

export const ANSWER_FORMS = { language: construction, function: construction };
