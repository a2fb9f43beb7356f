// The page for writing a problem. It keeps the form, the source and the preview in step with the draft.

import { api } from "/static/web/api.js";
import { byId, confirmed, toast, toastError } from "/static/web/dom.js";
import { isMachine } from "/static/web/editor/models.js";
import { t } from "/static/web/text.js";
import { goToCauses, showCauses } from "./causes.js";
import { Checks } from "./checks.js";
import { ProblemDraft } from "./draft.js";
import { EditorSlot } from "./editor-slot.js";
import { expandShorthand } from "./fields.js";
import { Form } from "./form.js";
import { showFindings, showStatement, showVariant } from "./preview.js";
import { mountSaving } from "./saving.js";
import { mountTrial } from "./trial.js";

const PAUSE_MS = 300;
const RETRY_MS = 4000;

const data = JSON.parse(byId("data").textContent);
const { course } = data;
const work = new ProblemDraft(data);
const form = new Form(work, data);
const checks = new Checks(course, show);
const drawn = new EditorSlot(byId("drawn"), { course, readOnly: true });
const showTrial = mountTrial(work, course);
const suggestSlug = mountSaving(work, data, (causes) => {
  refused = causes;
  show();
  goToCauses();
});

/** The server's reading of the work at `revision`. */
let reading = { revision: -1, causes: [], problem: null };
/** What editors are mounted with; null while the problem has no sound alphabet or conventions. */
let setting = null;
/** The causes for which a save was refused, until the next change. */
let refused = null;
/** That of the statement which was edited last. */
let language = document.documentElement.lang;
let readFailure = null;
let timer;

function readSoon(delay) {
  clearTimeout(timer);
  timer = setTimeout(read, delay);
}

/** Resolves to whether the reading is that of the work as it is now. */
async function read() {
  const { revision, typed } = work;
  clearTimeout(timer);
  try {
    const answer = await work.read(course);
    if (revision !== work.revision) return false;
    [reading, readFailure] = [{ ...answer, revision }, null];
  } catch (error) {
    readFailure = error;
    show();
    return false;
  }
  if (!typed) work.toml = byId("toml").value = reading.toml ?? JSON.stringify(work.fields, null, 2);
  else if (form.element.hidden) work.fields = reading.problem && expandShorthand(reading.problem);
  follow();
  return true;
}

function follow() {
  const { problem, causes } = reading;
  const fits = !form.objection(problem, causes);
  const isSound = fits && !causes.some(({ field }) => /^(alphabet|dialect|conventions)/.test(field));
  const { alphabet, dialect, conventions, answer = [] } = isSound ? work.fields : {};
  setting = alphabet ? { alphabet, dialect, conventions: { ...conventions } } : null;
  if (fits) byId("no-form").hidden = true;
  if (!form.element.hidden) form.showEditors(setting);
  showTrial(setting, fits ? answer : null);
  suggestSlug();
  checks.check(causes.length || isBlank() ? null : problem, work.variant);
  show();
}

const isBlank = () => reading.problem?.reference?.text?.trim?.() === "";

/** With the values of the variant in it, once a worker has drawn them. */
function showWording() {
  const variant = checks.findings.reference?.variant;
  showVariant(reading.problem, variant);
  if (reading.problem) showStatement(reading.problem, (variant ?? reading).statement_html, language);
}

function show() {
  const { reference, results, pending, causes: found } = checks.findings;
  const causes = refused ?? [...reading.causes, ...found];
  const failure = readFailure ?? checks.failure;
  const isCurrent = reading.revision === work.revision;
  if (failure && (!failure.status || failure.status >= 429)) readSoon(RETRY_MS);
  showCauses(form.element, causes);
  if (isCurrent) form.solutions.showOutcomes(results);
  showWording();
  showFindings(reading.problem, reference, pending);
  byId("drawn").hidden = !form.element.hidden || !isMachine(reference?.model);
  if (reference?.model)
    drawn.show(setting, [reference.model], () => ({ model: reference.model, text: reference.understood }));
  const [, tone, text] = [
    [failure, "bad", failure?.message],
    [!refused && (pending || !isCurrent), "", t("write-page.checking")],
    [causes.length, "bad", t("write-page.to-fix", { count: causes.length })],
    [isBlank(), "", t("write-page.needs-reference")],
    [true, "good", t("write-page.all-well")],
  ].find(([holds]) => holds);
  if (byId("status").textContent !== text) Object.assign(byId("status"), { className: tone, textContent: text });
}

/** A problem that the form cannot show stays in the source view, which says why. */
async function turnTo(wanted) {
  const isRead = reading.revision === work.revision || (await read());
  if (!isRead && work.typed === (wanted === "form")) return; // the other view would show older work
  const objection = work.typed ? form.objection(work.fields, reading.causes) : form.objection(work.fields, []);
  const view = objection ? "source" : wanted;
  Object.assign(byId("no-form"), { hidden: view === wanted, textContent: objection });
  for (const button of document.querySelectorAll("[data-view]")) {
    button.ariaPressed = String(button.dataset.view === view);
    byId(button.dataset.view).hidden = button.dataset.view !== view;
  }
  if (view === "form") form.fill();
  if (isRead) follow();
}

work.addEventListener("change", () => {
  refused = null;
  byId("saved")?.remove();
  readSoon(PAUSE_MS);
  show();
});
form.element.addEventListener("focusin", ({ target }) => {
  if (!target.matches("[name][lang]")) return;
  language = target.lang;
  showWording();
});
byId("variant").lastElementChild.addEventListener("click", () => {
  work.variant = (checks.findings.reference?.variant?.number ?? work.variant) + 1;
  follow();
});
byId("toml").value = work.toml;
byId("toml").addEventListener("input", ({ target }) => work.type(target.value));
for (const button of document.querySelectorAll("[data-view]"))
  button.addEventListener("click", () => turnTo(button.dataset.view));

byId("versions")?.addEventListener(
  "click",
  async ({
    target: {
      dataset: { version },
    },
  }) => {
    const isEdited = work.revision > 0 || work.wasRestored;
    if (!version || (isEdited && !(await confirmed(t("write-page.discard.ask"))))) return;
    try {
      work.replace(await api("GET", `/api/v1/courses/${course}/problems/${data.slug}/versions/${version}`));
    } catch (error) {
      return toastError(error);
    }
    await turnTo("form");
    toast(t("write-page.loaded", { number: version }));
    scrollTo(0, 0);
  },
);

if (work.wasRestored) {
  const notice = Object.assign(byId("restored"), { hidden: false });
  const isBehind = work.basedOn !== (data.version ?? 0);
  notice.firstElementChild.textContent = isBehind
    ? t("write-page.restored.behind", { number: data.version })
    : t("write-page.restored");
  notice.lastElementChild.addEventListener("click", async () => {
    if (!(await confirmed(t("write-page.discard.ask"), { action: t("write-page.discard"), danger: true }))) return;
    work.forget();
    location.reload();
  });
}
history.replaceState(null, "", location.href.replace("?saved=true", ""));
turnTo(work.typed ? "source" : "form");
