// The preview: the statement as students will see it, and what the grader makes of the reference.

import { el } from "/static/web/dom.js";
import { nameOf } from "/static/web/editor/models.js";
import { t } from "/static/web/text.js";
import { get } from "./fields.js";

const TESTED_ONLY = ["halts", "unambiguous", "linear-bounded"];

const part = (heading, ...children) => el("div", {}, el("h3", {}, heading), children);
const word = (text) => text || "ε";

function words(heading, listed) {
  const chips = listed.map((text) => el("code", {}, word(text)));
  return part(
    heading,
    chips.length ? el("div", { class: "words" }, chips) : el("p", { class: "muted" }, t("write-page.no-words")),
  );
}

/** Shows the statement in the language `wanted`, or else in the other. The server has sanitised `html`. */
export function showStatement(fields, html, wanted) {
  const lang = [wanted, "en", "es"].find((code) => html[code] || get(fields, `title.${code}`));
  const title = get(fields, `title.${lang}`);
  const statement = el("div", { class: "prose", lang });
  statement.innerHTML = html[lang] ?? "";
  const shown = lang ? [part(t(`write-page.in.${lang}`), title && el("h4", { lang }, String(title)), statement)] : [];
  document.getElementById("statement").replaceChildren(...shown);
}

export function showVariant(fields, variant) {
  const line = Object.assign(document.getElementById("variant"), { hidden: !fields?.parameters });
  if (!variant) return;
  const values = Object.entries(variant.values).filter(([, value]) => String(value).length < 30);
  const chips = values.map(([name, value]) => el("code", {}, `${name} = ${value}`));
  line.firstElementChild.replaceChildren(
    el("strong", {}, t("write-page.variant", { number: String(variant.number) })),
    ...chips,
  );
}

/** Shows what the grader found in the reference. The last findings stay, greyed, while new ones are pending. */
export function showFindings(fields, reference, pending) {
  const findings = document.getElementById("findings");
  findings.ariaBusy = pending && !reference ? "true" : null;
  if (findings.ariaBusy && findings.children.length) return;
  if (!reference?.understood) return findings.replaceChildren(el("p", { class: "muted" }, t("write-page.no-findings")));
  const { model, understood, notes, methods, members, outputs, others } = reference;
  const told = notes.map(({ text }) => el("p", { class: "notice warn" }, text));
  if (!model) return findings.replaceChildren(part(t("write-page.computed"), el("pre", {}, understood), told));
  const byMethod = Map.groupBy(Object.keys(methods), (name) => methods[name]);
  const checking = [...byMethod].map(([method, models]) =>
    el("p", {}, el("strong", {}, `${models.map(nameOf).join(", ")}: `), t(`write-page.method.${method}`)),
  );
  const samples =
    fields.kind === "function"
      ? [
          words(
            t("write-page.pairs"),
            members.map((input, index) => `${word(input)} → ${word(outputs[index])}`),
          ),
        ]
      : [words(t("write-page.members"), members), words(t("write-page.others"), others)];
  findings.replaceChildren(
    part(t("write-page.understood", { model: nameOf(model) }), el("pre", {}, understood), told),
    ...samples,
    part(
      t("write-page.methods"),
      checking,
      fields.require?.some((name) => TESTED_ONLY.includes(name)) && el("p", {}, t("write-page.method.requirement")),
    ),
  );
}
