// The problem page: the answer's form with its draft, handing in, the result, and earlier attempts.

import { api } from "/static/web/api.js";
import { byId, confirmed, el, toast } from "/static/web/dom.js";
import { percent, showResult } from "/static/web/editor/result.js";
import { errorText } from "/static/web/editor/status.js";
import { t } from "/static/web/text.js";
import { answerForm } from "./answer-forms.js";
import { attemptList, timeOf } from "./attempts.js";
import { keepDraft } from "./draft-view.js";
import { HandedIn } from "./handed-in.js";
import { graded, handIn, onReturn, withRetries } from "./submitting.js";

const DOUBLE_TAP = { ms: 600, pixels: 30 };

const page = JSON.parse(byId("workbench").textContent);
const problemPath = `/api/v1/courses/${page.course}/problems/${page.slug}`;
const form = await answerForm(byId("answer"), page);
const submit = byId("submit");
const draft = submit && keepDraft(form, page);
const handed = new HandedIn();
const isForThisVariant = ({ variant }) => variant?.number === page.variant?.number;
const attempts = attemptList(byId("attempts"), page, (submission) =>
  isForThisVariant(submission)
    ? form.settle() && reopen(submission).catch(refuse)
    : location.assign(`/submissions/${submission.id}`),
);
let standing = page.standing;
/** The attempt whose result belongs on the page: a slow one must not cover a later one. */
let wanted = null;
/** What the result on the page was made from. */
let shownAs = null;
/** From a click on Submit until the answer is received, refused or taken back; and the part of that on the network. */
let [isBusy, isSending] = [false, false];
let [hasBegun, isLoaded] = [false, false];
/** Whether the page says that refused input has stopped a hand-in. */
let isHeldUp = false;
/** Counts refreshes and hand-ins, so that a slow refresh does not bring back what has since changed. */
let turn = 0;

function say(text, tone = "muted") {
  isHeldUp = text === t("problem-page.unsettled");
  byId("progress").replaceChildren(...(text ? [el("p", { class: tone }, text)] : []));
}

const refuse = (error) => say(errorText(error), "notice bad");
const sayRetrying = () => say(t("problem-page.retrying"), "notice warn");

/** The attempt that is on the screen, if one is. Input that the answer has not taken yet is a change. */
const onScreen = () => (form.isSettled ? handed.find(form.delivery()) : null);

/** Whether handing in this attempt's answer again would only spend an attempt. */
function isRepeat(attempt) {
  if (!attempt || (attempt !== handed.latest && page.lastCounts)) return false;
  const { result, version } = attempt.submission;
  return result?.verdict !== "error" && !(version < page.version);
}

/** The name of the text that says whether the screen has been handed in, and its tone. None is green, which means right. */
function stateOf(attempt) {
  if (isSending) return ["sending", "warn"];
  if (!handed.latest) return ["none", "warn"];
  if (!attempt) return ["changed", "warn"];
  if (attempt.submission.result?.verdict === "invalid") return ["unreadable", "warn"];
  if (attempt.submission.version < page.version) return ["old-version", ""];
  return attempt === handed.latest ? ["same", ""] : ["earlier", page.lastCounts ? "warn" : ""];
}

const isBarred = () => standing.closed || standing.attempts_left === 0;

function showStanding() {
  if (!submit) return;
  byId("score").textContent = standing.score === null ? "—" : percent(standing.score);
  byId("attempts-left").textContent = standing.attempts_left ?? t("problem-page.unlimited");
  const why = standing.closed ? t("problem-page.closed") : t("problem-page.no-attempts");
  Object.assign(byId("barred"), { textContent: isBarred() ? why : "", hidden: !isBarred() });
  const attempt = onScreen();
  submit.setAttribute("aria-disabled", String(isBarred() || isBusy || isRepeat(attempt)));
  const [state, tone] = stateOf(attempt);
  const [line, text] = [byId("handed-in"), isLoaded ? t(`problem-page.state.${state}`) : ""];
  if (line.textContent !== text) line.textContent = text;
  line.className = `notice ${tone}`;
}

