// What the editor must know of each model.

import { t } from "/static/web/text.js";

const FAMILIES = { nfa: "dfa", grammar: "cfg" };

/** Models of one family share an answer: a DFA stays on the canvas when it is declared an NFA. */
export const familyOf = (model) => FAMILIES[model] ?? model;

/** A further model's text begins by naming it, and JFLAP has no file for it. */
export const isFurther = (model) =>
  ["two-way", "fst", "two-stack", "queue", "enumerator", "function-grammar"].includes(model);

export const isMachine = (model) =>
  ["dfa", "nfa", "pda", "tm", "mealy", "moore"].includes(model) || (isFurther(model) && model !== "function-grammar");

export const hasTapes = (model) => ["tm", "enumerator"].includes(model);

/** Whether it keeps symbols in stacks or a queue. */
export const hasStores = (model) => ["pda", "two-stack", "queue"].includes(model);

/** Whether an edge has nothing but what it reads, so that those of one arrow share a line. */
export const onlyReads = (model) => ["dfa", "nfa", "moore"].includes(model);

export const readsOneSymbol = (model) => ["dfa", "mealy", "moore", "two-way"].includes(model);

export const canAccept = (model) => !["mealy", "moore"].includes(model);

export const nameOf = (model) => t(`workbench-page.model.${model}`);
