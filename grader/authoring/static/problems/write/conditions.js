// Which parts of the form apply to a problem. A part that holds a value always shows, so that it can be cleared.

import { fill, get } from "./fields.js";

export const kindOf = (fields) => fields.kind ?? "language";

const CONDITIONS = {
  kind: (fields, _, [kind]) => kindOf(fields) === kind,
  partial: (fields) => fields.partial,
  varies: (fields) => fields.parameters,
  answer: (fields, { answers }, [model]) => answers[kindOf(fields)].includes(model),
  requirement: ({ answer = [] }, { requirements }, [name]) =>
    answer.length > 0 && answer.every((model) => requirements[name].includes(model)),
  limit: ({ answer = [] }, { limits }, [name]) => answer.some((model) => limits[name].includes(model)),
  uses: ({ answer = [] }, _, models) => answer.some((model) => models.includes(model)),
  convention: (fields, { conventions }, [name]) => {
    const { answer = [], require = [], limits = {}, reference, domain } = fields;
    const used = [...answer, reference?.model, domain?.model];
    const has = (trait) => [kindOf(fields), ...require, ...Object.keys(limits)].includes(trait);
    return conventions[name].when.some(
      ({ models, needs, unless }) =>
        models.some((model) => used.includes(model)) && (!needs.length || needs.some(has)) && !unless.some(has),
    );
  },
};

export function holdsValue(part, fields) {
  const holds = (control) => (control.type === "checkbox" ? control.checked : get(fields, control.name) !== undefined);
  return [...part.querySelectorAll("[name][data-own]")].some(holds);
}

export function showWhatApplies(form, fields, vocabulary) {
  for (const part of form.querySelectorAll("[data-if]")) {
    const [name, ...words] = part.dataset.if.split(" ");
    part.hidden =
      !CONDITIONS[name](fields, vocabulary, words) &&
      !holdsValue(part, fields) &&
      !part.contains(document.activeElement);
  }
  const preset = vocabulary.presets[fields.dialect ?? vocabulary.dialect] ?? vocabulary.presets.default;
  for (const control of form.querySelectorAll("[name^='conventions.']")) {
    const usual = preset[control.name.split(".")[1]];
    if (control.type !== "radio") control.placeholder = usual || "ε";
    else {
      control.toggleAttribute("data-usual", control.value === usual);
      fill(control, fields);
    }
  }
}
