// The list of solutions in the form.

import { t } from "/static/web/text.js";
import { EditorSlot } from "./editor-slot.js";
import { fill, set, take } from "./fields.js";

export class Solutions {
  #list = document.getElementById("solutions");
  #rows = [];
  #work;
  #course;

  constructor(work, course) {
    [this.#work, this.#course] = [work, course];
    document.getElementById("add-solution").addEventListener("click", () => {
      const solution = { model: work.fields.answer?.[0], text: "" };
      work.edit((fields) => set(fields, "solutions", [...(fields.solutions ?? []), solution]));
      this.#add(solution).querySelector("details").open = true;
      this.#label();
    });
  }

  fill() {
    for (const { slot } of this.#rows.splice(0)) slot.close();
    this.#list.replaceChildren();
    for (const solution of this.#work.fields.solutions ?? []) this.#add(solution);
    this.#label();
  }

  showEditors(setting) {
    const { answer = [], parameters } = this.#work.fields;
    for (const { slot, solution } of this.#rows)
      slot.show(setting, [...new Set([...answer, solution.model ?? []].flat())], () => solution, Boolean(parameters));
  }

  /** For each solution, its result if it has been graded. */
  showOutcomes(results) {
    this.#rows.forEach(({ element, solution }, index) => {
      const { verdict, checked_length: length = null } = results[index] ?? {};
      const reach =
        verdict === "correct" && length !== null ? t("write-page.holds.up-to", { length }) : t("write-page.holds");
      element.querySelector("[data-outcome]").textContent = verdict === (solution.verdict ?? "correct") ? reach : "";
    });
  }

  #add(solution) {
    const element = document.getElementById("solution").content.firstElementChild.cloneNode(true);
    const onChange = (source) => this.#work.edit(() => Object.assign(solution, source));
    const row = {
      element,
      solution,
      slot: new EditorSlot(element.querySelector("[data-editor]"), { course: this.#course, onChange }),
    };
    for (const control of element.querySelectorAll("[data-part]")) {
      fill(control, solution, control.dataset.part);
      if (control.selectedIndex < 0) control.selectedIndex = 0;
      control.addEventListener("input", () => {
        this.#work.edit(() => take(control, solution, control.dataset.part));
        this.#label();
      });
    }
    element.querySelector("[data-remove]").addEventListener("click", () => this.#remove(row));
    this.#rows.push(row);
    this.#list.append(element);
    return element;
  }

  #remove(row) {
    this.#rows = this.#rows.filter((other) => other !== row);
    this.#work.edit((fields) =>
      set(
        fields,
        "solutions",
        this.#rows.map(({ solution }) => solution),
      ),
    );
    row.slot.close();
    row.element.remove();
    this.#label();
    document.getElementById("add-solution").focus();
  }

  #label() {
    this.#rows.forEach(({ element, solution: { verdict = "correct", feedback } }, index) => {
      element.dataset.field = `solutions[${index + 1}]`;
      element.querySelector("[data-name]").textContent = t("write-page.solution", { number: index + 1 });
      element.querySelector("[data-stated]").textContent = t(`write-page.verdict.${verdict}`);
      element.querySelector("[data-feedback]").hidden = verdict !== "incorrect" && !feedback;
    });
  }
}
