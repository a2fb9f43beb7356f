// The list of parameters in the form. Each row shows the settings that its type takes.

import { fill, isTable, set, take } from "./fields.js";

const USUAL = {
  number: { min: 2, max: 5 },
  choice: { options: ["a", "b"] },
  word: { min: 4, max: 6 },
  words: { min: 3, max: 6 },
  dfa: { min: 3, max: 4 },
  nfa: { min: 3, max: 4 },
  regex: { min: 4, max: 6 },
  cfg: { min: 2, max: 3 },
};

export class Parameters {
  #list = document.getElementById("parameters");
  #adder = document.getElementById("add-parameter");
  #rows = [];
  #edit;
  #keys;

  /** `edit(change)` changes the problem's fields. `keys` has the settings of each type. */
  constructor(edit, keys) {
    [this.#edit, this.#keys] = [edit, keys];
    this.#adder.addEventListener("click", () => {
      const name = [..."kmnpqrstuvwxyz"].find((letter) => this.#rows.every((row) => row.name !== letter));
      this.#add(name, { type: "number", ...USUAL.number })
        .querySelector("[data-called]")
        .focus();
      this.#store();
    });
  }

  fill({ parameters = {} }) {
    this.#rows = [];
    this.#list.replaceChildren();
    for (const [name, parameter] of Object.entries(parameters)) this.#add(name, parameter);
  }

  #add(name, parameter) {
    const element = document.getElementById("parameter").content.firstElementChild.cloneNode(true);
    const row = { element, name, parameter };
    const named = Object.assign(element.querySelector("[data-called]"), { value: name });
    named.addEventListener("input", () => {
      const isTaken = this.#rows.some((other) => other !== row && other.name === named.value.trim());
      named.setCustomValidity(isTaken ? named.dataset.taken : "");
      if (!named.reportValidity()) return;
      row.name = named.value.trim();
      this.#store();
    });
    for (const control of element.querySelectorAll("[data-part]")) {
      control.addEventListener("input", () => {
        if (control.dataset.part === "type")
          this.#show(Object.assign(row, { parameter: { type: control.value, ...USUAL[control.value] } }));
        else take(control, row.parameter, control.dataset.part);
        this.#store();
      });
    }
    element.querySelector("[data-remove]").addEventListener("click", () => {
      this.#rows = this.#rows.filter((other) => other !== row);
      element.remove();
      this.#store();
      this.#adder.focus();
    });
    this.#show(row);
    this.#rows.push(row);
    this.#list.append(element);
    return element;
  }

  #show({ element, name, parameter }) {
    const hasTables = isTable(parameter.options);
    element.dataset.field = `parameters.${name}`;
    element.querySelector("[data-tables]").hidden = !hasTables;
    for (const control of element.querySelectorAll("[data-part]")) {
      const key = control.dataset.part;
      const applies = key === "type" || key in parameter || this.#keys[parameter.type]?.includes(key);
      const isHidden = !applies || (key === "options" && hasTables);
      control.closest("label").hidden = isHidden;
      if (!isHidden) fill(control, parameter, key);
    }
    for (const label of element.querySelectorAll("[data-size]"))
      label.hidden = !label.dataset.size.split(" ").includes(parameter.type);
  }

  #store() {
    for (const { element, name } of this.#rows) element.dataset.field = `parameters.${name}`;
    this.#edit((fields) =>
      set(fields, "parameters", Object.fromEntries(this.#rows.map(({ name, parameter }) => [name, parameter]))),
    );
  }
}
