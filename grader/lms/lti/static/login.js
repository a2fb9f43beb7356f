// Goes on to the LMS once the login's secret is somewhere safe. If nowhere is, it offers a new window.
import { put } from "/static/lti/storage.js";

const { url, storage, secret } = JSON.parse(document.getElementById("login").textContent);

function keepsCookies() {
  try {
    // biome-ignore lint/suspicious/noDocumentCookie: older browsers, which need this probe most, lack cookieStore.
    document.cookie = "grader-probe=1; Max-Age=10; Secure; SameSite=None; Partitioned";
    return document.cookie.includes("grader-probe=1");
  } catch {
    return false;
  }
}

if (keepsCookies() || (storage && (await put(storage, secret)))) {
  location.replace(url);
} else {
  document.getElementById("waiting").hidden = true;
  document.getElementById("new-window").hidden = false;
}
