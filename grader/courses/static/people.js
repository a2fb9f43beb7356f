// Filters the roster as one types, and downloads password links.
import { download } from "/static/web/api.js";
import { confirmed, toastError } from "/static/web/dom.js";

const plain = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();

function filter() {
  const words = plain(document.getElementById("filter").value).split(/\s+/).filter(Boolean);
  for (const person of document.querySelectorAll(".people .person")) {
    const text = plain(person.textContent);
    person.parentElement.hidden = !words.every((word) => text.includes(word));
  }
  for (const group of document.querySelectorAll("[data-group]")) {
    group.hidden = words.length > 0 && !group.querySelector("li:not([hidden])");
  }
  document.getElementById("nobody").hidden = document.querySelector("[data-group]:not([hidden])") !== null;
}

document.getElementById("filter").addEventListener("input", filter);
document.addEventListener("page:refreshed", filter);

document.addEventListener("click", async ({ target: button }) => {
  if (button.id !== "invite" || !(await confirmed(button.dataset.question, { action: button.textContent }))) return;
  download("POST", button.value).catch(toastError);
});
