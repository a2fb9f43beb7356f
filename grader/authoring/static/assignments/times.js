// Times are sent as they were typed, and the server reads them in the course's zone: the browser's own plays no part.

export function mountTimes(form) {
  // One that was not touched goes back as the moment it was, with its seconds and its side of a repeated hour.
  form.addEventListener("api:send", ({ detail: { body } }) => {
    for (const input of form.querySelectorAll("[data-moment]:enabled")) {
      if (input.value === input.defaultValue) body[input.name] = input.dataset.moment;
    }
  });
  form.addEventListener("api:failed", ({ detail: { problem } }) => {
    if (problem.causes.some(({ code }) => code === "repeated-time"))
      form.querySelector("[data-repeated-hour]").hidden = false;
  });
}
