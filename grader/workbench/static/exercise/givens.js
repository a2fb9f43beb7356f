// Adds the server's reading of an exercise to its page: the prompt, and each given as it was understood.

import { bulletList, el } from "/static/web/dom.js";
import { Answer } from "/static/web/editor/answer.js";
import { Canvas } from "/static/web/editor/diagram/canvas.js";
import { t } from "/static/web/text.js";

export function showGivens({ prompt, given }, { alphabet, conventions }) {
  document.getElementById("prompt").textContent = prompt;
  for (const { name, value } of given.filter(({ type }) => type === "described")) {
    const written = document.querySelector(`[data-given="${name}"] pre`);
    written.textContent = value.text;
    if (value.conventions.length) {
      written.after(bulletList(value.conventions, { class: "problem-rules muted" }));
    }
    if (value.drawing) draw(written, value, { alphabet, conventions, models: [value.model] });
  }
}

/** The machine is held as an answer that was read already, and that nobody can change. */
function draw(written, { model, text, drawing }, setting) {
  const machine = new Answer({ read: async () => ({ drawing, conventions: setting.conventions }) }, setting);
  const canvas = new Canvas(machine, { readOnly: true });
  const asText = el("details", {}, el("summary", { class: "muted" }, t("exercise-page.as-text")));
  written.replaceWith(
    el("div", { class: "exercise-diagram" }, el("div", { class: "wb-editor" }, canvas.element), asText),
  );
  asText.append(written);
  machine.replace(model, { text, drawing, inStep: true });
  canvas.viewport.fit();
}
