// Previews a roster, then imports the very bytes that were previewed.
import { byId, el } from "/static/web/dom.js";
import { send } from "/static/web/forms.js";
import { t } from "/static/web/text.js";

// Rows that need a look come first.
const TONES = { refused: "bad", unconfirmed: "warn", repeated: "", created: "good", added: "good", member: "" };
const OUTCOMES = Object.keys(TONES);
const ENCODINGS = { "utf-8": "UTF-8", cp1252: "Windows-1252", "mac-roman": "Mac Roman", cp850: "DOS 850" };
const NAME_PARTS = 4;

const [source, preview, pasted, button] = ["source", "preview", "pasted", "import"].map(byId);
const [reading, choices] = ["reading", "choices"].map(byId);
const chooser = source.elements.file;
let previewed;
let certain = 0;

source.addEventListener("submit", async (event) => {
  event.preventDefault();
  preview.hidden = true;
  reading.open = false;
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

// A choice reads the file again. Until its preview is here, nothing can be imported, and no other choice made.
choices.addEventListener("change", async ({ target }) => {
  const selects = [...choices.querySelectorAll("select")];
  if (target.dataset.field === "sheet") for (const field of ["address_column", "name_columns"]) previewed.delete(field);
  previewed.delete(target.dataset.field);
  for (const { dataset, value } of selects)
    if (value && dataset.field === target.dataset.field) previewed.append(dataset.field, value);
  previewed.set("domain", source.elements.domain.value);
  preview.querySelector("tbody").replaceChildren();
  for (const id of ["tally", "notes"]) byId(id).replaceChildren();
  certain = 0;
  for (const select of selects) select.disabled = true;
  await send(source, previewed);
  for (const select of selects) select.disabled = false;
  if (!target.isConnected) byId(target.id)?.focus();
});

preview.addEventListener("change", count);
preview.addEventListener("api:send", ({ detail }) => {
  previewed.set("vouch", vouched().join(" "));
  detail.body = previewed;
});

function show({ notes, rows, reading: how }) {
  const groups = OUTCOMES.map((outcome) => rows.filter((row) => row.outcome === outcome)).filter(
    (group) => group.length,
  );
  const tally = groups.map((group) => badge(group[0].outcome, `: ${group.length}`));
  byId("tally").replaceChildren(...tally);
  byId("notes").textContent = notes.join(" ");
  preview.querySelector("tbody").replaceChildren(...groups.flat().map(line));
  certain = rows.filter((row) => TONES[row.outcome] === "good").length;
  count();
  showChoices(how);
  const isNew = preview.hidden;
  preview.hidden = false;
  if (isNew) preview.querySelector("h2").focus();
}

function showChoices({ encoding, sheets, sheet, headings, address_column, name_columns }) {
  const numbered = (names) => names.map((name, index) => [index + 1, name]);
  const columns = numbered(headings);
  const fields = [];
  const add = (field, label, options, chosen) => {
    const id = `choice-${fields.length}`;
    const offered = options.map(([value, text]) => new Option(text, value, false, value === chosen));
    fields.push(
      el(
        "div",
        { class: "field" },
        el("label", { for: id }, label),
        el("select", { id, "data-field": field }, offered),
      ),
    );
  };
  if (sheets.length > 1) add("sheet", t("roster-page.sheet"), numbered(sheets), sheet);
  if (chooser.files.length && encoding in ENCODINGS)
    add("encoding", t("roster-page.encoding"), Object.entries(ENCODINGS), encoding);
  if (columns.length) {
    const unchosen = address_column ? [] : [["", t("roster-page.choose")]];
    add("address_column", t("roster-page.address"), [...unchosen, ...columns], address_column);
    for (let part = 0; part < Math.max(NAME_PARTS, name_columns.length); part++) {
      add(
        "name_columns",
        t("roster-page.name", { number: part + 1 }),
        [["", t("roster-page.none")], ...columns],
        name_columns[part],
      );
    }
  }
  choices.replaceChildren(...fields);
  reading.hidden = !fields.length;
  reading.open ||= columns.length > 0 && !address_column;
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
