// The facts about each model of computation, which the server puts in the page from `grader.models.info`.

import { t } from "/static/web/text.js";

const MODELS = JSON.parse(document.getElementById("model-info").textContent);

/** Returns a model's record, with the members that `for_pages` gives it. */
export const infoOf = (model) => MODELS[model];

export const nameOf = (model) => t(`workbench-page.model.${model}`);

/** Models of one family share an answer: a DFA stays on the canvas when it is declared an NFA. */
export const familyOf = (model) => infoOf(model).family;

/** Whether it has states and transitions, and so can be drawn. */
export const isMachine = (model) => Boolean(infoOf(model)?.transitions);

/** Returns what stands on a machine's transitions and states: the members of `TransitionForm`. */
export const formOf = (model) => infoOf(model)?.transitions ?? { words: [] };

export const hasTapes = (model) => formOf(model).storage === "tapes";

/** Whether it keeps symbols in stacks or a queue. */
export const hasStores = (model) => Boolean(formOf(model).storage) && !hasTapes(model);

/** Whether an edge has nothing but what it reads, so that those of one arrow share a line. */
export function onlyReads(model) {
  const { words, storage, moves_head } = formOf(model);
  return isMachine(model) && !words.length && !storage && !moves_head;
}

/** Whether it prints the words of its language, instead of accepting them. */
export const prints = (model) => formOf(model).circled === "print";
