// The editor's status line: how the server understood the answer, or why it could not.

import { el } from "/static/web/dom.js";
import { t } from "/static/web/text.js";
import { isMachine, nameOf } from "./models.js";
import { button, icon } from "./widgets.js";

/** Notes on slips of typing, which mean nothing for a machine that was drawn. */
const ABOUT_TYPING = ["odd-state", "convention-stated"];

/** Questions that a typist answers with quotes or one more line. For a drawing, the editor writes those. */
const ANSWERED_BY_INSISTING = ["no-rules", "ambiguous", "other-blank"];

/** Returns the grader's refusal, worded for someone who sees a diagram or a table and not its text. */
export function errorTextForDrawing({ code, text }) {
  const own = {
    "bad-start": t("workbench-page.no-start"),
    "no-accepting": t("workbench-page.no-accepting"),
    "no-rules": t("workbench-page.no-edges"),
  };
  const action = t("workbench-page.insist");
  const way = ANSWERED_BY_INSISTING.includes(code) && t("workbench-page.insist.help", { action });
  return [own[code] ?? text, way].filter(Boolean).join(" ");
}

export function placeOf({ line, column }) {
  return column ? t("workbench-page.line-column", { line, column }) : t("workbench-page.line", { line });
}

export function statusView(answer, goTo, { readOnly }) {
  const element = el("div", { class: "wb-status", role: "status" });
  let shown = null;

  const row = (tone, name, ...content) =>
    el("div", { class: `wb-said ${tone}` }, icon(name), el("div", {}, ...content));

  function said(message, tone, inText) {
    if (!inText)
      return row(tone, "alert", message.code === "no-accepting" ? errorTextForDrawing(message) : message.text);
    const place = message.line ? [button(placeOf(message), () => goTo(message), { look: "wb-place" }), " "] : [];
    return row(tone, "alert", ...place, message.text);
  }

  function refused(error, inText, isDrawing) {
    if (isDrawing && ANSWERED_BY_INSISTING.includes(error.code)) {
      const insist = button(t("workbench-page.insist"), () => answer.insist());
      return row("warn", "alert", errorTextForDrawing(error), " ", insist);
    }
    return inText ? said(error, "bad", true) : row("bad", "alert", errorTextForDrawing(error));
  }

  function understood({ model, understood: text, drawing }) {
    if (!isMachine(model)) return row("good", "check", t("workbench-page.understood"), el("pre", {}, text));
    const size = drawing && t("workbench-page.size", { states: drawing.states.length, edges: drawing.edges.length });
    return row("good", "check", [nameOf(model), size].filter(Boolean).join(" · "));
  }

  function rows(inText, isDrawing) {
    const { reading, failure, now } = answer;
    if (failure) return [row("warn", "alert", failure.status ? errorText(failure) : t("workbench-page.offline"))];
    if (!now.text.trim()) return [];
    if (now.drawn && !now.drawing.edges.length && now.drawing.start !== null && reading.error?.code !== "no-rules") {
      return [row("warn", "alert", t("workbench-page.no-edges"))];
    }
    const { error, reads_as: other } = reading;
    if (other) {
      const change = button(t("workbench-page.read-as", { model: nameOf(other) }), () =>
        answer.replace(other, { text: now.text }),
      );
      return [row("warn", "alert", t("workbench-page.other-model", { model: nameOf(now.model) }), " ", change)];
    }
    const notes = reading.notes.filter((note) => !(now.drawn && ABOUT_TYPING.includes(note.code)));
    return [
      error ? refused(error, inText, isDrawing) : understood(reading),
      ...notes.map((note) => said(note, "warn", inText)),
    ];
  }

  /** What was last said stays, faded, until the server has read the change. */
  function show(view) {
    const pending = !answer.reading && !answer.failure;
    element.setAttribute("aria-busy", String(pending));
    const [inText, isDrawing] = [
      view === "text" || !answer.now.drawn,
      !readOnly && view !== "text" && answer.now.inStep,
    ];
    const wanted = [answer.reading, answer.failure?.message, inText, isDrawing];
    if (pending || wanted.every((part, index) => part === shown?.[index])) return;
    shown = wanted;
    element.replaceChildren(...rows(inText, isDrawing));
  }

  return { element, show };
}

/** Returns the most specific text that a failed request has. */
export function errorText(error) {
  return error.problem?.causes?.map((cause) => cause.text).join(" ") || error.detail || error.message;
}