/** A result stands out only beside the answer that it is about. */
function showOutcome() {
  const submission = wanted?.submission;
  if (submission?.status !== "done") {
    shownAs = null;
    return byId("outcome").replaceChildren();
  }
  const { result, accepted_at: at, late_penalty: penalty, comment } = submission;
  const isOnScreen = form.isSettled && handed.isSame(wanted, form.delivery());
  if (result && isOnScreen) form.mark?.(result);
  const placeOf = (message) => form.placeOf(message, isOnScreen);
  const textOf = (message) => (isOnScreen && form.textOf?.(message)) || message.text;
  const from = JSON.stringify([
    submission,
    isOnScreen,
    result?.messages.map((each) => [each.line && placeOf(each), textOf(each)]),
  ]);
  if (from === shownAs) return;
  shownAs = from;
  const shown = el("div");
  if (result) showResult(shown, result, { onPlay: form.play, placeOf, textOf });
  else shown.append(el("p", { class: "notice" }, t("problem-page.stored")));
  byId("outcome").classList.toggle("outdated", !isOnScreen);
  const about = isOnScreen ? t("problem-page.handed-in") : t("problem-page.about-earlier");
  byId("outcome").replaceChildren(
    ...[
      el("p", { class: "help" }, `${about} · `, timeOf(at, page.timeZone)),
      shown,
      penalty > 0 && el("p", { class: "notice warn" }, t("problem-page.was-late", { penalty: percent(penalty) })),
      comment &&
        el(
          "div",
          { class: "notice problem-comment" },
          el("strong", {}, t("problem-page.comment")),
          el("p", {}, comment),
        ),
    ].filter(Boolean),
  );
}

function show() {
  if (isHeldUp && form.isSettled) say("");
  showStanding();
  showOutcome();
}

/** Shows an attempt's result, as soon as it has one. `isOwn`: this page has just handed it in. */
async function follow(attempt, isOwn = false) {
  wanted = attempt;
  attempts.mark(attempt.submission.id);
  show();
  const isAwaited = attempt.submission.status !== "done";
  if (isAwaited) {
    say(t("problem-page.grading"));
    const sayWaiting = () => wanted === attempt && !isSending && say(t("problem-page.waiting"), "notice warn");
    handed.note(await graded(attempt.submission.id, sayWaiting));
    show();
  }
  const { result } = attempt.submission;
  if (wanted === attempt && !isSending)
    say(result ? t(`workbench-page.verdict.${result.verdict}`) : t("problem-page.stored"), "visually-hidden");
  if (wanted === attempt && isOwn) byId("outcome").scrollIntoView({ block: "nearest" });
  if (isAwaited && submit)
    await withRetries(
      () => refresh(),
      () => {},
    );
}

/** The standing is read first: if another page hands in meanwhile, the server then refuses an answer based on it. */
async function refresh(known = null) {
  const own = ++turn;
  const query = page.assignment ? `?assignment=${page.assignment}` : "";
  const current = known ?? (page.variant?.practice ? standing : await api("GET", `${problemPath}/standing${query}`));
  const [newest] = await attempts.refresh();
  const latest = newest && isForThisVariant(newest) ? await handed.load(newest) : null;
  if (own !== turn) return;
  const isNew = isLoaded && latest && latest !== handed.latest;
  [standing, handed.latest] = [current, latest];
  show();
  if (isNew) follow(latest).catch(refuse);
}

/** Shows an attempt in the form. It becomes the draft only once it is changed. */
async function reopen(submission, unless = () => false) {
  const attempt = await handed.load(submission);
  const model = [submission.result?.model, submission.model].find((each) => page.problem.answer.includes(each));
  follow(attempt).catch(refuse);
  const error = await form.open(attempt.bytes, { model, unless });
  if (error) toast(error.text, "bad");
  else if (!unless()) handed.alsoShownAs(attempt, form.delivery());
  show();
  const download = byId("download-answer");
  if (download) download.href = `/api/v1/submissions/${submission.id}/answer`;
}

/** What Submit would hand in now. If there is nothing, the page says why. */
function deliverable() {
  if (!form.settle()) return say(t("problem-page.unsettled"), "notice warn");
  const delivery = form.delivery();
  return delivery.answer.trim() ? delivery : say(t("workbench-page.nothing-yet"), "notice warn");
}

