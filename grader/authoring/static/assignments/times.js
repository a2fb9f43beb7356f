// Sends a form's times as they were typed. The server reads them in the course's zone, not in the browser's.

export function mountTimes(form) {
  // An unchanged time is sent as the exact moment, which keeps its seconds and is unambiguous when clocks go back.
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
