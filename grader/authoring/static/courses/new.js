// Suggests a new course's short name from its title, and its time zone from the browser's.
const {
  title,
  slug,
  time_zone: zone,
  from_bank: fromBank,
  first_due: firstDue,
} = document.querySelector("main form").elements;
let isSuggested = !slug.value;

slug.addEventListener("input", () => (isSuggested = !slug.value));
title.addEventListener("input", () => {
  const words =
    title.value
      .normalize("NFD")
      .replace(/\p{M}/gu, "")
      .toLowerCase()
      .match(/[a-z0-9]+/g) ?? [];
  if (isSuggested) slug.value = words.join("-").slice(0, slug.maxLength);
});

const own = Intl.DateTimeFormat().resolvedOptions().timeZone;
if ([...zone.options].some((option) => option.value === own)) zone.value = own;

const showOutline = () => (document.getElementById("outline").hidden = firstDue.disabled = !fromBank.checked);
fromBank.addEventListener("change", showOutline);
addEventListener("pageshow", showOutline);