/**
 * Asks first where a slip would cost the student, and resolves to what they mean to hand in, if anything.
 * The question is about the screen, which may have changed while the answer waited for the network.
 */
async function meant(delivery) {
  const doubts = [
    standing.attempts_left === 1 && t("problem-page.ask.last"),
    draft.newer && t("problem-page.ask.newer-draft"),
  ].filter(Boolean);
  if (!doubts.length) return delivery;
  const isAgreed = await confirmed([...doubts, t("problem-page.ask")].join(" "), { action: t("problem-page.ask.yes") });
  return isAgreed && deliverable();
}

/** Resolves to the new attempt, or to null if nothing was sent. */
async function deliver(delivery) {
  const isWorthSending = () => delivery && !isBarred() && !isRepeat(handed.find(delivery));
  for (;;) {
    if (isWorthSending()) delivery = await meant(delivery);
    if (!isWorthSending()) return null;
    isSending = true;
    say("");
    showStanding();
    try {
      const query = page.variant?.practice ? "" : `?based_on=${standing.answers_sent}`;
      const body = { ...delivery, ...page.which, assignment: page.assignment };
      const { id } = await handIn(`${problemPath}/submissions${query}`, body, sayRetrying);
      const { answers_sent: sent, attempts_left: left } = standing;
      turn++;
      standing = { ...standing, answers_sent: sent + 1, attempts_left: left && left - 1 };
      const submission = { id, status: "queued", model: delivery.model, version: page.version };
      handed.latest = handed.note(submission, new TextEncoder().encode(delivery.answer));
      return handed.latest;
    } catch (error) {
      if (error.problem?.code !== "handed-in-elsewhere") throw error;
      // Another page has handed in. This answer may now be a repeat, or the last attempt.
      await withRetries(() => refresh(), sayRetrying);
      say("");
    } finally {
      isSending = false;
    }
  }
}

async function send() {
  if (isBusy || isBarred()) return;
  const delivery = deliverable();
  if (!delivery) return;
  isBusy = true;
  showStanding();
  try {
    const attempt = await loaded.then(() => deliver(delivery)).finally(() => (isBusy = false));
    draft.flush();
    if (!attempt) return show();
    await follow(attempt, true);
  } catch (error) {
    refuse(error);
    show();
    await refresh().catch(() => {});
  }
}

/** The second tap of a double tap on Submit may land on a button of the question that the first one opened. */
function shieldQuestion(first) {
  const isSecond = ({ detail, x, y }) => detail > 0 && Math.hypot(x - first.x, y - first.y) < DOUBLE_TAP.pixels;
  const ignore = (event) => isSecond(event) && event.target.closest("dialog") && event.preventDefault();
  addEventListener("click", ignore, { capture: true, signal: AbortSignal.timeout(DOUBLE_TAP.ms) });
}

/** Until the latest attempt is known, the page cannot tell a repeat. */
async function load() {
  await withRetries(() => refresh(page.standing), sayRetrying);
  say("");
  const opened = page.submission && (await api("GET", `/api/v1/submissions/${page.submission}`));
  // With no draft, the work goes on from the latest attempt.
  if (opened) reopen(opened).catch(refuse);
  else if (handed.latest && !wanted && !draft?.work) reopen(handed.latest.submission, () => hasBegun).catch(refuse);
  else if (handed.latest && !wanted) follow(handed.latest).catch(refuse);
}

form.watch((isOwn) => {
  hasBegun ||= isOwn && Boolean(draft?.work);
  show();
});
if (submit) {
  // Typing in a field that has not passed its value on is a change too.
  for (const type of ["input", "click", "keyup"]) byId("answer").addEventListener(type, show);
  submit.addEventListener("click", send);
  submit.addEventListener("click", shieldQuestion);
  addEventListener("beforeunload", (event) => isSending && event.preventDefault());
  onReturn(() => isLoaded && !isBusy && refresh().catch(() => {}));
}
for (const example of document.querySelectorAll("[data-word]")) {
  const { word, expected, output } = example.dataset;
  example.addEventListener("click", () => form.play(word, undefined, { expected, expected_output: output }));
}
show();
const loaded = load()
  .catch(refuse)
  .finally(() => {
    isLoaded = true;
    showStanding();
  });
