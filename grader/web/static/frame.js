// What every page has: the language and theme switches, menus, times on the reader's clock, and buttons with
// data-copy="ID OF AN ELEMENT" or with data-closes, which close their dialog.
import { api } from "/static/web/api.js";
import { el, toast, toastError } from "/static/web/dom.js";
import { t } from "/static/web/text.js";

const root = document.documentElement;
const systemIsDark = matchMedia("(prefers-color-scheme: dark)");
const themeSwitch = document.getElementById("theme-switch");
const languageSwitch = document.getElementById("language-switch");

const isDark = () => (root.dataset.theme ? root.dataset.theme === "dark" : systemIsDark.matches);
const showTheme = () => (themeSwitch.ariaPressed = isDark());

showTheme();
systemIsDark.addEventListener("change", showTheme);
themeSwitch.addEventListener("click", () => {
  const dark = !isDark();
  if (dark === systemIsDark.matches) delete root.dataset.theme;
  else root.dataset.theme = dark ? "dark" : "light";
  showTheme();
  api("PATCH", "/api/v1/preferences", { theme: root.dataset.theme ?? "system" }).catch(toastError);
});

languageSwitch.addEventListener("click", () => {
  api("PATCH", "/api/v1/preferences", { language: languageSwitch.lang }).then(() => {
    const address = new URL(location.href);
    address.searchParams.delete("lang");
    history.replaceState(history.state, "", address);
    location.reload();
  }, toastError);
});

document.addEventListener("click", (event) => {
  for (const menu of document.querySelectorAll("details.menu[open]")) menu.open = menu.contains(event.target);
  if (event.target.matches?.("[data-closes]")) event.target.closest("dialog").close();
  const button = event.target.closest?.("[data-copy]");
  if (button) copy(document.getElementById(button.dataset.copy), button);
});

document.addEventListener("keydown", (event) => {
  const menu = event.key === "Escape" && document.querySelector("details.menu[open]");
  if (!menu) return;
  menu.open = false;
  menu.querySelector("summary").focus();
});

async function copy(source, button) {
  try {
    await navigator.clipboard.writeText(source.value ?? source.textContent.trim());
    if (button.closest("dialog"))
      button.textContent = t("web-page.copied"); // a toast would be behind the dialog
    else toast(t("web-page.copied"));
  } catch {
    // Plain HTTP and framed pages have no clipboard.
    if (source.select) source.select();
    else getSelection().selectAllChildren(source);
    toast(t("web-page.copy-by-hand"));
  }
}

// A time that lies ahead is also given on the reader's own clock, where that differs from the one it is written in.
for (const time of document.querySelectorAll("time[datetime][title]")) {
  const moment = new Date(time.dateTime);
  const asWritten = new Date(time.dateTime.slice(0, "2000-01-01T00:00:00".length));
  if (!(moment > Date.now()) || +moment === +asWritten) continue;
  const own = moment.toLocaleString(root.lang, { weekday: "short", hour: "numeric", minute: "2-digit" });
  time.after(" ", el("span", { class: "own-time" }, t("web-page.own-time", { time: own })));
}

const tab = document.querySelector(".masthead .tabs [aria-current]");
if (tab) tab.parentElement.scrollLeft = tab.offsetLeft - (tab.parentElement.clientWidth - tab.offsetWidth) / 2;
