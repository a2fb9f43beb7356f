// Opens a picked or dropped file in the editor, and downloads the answer as a file.

import { el, saveFile, toast } from "/static/web/dom.js";
import { t } from "/static/web/text.js";
import { infoOf, isMachine } from "./models.js";
import { errorText } from "./status.js";
import { button, icon } from "./widgets.js";

const MAX_BYTES = 1_000_000;
const MARGIN = 80;

/** Returns the button that picks a file. One may also be dropped anywhere on `zone`. */
export function openButton(answer, zone, report) {
  async function open(file) {
    if (!file) return;
    try {
      const error =
        file.size > MAX_BYTES
          ? { text: t("workbench-page.file-too-large") }
          : await answer.open(await file.arrayBuffer());
      if (error) report(`${file.name}: ${error.text}`);
      else toast(t("workbench-page.opened", { name: file.name }));
    } catch (error) {
      report(`${file.name}: ${errorText(error)}`);
    }
  }

  const picker = el("input", { type: "file", hidden: "" });
  picker.addEventListener("change", async (event) => {
    event.stopPropagation();
    await open(picker.files[0]);
    picker.value = "";
  });
  for (const type of ["dragover", "dragleave", "drop"]) {
    zone.addEventListener(type, (event) => {
      if (!event.dataTransfer.types.includes("Files")) return;
      event.preventDefault();
      zone.classList.toggle("dropping", type === "dragover");
      if (type === "drop") open(event.dataTransfer.files[0]);
    });
  }
  return el(
    "span",
    {},
    button(t("workbench-page.open"), () => picker.click(), { icon: "open", bare: true }),
    picker,
  );
}

export function downloadMenu(answer, name, report) {
  const label = t("workbench-page.download");
  const summary = el(
    "summary",
    { class: "button small quiet wb-bare", "aria-label": label, title: label },
    icon("download"),
  );
  const choices = el("div", { class: "menu-items" });
  const menu = el("details", { class: "menu" }, summary, choices);

  async function download(format) {
    menu.open = false;
    summary.focus();
    if (!answer.now.text.trim()) return report(t("workbench-page.nothing-yet"));
    // The text is saved as it is, comments and mistakes included, and needs no network.
    const own = { filename: `${name}.txt`, content: `${answer.portable}\n` };
    try {
      const { filename, content } =
        format === "text" ? own : await answer.service.export(answer.now, format, positionsOf(answer.now));
      saveFile(filename, new Blob([content]));
    } catch (error) {
      report(errorText(error));
    }
  }

  summary.addEventListener("click", () => {
    const { model } = answer.now;

    const formats = [...(infoOf(model).has_jflap ? ["jff"] : []), "text", ...(isMachine(model) ? ["dot", "tikz"] : [])];
    choices.replaceChildren(
      ...formats.map((each) =>
        el("button", { type: "button", onclick: () => download(each) }, t(`workbench-page.format.${each}`)),
      ),
    );
  });
  return menu;
}

/** Returns the states' positions, shifted clear of the top left corner, where JFLAP's canvas ends. */
function positionsOf({ drawing: { states }, inStep }) {
  const shift = (axis) => Math.max(0, MARGIN - Math.min(...states.map((state) => state[axis])));
  const outside = states.some(({ x, y }) => x < 20 || y < 20);
  const [right, down] = outside ? [shift("x"), shift("y")] : [0, 0];
  return inStep ? Object.fromEntries(states.map(({ name, x, y }) => [name, [x + right, y + down]])) : {};
}
