// What the player says of a run, and of each of its steps.

import { t } from "/static/web/text.js";
import { prints } from "../models.js";

const TONES = { accept: "good", reject: "bad" };

/** Returns `[text, tone]` for a run's outcome. A machine that gives an output is described by that. */
export function outcomeOf({ outcome, output, outputs }, model) {
  if (outputs?.length)
    return [t("workbench-page.gives-two", { first: outputs[0] || "ε", second: outputs[1] || "ε" }), "warn"];
  if (prints(model)) return [t(`workbench-page.listing.${outcome}`), TONES[outcome] ?? "warn"];
  if (output !== null) return [t("workbench-page.gives", { output: output || "ε" }), ""];
  return [t(`workbench-page.outcome.${outcome}`), TONES[outcome] ?? "warn"];
}

/** Returns `[text, isMet]` for a counterexample or an example: `{expected, expected_output}`. */
export function expectationOf({ expected, expected_output: wanted }, run = {}, model) {
  if (wanted !== undefined) {
    const bare = (text) => text?.replaceAll(" ", "");
    return [t("workbench-page.should.give", { output: wanted || "ε" }), bare(run.output) === bare(wanted)];
  }
  // A word that an enumerator has not printed so far is as near to rejected as can be seen.
  if (prints(model))
    return [t(`workbench-page.listing.should-${expected}`), (run.outcome === "accept") === (expected === "accept")];
  return [t(`workbench-page.should.${expected}`), run.outcome === expected];
}

export function captionOf(run, index, edgeFormat) {
  const step = run.steps[index];
  const states = step?.states?.join(", ");
  const skipped = index > 0 ? step.number - run.steps[index - 1].number - 1 : 0;
  const here =
    states &&
    (step.states.length > 1 ? t("workbench-page.in-states", { states }) : t("workbench-page.in-state", { states }));
  return [
    skipped > 0 && t("workbench-page.skipped", { count: skipped }),
    here,
    index >= run.steps.length - 1 && endingOf(run, step, edgeFormat),
  ]
    .filter(Boolean)
    .join(" ");
}

function endingOf({ outcome, output, outputs, symbols, dies_at: dies }, step, edgeFormat) {
  if (outcome === "step-limit") return t("workbench-page.ending.step-limit");
  if (outputs?.length) return t("workbench-page.ending.two-outputs");
  if (prints(edgeFormat.model)) return t(`workbench-page.ending.listing-${outcome}`);
  if (edgeFormat.model === "function-grammar" && output === null) return t("workbench-page.ending.no-output");
  if (step?.stores && outcome === "loops") return t("workbench-page.ending.tm-loops");
  if (edgeFormat.loaded)
    return outcome === "accept" ? t("workbench-page.ending.tm-accept") : t("workbench-page.ending.no-run");
  if (dies !== undefined && dies < symbols.length) {
    const where = { symbol: symbols[dies], place: dies + 1 };
    return step?.states ? t("workbench-page.ending.dies", where) : t("workbench-page.ending.no-word", where);
  }
  if (step?.tapes) {
    const scanned = step.tapes.map(({ cells, head }) => edgeFormat.cell(cells[head])).join(", ");
    return t(`workbench-page.ending.tm-${outcome}`, { scanned });
  }
  if (output !== null) return "";
  if (!step?.states)
    return outcome === "accept" ? t("workbench-page.ending.member") : t("workbench-page.ending.no-member");
  return outcome === "accept" ? t("workbench-page.ending.accepts") : t("workbench-page.ending.rejects");
}
