// The controls for a machine's settings: its number of tapes, its initial stack, and its own conventions.

import { el } from "/static/web/dom.js";
import { t } from "/static/web/text.js";
import { withSetting, withTapes } from "./machine/drawing.js";
import { FieldError } from "./machine/edge-format.js";
import { sameWord } from "./machine/symbols.js";
import { hasStores, hasTapes } from "./models.js";
import { button, labelled, onCommit, setOptions, setValue, symbolField } from "./widgets.js";

const DEFAULT_MAX_TAPES = 4;
const CONVENTIONS = ["tape", "head", "acceptance", "output"];

export function settingsView(answer) {
  const drawing = () => answer.now.drawing;
  const tapes = onCommit(el("select"), FieldError, (count) =>
    answer.draw(withTapes(drawing(), Number(count), answer.edgeFormat.blank)),
  );
  const stack = onCommit(symbolField({ maxlength: "50", placeholder: "ε" }), FieldError, (text) => {
    const word = answer.edgeFormat.parse(text);
    const isUsual = sameWord(word, [answer.setting.conventions.pda_start_stack].filter(Boolean));
    answer.draw(withSetting(drawing(), "stack", isUsual && !answer.edgeFormat.loaded ? undefined : word));
  });
  const stackLabel = el("span");
  const reset = () => answer.draw(CONVENTIONS.reduce((so, name) => withSetting(so, name), drawing()));
  const own = el("span", { class: "muted" });
  const parts = {
    tapes: labelled(t("workbench-page.tapes"), tapes),
    stack: labelled(stackLabel, stack),
    own: el(
      "span",
      { class: "wb-labelled" },
      own,
      button(t("workbench-page.use-conventions"), reset, { look: "quiet" }),
    ),
  };
  const element = el(
    "fieldset",
    { class: "wb-settings", "aria-label": t("workbench-page.settings") },
    ...Object.values(parts),
  );

  function show(view) {
    const { model, inStep } = answer.now;
    const { edgeFormat } = answer;
    const most = Math.max(edgeFormat.tapes, answer.setting.maxTapes ?? DEFAULT_MAX_TAPES);
    const stated = CONVENTIONS.filter((name) => drawing().settings[name]);
    setOptions(
      tapes,
      Array.from({ length: most }, (_, index) => Array(2).fill(String(index + 1))),
      String(edgeFormat.tapes),
    );
    setValue(stack, edgeFormat.show(edgeFormat.startStack));
    own.textContent = t("workbench-page.own-conventions", {
      stated: stated.map((name) => `${name}: ${drawing().settings[name]}`).join(", "),
    });
    parts.tapes.hidden = !hasTapes(model) || most === 1;
    stackLabel.textContent =
      {
        stacks: t("workbench-page.start-stacks"),
        queue: edgeFormat.loaded ? t("workbench-page.after-input") : t("workbench-page.start-queue"),
      }[edgeFormat.form.storage] ?? t("workbench-page.start-stack");
    parts.stack.hidden = !hasStores(model) || Boolean(drawing().settings.stack2);
    parts.own.hidden = !stated.length;
    element.hidden = view === "text" || !inStep || Object.values(parts).every((part) => part.hidden);
  }

  return { element, show };
}
