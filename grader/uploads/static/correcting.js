// Corrects which problem an upload's files answer: all those of one name, or one file and its student.
const names = document.getElementById("names");
const dialog = document.getElementById("correction");
const correction = dialog.querySelector("form");
const lists = [...(names?.querySelectorAll("select") ?? [])];
let opened;

// Only what was changed is sent, so that a page left open cannot undo a colleague's choices.
const changed = () => lists.filter((list) => list.value && list.value !== list.dataset.now);
const allowSending = () => (document.getElementById("match").disabled = !changed().length);

names?.addEventListener("input", allowSending);
names?.addEventListener("api:send", ({ detail }) => {
  detail.body = {
    names: Object.fromEntries(changed().map(({ dataset, value }) => [dataset.name, value === "-" ? null : value])),
  };
});
document.getElementById("suggest")?.addEventListener("click", () => {
  for (const list of lists) list.value ||= list.dataset.suggestion;
  names.dispatchEvent(new Event("input", { bubbles: true }));
});

document.addEventListener("click", ({ target }) => {
  if (!target.dataset.corrects) return;
  opened = target.dataset;
  correction.dataset.api = `PATCH ${opened.corrects}`;
  dialog.querySelector("h2").textContent = opened.path;
  for (const field of ["student", "problem"]) correction.elements[field].value = opened[field];
  dialog.showModal();
});
correction.addEventListener("api:send", ({ detail: { body } }) => {
  for (const field of ["student", "problem"]) if ((body[field] ?? "") === opened[field]) delete body[field];
});

// These forms start grading, whose progress a newly loaded page follows.
document.addEventListener("api:done", ({ target }) => "reloads" in target.dataset && location.reload());
