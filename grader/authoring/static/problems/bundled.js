// Shows the reference and the solutions of a bundled problem in read-only editors.

import { mountEditor } from "/static/web/editor/editor.js";

const { course, fields } = JSON.parse(document.getElementById("data").textContent);
const { alphabet, dialect, conventions } = fields;

function show(element, { model = fields.answer[0], text }) {
  mountEditor(element, { course, alphabet, dialect, conventions, models: [model], text, readOnly: true });
}

show(document.getElementById("reference"), fields.reference);
for (const details of document.querySelectorAll("[data-solution]")) {
  const solution = fields.solutions[details.dataset.solution];
  details.addEventListener("toggle", () => show(details.querySelector("[data-editor]"), solution), { once: true });
}
