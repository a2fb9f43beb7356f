// The sheet of a game: the server's turns, each followed by the control for the move that it asks for.
// The server keeps nothing, so it is sent all the moves each time, and changing a move takes back those after it.

import { api } from "/static/web/api.js";
import { el } from "/static/web/dom.js";
import { errorText } from "/static/web/editor/status.js";
import { button } from "/static/web/editor/widgets.js";
import { t } from "/static/web/text.js";
import { fieldControl } from "./controls.js";

function said({ text, parts }) {
  const part = ({ name, text, stressed }) =>
    el("span", { class: stressed ? "stressed" : "" }, el("code", {}, text), el("i", {}, name));
  const word = parts.length > 0 && el("p", { class: "game-word" }, parts.map(part));
  return el("div", { class: "game-said" }, el("strong", {}, t("exercise-page.server")), el("p", {}, text), word);
}

export function game(form, page) {
  const list = el("ol", { class: "game-turns", "aria-live": "polite" });
  const notice = el("p", { role: "status" });
  const element = el("div", { class: "stack tight" }, list, notice);
  const moves = form.moves.map(moveOf);
  const played = () => moves.filter(({ control }) => control.value);
  const written = () =>
    played()
      .map(({ name, control }) => `${name}: ${control.value}`)
      .join("\n");
  /** The turns on show, and the moves that they answer. */
  let [turns, answered] = [[], ""];

  function moveOf(move) {
    const control = fieldControl(move, { field: move.name });
    const isChoice = move.options.length > 0;
    const go = !isChoice && button(t("exercise-page.play"), () => play(true));
    const row = el("div", { class: "game-move" }, control.element, go);
    row.addEventListener("input", () => {
      const kept = turns.slice(0, turns.findIndex(({ asks }) => asks === move.name) + 1);
      for (const later of moves) if (!kept.some(({ asks }) => asks === later.name)) later.control.value = "";
      show(kept);
      answered = null;
      if (isChoice) play(false);
    });
    const plays = ({ key, target }) => key === "Enter" && target === control.marked && !move.multiline;
    row.addEventListener("keydown", (event) => plays(event) && play(true));
    return { name: move.name, multiline: move.multiline, control, row };
  }

  /** Turns that stay the same keep their elements, and so the focus. */
  function show(next, text = "", tone = "") {
    const differs = next.findIndex((turn, index) => JSON.stringify(turn) !== JSON.stringify(turns[index]));
    const same = differs < 0 ? next.length : differs;
    for (const item of [...list.children].slice(same)) item.remove();
    const rowOf = ({ asks }) => moves.find(({ name }) => name === asks)?.row;
    list.append(...next.slice(same).map((turn) => el("li", {}, said(turn), rowOf(turn))));
    Object.assign(notice, { textContent: text, className: tone });
    turns = next;
  }

  async function play(moveOn) {
    const asked = written();
    answered = asked;
    show(turns, t("exercise-page.waiting"), "muted");
    try {
      const path = `/api/v1/courses/${page.course}/problems/${page.slug}/turns?${new URLSearchParams(page.which)}`;
      const reply = await api("POST", path, { moves: asked });
      if (asked !== written()) return;
      show(reply.turns, reply.error?.text, reply.error ? "notice warn" : "");
      if (moveOn) list.lastChild.querySelector("input, textarea")?.focus();
    } catch (error) {
      show(turns, errorText(error), "notice bad");
    }
  }

  show([form.opening]);
  return {
    element,
    lines: () => played().map(({ name, control }) => [`${name}: `, control]),
    load(text) {
      const lines = text.split("\n");
      for (const { name, multiline, control } of moves) {
        const at = lines.findIndex((one) => one.startsWith(`${name}: `));
        control.value =
          at < 0
            ? ""
            : lines
                .slice(at, multiline ? undefined : at + 1)
                .join("\n")
                .slice(name.length + 2);
      }
      // A text is also loaded just to see whether it fits. That is not worth asking the server for.
      queueMicrotask(() => element.closest("[hidden]") || answered === written() || play(false));
    },
  };
}
