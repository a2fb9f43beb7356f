// What the editor must know of each model.

import { t } from "/static/web/text.js";

const FAMILIES = { nfa: "dfa", grammar: "cfg" };

/** Models of one family share an answer: a DFA stays on the canvas when it is declared an NFA. */
export const familyOf = (model) => FAMILIES[model] ?? model;

export const isMachine = (model) => ["dfa", "nfa", "pda", "tm", "mealy", "moore"].includes(model);

/** Whether an edge has nothing but what it reads, so that those of one arrow share a line. */
export const onlyReads = (model) => ["dfa", "nfa", "moore"].includes(model);

export const readsOneSymbol = (model) => ["dfa", "mealy", "moore"].includes(model);

export const canAccept = (model) => !["mealy", "moore"].includes(model);

export const nameOf = (model) => t(`workbench-page.model.${model}`);
