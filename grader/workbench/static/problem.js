// The problem page: the answer's form with its draft, handing in, the result, and earlier attempts.

import { api, bytesOf } from "/static/web/api.js";
import { el, toast } from "/static/web/dom.js";
import { t } from "/static/web/text.js";
import { answerForm } from "./answer-forms.js";
import { attemptList, timeOf } from "./attempts.js";
import { Draft } from "./drafts.js";
import { percent, showResult } from "./result.js";
import { faultOf } from "./status.js";
import { graded, handIn } from "./submitting.js";

const byId = (id) => document.getElementById(id);
const page = JSON.parse(byId("workbench").textContent);
const problemPath = `/api/v1/courses/${page.course}/problems/${page.slug}`;
const form = await answerForm(byId("answer"), page);
const draft = new Draft({ user: page.author, course: page.course, slug: page.slug, variant: page.variant?.number });
const isForThisVariant = ({ variant }) => variant?.number === page.variant?.number;
const attempts = attemptList(byId("attempts"), page, (submission) =>
  isForThisVariant(submission) ? reopen(submission.id).catch(refuse) : location.assign(`/submissions/${submission.id}`),
);
const submit = byId("submit");
let standing = page.standing;
/** The submission whose result belongs on the page: a slow one must not cover a later one. */
let wanted = null;
let sending = false;
/** The work whose result is awaited. Only that cannot be handed in: a deadline does not wait for a slow verdict. */
let awaited = null;
let hasBegun = false;

function say(text, tone = "muted") {
  byId("progress").replaceChildren(...(text ? [el("p", { class: tone }, text)] : []));
}

const refuse = (error) => say(faultOf(error), "notice bad");
const sayRetrying = () => say(t("problem-page.retrying"), "notice warn");

function showStanding() {
  if (!submit) return;
  byId("score").textContent = standing.score === null ? "—" : percent(standing.score);
  byId("attempts-left").textContent = standing.attempts_left ?? t("problem-page.unlimited");
  const barred = standing.closed
    ? t("problem-page.closed")
    : standing.attempts_left === 0 && t("problem-page.no-attempts");
  Object.assign(byId("barred"), { textContent: barred, hidden: !barred });
  const isRepeat = awaited !== null && awaited.text === form.draft.text;
  submit.setAttribute("aria-disabled", String(Boolean(barred) || sending || isRepeat));
}

function showSubmission({ result, accepted_at: at, late_penalty: penalty, comment }) {
  const shown = el("div");
  if (result) showResult(shown, result, { onPlay: form.play });
  else shown.append(el("p", { class: "notice" }, t("problem-page.stored")));
  if (result) form.mark?.(result);
  byId("outcome").replaceChildren(
    shown,
    ...[
      penalty > 0 && el("p", { class: "notice warn" }, t("problem-page.was-late", { penalty: percent(penalty) })),
      comment &&
        el(
          "div",
          { class: "notice problem-comment" },
          el("strong", {}, t("problem-page.comment")),
          el("p", {}, comment),
        ),
      el("p", { class: "help" }, `${t("problem-page.handed-in")} · `, timeOf(at, page.timeZone)),
    ].filter(Boolean),
  );
  say(result ? t(`workbench-page.verdict.${result.verdict}`) : t("problem-page.stored"), "visually-hidden");
}

async function follow(id) {
  wanted = id;
  attempts.mark(id);
  const submission = await graded(id, sayRetrying);
  if (wanted === id) showSubmission(submission);
}

async function refresh() {
  const query = page.assignment ? `?assignment=${page.assignment}` : "";
  const current = page.variant?.practice ? standing : api("GET", `${problemPath}/standing${query}`);
  [standing] = await Promise.all([current, attempts.refresh()]);
  showStanding();
}

/** One that is not borrowed becomes the draft, unless the student has begun another while it was on its way. */
async function reopen(id, borrowed = true) {
  const path = `/api/v1/submissions/${id}`;
  const [submission, bytes] = await Promise.all([api("GET", path), bytesOf(`${path}/answer`)]);
  const model = [submission.result?.model, submission.model].find((each) => page.problem.answer.includes(each));
  const unless = () => !borrowed && hasBegun;
  if (unless()) return;
  const [error] = await Promise.all([form.open(bytes, { model, borrowed, unless }), follow(id)]);
  if (error) toast(error.text, "bad");
  const download = byId("download-answer");
  if (download) download.href = `${path}/answer`;
}

async function send() {
  if (submit.getAttribute("aria-disabled") === "true") return;
  const [delivery, work] = [form.delivery(), form.draft];
  if (!delivery.answer.trim()) return say(t("workbench-page.nothing-yet"), "notice warn");
  sending = true;
  showStanding();
  say(t("problem-page.sending"));
  try {
    const body = { ...delivery, ...page.which, assignment: page.assignment };
    const { id } = await handIn(problemPath, body, sayRetrying).finally(() => (sending = false));
    awaited = work;
    showStanding();
    byId("outcome").replaceChildren();
    say(t("problem-page.grading"));
    await follow(id);
    if (wanted === id) byId("outcome").scrollIntoView({ block: "nearest" });
  } catch (error) {
    refuse(error);
  }
  if (awaited === work) awaited = null;
  showStanding();
  await refresh().catch((error) => toast(error.detail, "bad"));
}

if (submit) {
  const saved = draft.load();
  if (saved) form.restore(saved);
  form.watch((isOwn) => {
    byId("borrowed").hidden = isOwn;
    hasBegun ||= isOwn;
    if (isOwn) draft.save(form.draft);
    if (awaited) showStanding();
  });
  byId("to-draft").addEventListener("click", () => form.restore(draft.load()));
  submit.addEventListener("click", send);
  addEventListener(
    "beforeunload",
    (event) => sending && byId("progress").querySelector(".warn") && event.preventDefault(),
  );
}
for (const example of document.querySelectorAll("[data-word]")) {
  const { word, expected, output } = example.dataset;
  example.addEventListener("click", () => form.play(word, undefined, { expected, expected_output: output }));
}
showStanding();

try {
  const [latest] = await attempts.refresh();
  if (page.submission) await reopen(page.submission);
  // With no draft in this browser, the work goes on from the latest attempt.
  else if (latest && !wanted && isForThisVariant(latest))
    await (draft.load() ? follow(latest.id) : reopen(latest.id, false));
  if (submit && latest && latest.status !== "done") await refresh();
} catch (error) {
  refuse(error);
}
