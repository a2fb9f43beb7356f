// Repeats a launch that came without its cookie, now with the secret from the platform's storage.
import { get } from "/static/lti/storage.js";

const form = document.forms[0];
form.elements.stored.value = (await get(JSON.parse(document.getElementById("storage").textContent))) || "none";
form.submit();
