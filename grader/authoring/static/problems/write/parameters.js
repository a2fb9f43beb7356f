// The list of parameters in the form. Each row shows the settings that its type takes.

import { fill, isTable, set, take } from "./fields.js";

export class Parameters {
  #list = document.getElementById("parameters");
  #adder = document.getElementById("add-parameter");
  #rows = [];
  #edit;
  #types;

  /** `edit(change)` changes the problem's fields. `types` has the `settings`, `measure` and `usual` size of each type. */
  constructor(edit, types) {
    [this.#edit, this.#types] = [edit, types];
    this.#adder.addEventListener("click", () => {
      const name = [..."kmnpqrstuvwxyz"].find((letter) => this.#rows.every((row) => row.name !== letter));
      this.#add(name, this.#suggested("number")).querySelector("[data-called]").focus();
      this.#store();
    });
  }

  fill({ parameters = {} }) {
    this.#rows = [];
    this.#list.replaceChildren();
    for (const [name, parameter] of Object.entries(parameters)) this.#add(name, parameter);
  }

  /** Returns a new parameter of this type, with values to start from. */
  #suggested(type) {
    const { usual } = this.#types[type];
    return usual ? { type, min: usual[0], max: usual[1] } : { type, options: ["a", "b"] };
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
          this.#show(Object.assign(row, { parameter: this.#suggested(control.value) }));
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
      const applies = key === "type" || key in parameter || this.#types[parameter.type]?.settings.includes(key);
      const isHidden = !applies || (key === "options" && hasTables);
      control.closest("label").hidden = isHidden;
      if (!isHidden) fill(control, parameter, key);
    }
    for (const label of element.querySelectorAll("[data-size]"))
      label.hidden = label.dataset.size !== this.#types[parameter.type]?.measure;
  }

  #store() {
    for (const { element, name } of this.#rows) element.dataset.field = `parameters.${name}`;
    this.#edit((fields) =>
      set(fields, "parameters", Object.fromEntries(this.#rows.map(({ name, parameter }) => [name, parameter]))),
    );
  }
}
