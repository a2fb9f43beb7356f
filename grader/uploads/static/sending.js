// The form that sends an archive. One list offers problems and assignments, which the API takes as two fields.
const form = document.getElementById("sending");

form?.addEventListener("api:send", ({ detail: { body } }) => {
  body.set(...form.querySelector("#target").value.split(":"));
});

// The server refuses a body that is too large before reading it, which a browser may report as a lost connection.
form?.elements.file.addEventListener("change", ({ target: input }) => {
  input.setCustomValidity(input.files[0]?.size > Number(input.dataset.most) ? input.dataset.tooLarge : "");
  if (input.files.length) input.reportValidity();
});
