// People type a score as a percentage, in an input with data-percent. The API takes a share from 0 to 1.
document.addEventListener("api:send", ({ target: form, detail: { body } }) => {
  for (const input of form.querySelectorAll("[data-percent]")) {
    body[input.name] = Number((input.valueAsNumber / 100).toFixed(6));
  }
});
