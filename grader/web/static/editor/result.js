// Shows a result: the verdict and how sure it is, then each counterexample, then the rest.

import { el } from "/static/web/dom.js";
import { t } from "/static/web/text.js";
import { expectationOf } from "./player/narration.js";
import { placeOf as placeInText } from "./status.js";
import { button, icon } from "./widgets.js";

const LOOKS = { correct: ["good", "check"], incorrect: ["bad", "close"] };
const FAULTS = ["missing-word", "extra-word", "wrong-output"];
const ENDINGS = ["run-dies", "run-ends"];

export const toneOf = (verdict) => LOOKS[verdict]?.[0] ?? "warn";

export function percent(share) {
  const format = { style: "percent", maximumFractionDigits: 1 };
  return new Intl.NumberFormat(document.documentElement.lang, format).format(share);
}

/**
 * `onPlay(word, trace, expected)` takes what an editor's `play` does. Without it there is nothing to play.
 * `placeOf(message)` names the place of a message where the answer is not shown as text, or gives nothing.
 * `textOf(message)` words it for that view.
 */
export function showResult(element, result, { onPlay, placeOf = placeInText, textOf = ({ text }) => text } = {}) {
  const { verdict, score, understood, counterexamples, details } = result;
  const { told, rest } = sorted(result);
  const player = (label, ...playing) =>
    onPlay ? button(label, () => onPlay(...playing), { icon: "play", look: "primary" }) : null;

  const cards = counterexamples.map((found, index) =>
    card(
      found.word,
      told[index].length ? told[index] : [expectationOf(found)[0]],
      player(t("workbench-page.play-it"), found.word, undefined, found),
    ),
  );
  if (details?.ambiguity && onPlay) {
    const { word, traces } = details.ambiguity;
    cards.push(
      card(
        word,
        [],
        ...traces.map((trace, index) => player(t("workbench-page.tree-numbered", { number: index + 1 }), word, trace)),
      ),
    );
  }
  const said = (message) => {
    const place = message.line && verdict === "invalid" && placeOf(message);
    return el("li", {}, place ? `${place}: ${textOf(message)}` : textOf(message));
  };
  element.replaceChildren(
    el(
      "div",
      { class: "wb-result" },
      el(
        "div",
        { class: `wb-verdict ${toneOf(verdict)}` },
        icon(LOOKS[verdict]?.[1] ?? "alert"),
        el("div", {}, el("strong", {}, t(`workbench-page.verdict.${verdict}`)), el("span", {}, certaintyOf(result))),
        score === null || verdict === "invalid" ? null : el("strong", { class: "wb-score" }, percent(score)),
      ),
      ...cards,
      rest.length ? el("ul", { class: "wb-messages" }, ...rest.map(said)) : null,
      understood
        ? el("details", {}, el("summary", {}, t("workbench-page.as-graded")), el("pre", {}, understood))
        : null,
    ),
  );
}

function card(word, texts, ...buttons) {
  const top = el("div", { class: "wb-row" }, el("code", {}, word || "ε"), ...buttons);
  return el("div", { class: "wb-counterexample" }, top, ...texts.map((text) => el("p", {}, text)));
}

/** The messages about counterexamples come first and in their order: the fault, then how the run ends. */
function sorted({ messages, counterexamples }) {
  const told = counterexamples.map(() => []);
  const rest = [];
  let index = -1;
  for (const message of messages) {
    if (FAULTS.includes(message.code)) index++;
    if ([...FAULTS, ...ENDINGS].includes(message.code) && told[index]?.length < 2) told[index].push(message.text);
    else rest.push(message);
  }
  return { told, rest };
}

function certaintyOf({ verdict, certainty, checked_length: length, messages }) {
  if (messages.some(({ code }) => code === "game-won")) return t("workbench-page.certainty.game");
  if (certainty === null) return t(`workbench-page.aftermath.${verdict}`);
  if (certainty === "bounded" && length !== null) return t("workbench-page.certainty.up-to", { length });
  return t(`workbench-page.certainty.${certainty}`);
}
