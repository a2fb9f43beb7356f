// Previews a roster, then imports the very bytes that were previewed.
import { el } from "/static/web/dom.js";
import { send } from "/static/web/forms.js";
import { t } from "/static/web/text.js";

// Rows that need a look come first.
const TONES = { refused: "bad", unconfirmed: "warn", repeated: "", created: "good", added: "good", member: "" };
const OUTCOMES = Object.keys(TONES);

const [source, preview, pasted, button] = ["source", "preview", "pasted", "import"].map((id) => document.getElementById(id));
const chooser = source.elements.file;
let previewed;
let certain = 0;

source.addEventListener("submit", async (event) => {
  event.preventDefault();
  preview.hidden = true;
  const bytes = (await chooser.files[0]?.arrayBuffer()) ?? pasted.value;
  previewed = new FormData();
  previewed.set("file", new Blob([bytes]), "roster.csv");
  previewed.set("domain", source.elements.domain.value);
  send(source, previewed);
});
chooser.addEventListener("change", () => {
  pasted.value = "";
  if (chooser.files.length) source.requestSubmit();
});
pasted.addEventListener("input", () => (chooser.value = ""));
source.addEventListener("api:done", ({ detail }) => show(detail));

preview.addEventListener("change", count);
preview.addEventListener("api:send", ({ detail }) => {
  previewed.set("vouch", vouched().join(" "));
  detail.body = previewed;
});

function show({ notes, rows }) {
  const groups = OUTCOMES.map((outcome) => rows.filter((row) => row.outcome === outcome)).filter((group) => group.length);
  const tally = groups.map((group) => badge(group[0].outcome, `: ${group.length}`));
  document.getElementById("tally").replaceChildren(...tally);
  document.getElementById("notes").textContent = notes.join(" ");
  preview.querySelector("tbody").replaceChildren(...groups.flat().map(line));
  certain = rows.filter((row) => TONES[row.outcome] === "good").length;
  count();
  preview.hidden = false;
  preview.querySelector("h2").focus();
}

function line(row) {
  const box = el("input", { type: "checkbox", value: row.email });
  return el(
    "tr",
    {},
    el("td", { class: "numeric muted" }, row.line),
    el("td", {}, row.name),
    el("td", {}, row.email),
    el("td", {}, t(`web-page.role.${row.role}`)),
    el(
      "td",
      {},
      badge(row.outcome),
      row.text && el("p", { class: "help" }, row.text),
      row.outcome === "unconfirmed" && el("label", { class: "check" }, box, t("accounts-page.checked")),
    ),
  );
}

function badge(outcome, ...more) {
  return el("span", { class: `badge ${TONES[outcome]}` }, t(`courses-page.roster.${outcome}`), more);
}

function vouched() {
  return [...preview.querySelectorAll("input:checked")].map((box) => box.value);
}

function count() {
  const total = certain + vouched().length;
  button.textContent = t("courses-page.roster.add", { count: total });
  button.disabled = total === 0;
}
