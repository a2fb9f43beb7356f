// The form for writing a problem: it shows the draft's fields, and edits them.

import { el } from "/static/web/dom.js";
import { t } from "/static/web/text.js";
import { holdsValue, kindOf, showWhatApplies } from "./conditions.js";
import { EditorSlot } from "./editor-slot.js";
import { fill, set, take } from "./fields.js";
import { Parameters } from "./parameters.js";
import { Solutions } from "./solutions.js";

const MISSHAPEN = ["problem-syntax", "problem-type", "problem-choice", "problem-file", "problem-character"];

export class Form {
  element = document.getElementById("form");
  #controls = [...this.element.querySelectorAll("[name]")];
  #domainPart = document.getElementById("domain");
  #work;
  #vocabulary;
  #reference;
  #domain;
  #parameters;

  constructor(work, { course, vocabulary }) {
    [this.#work, this.#vocabulary] = [work, vocabulary];
    this.solutions = new Solutions(work, course);
    this.#parameters = new Parameters((change) => this.#edit(change), vocabulary.parameters);
    this.#reference = new EditorSlot(document.getElementById("reference"), {
      course,
      onChange: (source) => this.#edit((fields) => set(fields, "reference", { ...fields.reference, ...source })),
    });
    this.#domain = new EditorSlot(this.#domainPart.querySelector("[data-editor]"), {
      course,
      onChange: (source) =>
        this.#edit((fields) => set(fields, "domain", source.text.trim() ? { ...fields.domain, ...source } : undefined)),
    });
    for (const control of this.#controls) {
      control.dataset.own = "";
      control.addEventListener("input", () => this.#take(control));
    }
  }

  /** Why the form cannot show these fields, if it cannot. */
  objection(fields, causes) {
    if (fields && !Object.hasOwn(this.#vocabulary.answers, kindOf(fields))) return t("write-page.other-kind");
    return !fields || causes.some(({ code }) => MISSHAPEN.includes(code)) ? t("write-page.misshapen") : null;
  }

  fill() {
    const { fields } = this.#work;
    this.#fitLimits();
    for (const control of this.#controls) fill(control, fields);
    this.#parameters.fill(fields);
    this.solutions.fill();
    for (const part of this.element.querySelectorAll("[data-opens]")) part.open ||= holdsValue(part, fields);
    this.#domainPart.open ||= "domain" in fields;
    document.getElementById("varying").open ||= "parameters" in fields;
    const known = [
      "reference",
      "domain",
      "solutions",
      "parameters",
      ...this.#controls.map(({ name }) => name.split(".")[0]),
    ];
    const names = Object.keys(fields).filter((name) => !known.includes(name));
    Object.assign(document.getElementById("kept"), {
      hidden: !names.length,
      textContent: t("write-page.kept", { names }),
    });
    this.#follow();
  }

  showEditors(setting) {
    const { references, domains } = this.#vocabulary;
    const varies = "parameters" in this.#work.fields;
    this.#reference.show(setting, references[kindOf(this.#work.fields)], () => this.#work.fields.reference, varies);
    this.#domain.show(setting, domains, () => this.#work.fields.domain, varies);
    this.solutions.showEditors(setting);
  }

  #take(control) {
    this.#edit((fields) => {
      take(control, fields);
      if (control.name === "kind") this.#fitModels(fields);
    });
  }

  /** Another kind takes other models. The reference keeps its text. */
  #fitModels(fields) {
    const [answers, references] = [this.#vocabulary.answers, this.#vocabulary.references].map(
      (models) => models[kindOf(fields)],
    );
    const kept = (fields.answer ?? []).filter((model) => answers.includes(model));
    fields.answer = kept.length ? kept : [answers[0]];
    if (!references.includes(fields.reference?.model))
      fields.reference = { text: "", ...fields.reference, model: references.at(-1) };
    for (const control of this.#controls) if (control.name === "answer") fill(control, fields);
  }

  #edit(change) {
    this.#work.edit(change);
    this.#follow();
  }

  /** Where there are parameters, a limit may be a place for a value. */
  #fitLimits() {
    const { parameters, limits = {} } = this.#work.fields;
    const type = parameters || Object.values(limits).some((limit) => typeof limit === "string") ? "text" : "number";
    for (const control of this.#controls)
      if (control.dataset.as === "limit" && control.type !== type) control.type = type;
  }

  #follow() {
    const { fields } = this.#work;
    this.#fitLimits();
    showWhatApplies(this.element, fields, this.#vocabulary);
    document
      .getElementById("symbols")
      .replaceChildren(...(fields.alphabet ?? []).map((symbol) => el("code", {}, symbol)));
  }
}
