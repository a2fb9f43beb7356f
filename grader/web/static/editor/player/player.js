// The player: it runs a word on the answer and steps through the run. It runs again whenever the answer changes.

import { el } from "/static/web/dom.js";
import { t } from "/static/web/text.js";
import { errorText } from "../status.js";
import { button, icon, labelled, symbolField } from "../widgets.js";
import { edgesTaken } from "./edges-taken.js";
import { captionOf, expectationOf, outcomeOf } from "./narration.js";
import { centre, sceneOf } from "./scene.js";

const LONGEST_WORD = 1000;
const [SLOWEST_MS, QUICKEST_MS, WHOLE_RUN_MS] = [750, 120, 15_000];

export function playerView(answer, canvas, showDiagram) {
  const field = symbolField({ placeholder: "ε", maxlength: String(LONGEST_WORD) });
  const verdict = el("span", { class: "wb-verdicts", role: "status" });
  const caption = el("p", { class: "wb-caption", "aria-live": "polite" });
  const scene = el("div", { class: "wb-scene" });
  const counter = el("span", { class: "muted wb-counter" });
  const slider = el("input", { type: "range", min: "0", "aria-label": t("workbench-page.step") });
  /** `asked` is the word with what is expected of it; `run` is null until the server has run it on `ranOn`. */
  let [asked, run, ranOn, index, timer] = [null, null, null, 0, null];

  const mover = (name, to) => button(t(`workbench-page.player.${name}`), () => goTo(to()), { icon: name, bare: true });
  const toggle = button(t("workbench-page.player.play"), () => (timer ? pause() : start()), {
    icon: "play",
    bare: true,
    look: "wb-toggle",
  });
  const movers = [
    mover("first", () => 0),
    mover("back", () => index - 1),
    toggle,
    mover("forward", () => index + 1),
    mover("last", () => Infinity),
  ];
  const controls = el("div", { class: "wb-controls" }, ...movers, slider, counter);
  const body = el("div", { class: "wb-run", hidden: "" }, scene, caption, controls);
  const close = button(t("workbench-page.player.close"), dismiss, { icon: "close", bare: true, look: "wb-end" });
  const form = el(
    "form",
    { class: "wb-row" },
    labelled(t("workbench-page.try"), field),
    el("button", { class: "button small" }, t("workbench-page.run")),
    verdict,
    close,
  );
  const element = el(
    "div",
    { class: "wb-player", role: "group", "aria-label": t("workbench-page.player") },
    form,
    body,
  );
  close.hidden = true;

  const badge = (text, tone) => el("span", { class: `badge ${tone}` }, text);

  function show() {
    const step = run?.steps[index];
    const isLast = run && index >= run.steps.length - 1;
    const here = (step?.states ?? []).map((state) => ({ state }));
    const { drawing } = answer.now;
    canvas.picture.mark("live", here);
    canvas.picture.mark("accepts", isLast && run.outcome === "accept" ? here : []);
    canvas.picture.mark("stuck", isLast && ["reject", "hangs"].includes(run.outcome) ? here : []);
    canvas.picture.mark("taken", run ? edgesTaken(drawing.edges, run.symbols, run.steps[index - 1], step) : []);
    if (!run) return;
    const { edgeFormat } = answer;
    const isOneWay = (drawing.settings.tape ?? answer.setting.conventions.tm_tape) !== "two-way";
    scene.replaceChildren(...sceneOf(run, step, isLast, edgeFormat, isOneWay));
    centre(scene);
    caption.textContent = captionOf(run, index, edgeFormat);
    controls.hidden = run.steps.length < 2;
    counter.textContent = step
      ? t("workbench-page.step-of", { number: step.number, last: run.steps.at(-1).number })
      : "";
    Object.assign(slider, { max: run.steps.length - 1, value: index });
    slider.setAttribute("aria-valuetext", counter.textContent);
  }

  function setTimer(id) {
    clearInterval(timer);
    timer = id;
    toggle.replaceChildren(icon(timer ? "pause" : "play"));
    toggle.title = timer ? t("workbench-page.player.pause") : t("workbench-page.player.play");
    toggle.setAttribute("aria-label", toggle.title);
    caption.setAttribute("aria-live", timer ? "off" : "polite");
  }

  const pause = () => setTimer(null);

  function start() {
    if (index >= run.steps.length - 1) goTo(0);
    const tick = () => {
      if (++index >= run.steps.length - 1) pause();
      show();
    };
    setTimer(setInterval(tick, Math.max(QUICKEST_MS, Math.min(SLOWEST_MS, WHOLE_RUN_MS / run.steps.length))));
  }

  function goTo(wanted) {
    pause();
    index = Math.max(0, Math.min(wanted, (run?.steps.length ?? 0) - 1));
    show();
  }

  /** The last picture stays in its place, out of reach, so that the page does not jump at each change. */
  function forget() {
    run = null;
    body.inert = true;
    verdict.classList.add("stale");
    goTo(0);
  }

  function dismiss() {
    asked = null;
    forget();
    verdict.replaceChildren();
    body.hidden = close.hidden = true;
    field.focus();
  }

  async function ask(trace) {
    const [question, { text, model }] = [asked, answer.now];
    ranOn = { text, model };
    const reply = await answer.service
      .run(ranOn, question.word)
      .catch((error) => ({ error: { text: errorText(error) } }));
    if (question !== asked || text !== answer.now.text || model !== answer.now.model) return false;
    verdict.classList.remove("stale");
    close.hidden = false;
    body.hidden = body.inert = Boolean(reply.error);
    if (reply.error) {
      verdict.replaceChildren(
        el("span", { class: "wb-fault" }, text.trim() ? reply.error.text : t("workbench-page.nothing-yet")),
      );
      return false;
    }
    run = { ...reply, steps: [], ...(trace ?? reply.trace) };
    const [outcome, tone] = outcomeOf(run, model);
    const [wanted, isMet] = question.expected ? expectationOf(question.expected, run, model) : [];
    verdict.replaceChildren(
      badge(outcome, wanted ? "" : tone),
      ...(wanted ? [badge(`${isMet ? "✓" : "✗"} ${wanted}`, isMet ? "good" : "bad")] : []),
    );
    return true;
  }

  /** `trace` replaces the run's own, to show one of two trees. `expected` is `{expected, expected_output}`. */
  async function play(word, trace, expected) {
    field.value = word;
    asked = { word, expected };
    forget();
    const ran = await ask(trace);
    if (ran) {
      showDiagram();
      canvas.select(null);
      goTo(0);
      if (run.steps.length > 1 && !matchMedia("(prefers-reduced-motion: reduce)").matches) start();
    }
    if (element.contains(document.activeElement)) return;
    // With the player at the foot of the screen, most is seen of the diagram above it.
    const isDiagramCut = canvas.surface.getBoundingClientRect().top < 0;
    element.scrollIntoView({ block: isDiagramCut ? "end" : "nearest" });
    (ran && run.steps.length > 1 ? toggle : field).focus({ preventScroll: true });
  }

  form.addEventListener("submit", (event) => {
    event.preventDefault();
    play(field.value, undefined, field.value === asked?.word ? asked.expected : undefined);
  });
  slider.addEventListener("input", () => goTo(slider.valueAsNumber));
  controls.addEventListener("keydown", (event) => {
    const wanted = { ArrowLeft: index - 1, ArrowRight: index + 1, Home: 0, End: Infinity }[event.key];
    if (wanted === undefined || event.target === slider) return;
    event.preventDefault();
    goTo(wanted);
  });
  answer.watch(async ({ text, model }, before) => {
    if (!asked) return;
    if (text !== before.text || model !== before.model) {
      ranOn = null;
      forget();
    } else if (answer.reading && !ranOn && (await ask())) {
      goTo(Infinity);
    }
  });
  return { element, play };
}
