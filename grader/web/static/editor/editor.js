// The editor of an automaton, expression or grammar: its views, kept in step, and the player under them.

import { el } from "/static/web/dom.js";
import { t } from "/static/web/text.js";
import { Answer } from "./answer.js";
import { Canvas } from "./diagram/canvas.js";
import { downloadMenu, openButton } from "./files.js";
import { isMachine, nameOf } from "./models.js";
import { pendingInput } from "./pending.js";
import { playerView } from "./player/player.js";
import { editorServer } from "./server.js";
import { settingsView } from "./settings.js";
import { statusView } from "./status.js";
import { tableView } from "./table.js";
import { textView } from "./textbox.js";
import { button, labelled, moveFocusByArrow, newId, setOptions } from "./widgets.js";

const USUAL = { blank: "_", pda_start_stack: "", pda_end_marker: "", tm_accept: "state" };

/**
 * Puts an editor in `element`, and returns it.
 * Options: `course`, `alphabet`, `models`; `slug`, or else for staff `dialect` and `conventions`; and optionally
 * `text`, `model`, `readOnly`, `maxTapes`, and `onChange(editor)`, called when the text or the model changes.
 * Call `settle()` before using the editor's text: it is false if something on the screen is not in that text.
 */
export function mountEditor(element, options) {
  const { alphabet, models, maxTapes, readOnly = false, onChange } = options;
  const answer = new Answer(editorServer(options), {
    alphabet,
    models,
    maxTapes,
    conventions: { ...USUAL, ...options.conventions },
  });
  const canvas = new Canvas(answer, { readOnly });
  const views = { diagram: canvas, table: tableView(answer, { readOnly }), text: textView(answer, { readOnly }) };
  const goTo = (place) => {
    turnTo("text");
    views.text.goTo(place);
  };
  const status = statusView(answer, goTo, { readOnly });
  const settings = settingsView(answer);
  const player = playerView(answer, canvas, () => turnTo("diagram"));
  const alert = el("p", { class: "notice bad wb-alert", role: "alert", hidden: "" });
  const report = (text) => Object.assign(alert, { textContent: text, hidden: !text });
  const panel = el("div", { class: "wb-panel", id: newId(), tabindex: "-1" });
  const root = el("div", { class: "wb-editor" });
  const pending = pendingInput(root, canvas);
  let chosen = "diagram";

  const tabs = Object.keys(views).map((name) => {
    const tab = el(
      "button",
      { type: "button", role: "tab", id: newId(), "aria-controls": panel.id },
      t(`workbench-page.view.${name}`),
    );
    tab.addEventListener("click", () => turnTo(name));
    return tab;
  });
  const tabList = el("div", { class: "wb-tabs", role: "tablist", "aria-label": t("workbench-page.views") }, ...tabs);
  tabList.addEventListener("keydown", (event) => moveFocusByArrow(event, tabs)?.click());
  const heading = el("strong", { class: "wb-model" });
  const choice = setOptions(
    el("select"),
    models.map((model) => [model, nameOf(model)]),
  );
  choice.addEventListener("change", () => {
    const model = choice.value;
    if (pending.settle()) answer.choose(model);
    else show();
  });
  const hasChoice = models.length > 1 && !readOnly;
  const undo = button(t("workbench-page.undo"), () => answer.undo(), { icon: "undo", bare: true, key: "Ctrl+Z" });
  const redo = button(t("workbench-page.redo"), () => answer.redo(), { icon: "redo", bare: true, key: "Ctrl+Y" });
  const actions = [
    ...(readOnly ? [] : [undo, redo, openButton(answer, root, report)]),
    downloadMenu(answer, options.slug ?? "answer", report),
  ];
  const staleText = el("p");
  const keep = button(t("workbench-page.keep-drawing"), () => answer.draw(answer.now.drawing));
  const stale = el(
    "div",
    { class: "wb-stale" },
    staleText,
    el(
      "div",
      { class: "wb-row" },
      button(t("workbench-page.to-text"), () => turnTo("text")),
      keep,
    ),
  );

  function turnTo(name) {
    if (name !== chosen && !pending.settle()) return;
    chosen = name;
    show();
  }

  function show() {
    const { model, inStep, drawing } = answer.now;
    const view = isMachine(model) ? chosen : "text";
    const focused = panel.contains(document.activeElement) ? document.activeElement : null;
    Object.entries(views).forEach(([name, each], index) => {
      each.element.hidden = name !== view;
      each.element.inert = name !== "text" && !inStep;
      tabs[index].setAttribute("aria-selected", String(name === view));
      tabs[index].tabIndex = name === view ? 0 : -1;
      if (name === view) panel.setAttribute("aria-labelledby", isMachine(model) ? tabs[index].id : "");
    });
    panel.setAttribute("role", isMachine(model) ? "tabpanel" : "group");
    tabList.hidden = !isMachine(model);
    heading.textContent = nameOf(model);
    choice.value = model;
    undo.setAttribute("aria-disabled", String(!answer.canUndo));
    redo.setAttribute("aria-disabled", String(!answer.canRedo));
    stale.hidden = view === "text" || inStep || !(answer.reading || answer.failure);
    staleText.textContent = answer.reading?.understood
      ? t("workbench-page.too-large")
      : t("workbench-page.out-of-step");
    keep.hidden = readOnly || !drawing.states.length;
    views[view].show?.();
    settings.show(view);
    status.show(view);
    pending.show();
    // The keys go on working when what had the focus is put out of reach.
    if (focused && (!focused.isConnected || focused.closest("[inert], [hidden]"))) panel.focus({ preventScroll: true });
  }

  root.addEventListener("keydown", (event) => {
    const key = (event.ctrlKey || event.metaKey) && !event.altKey && event.key.toLowerCase();
    if (readOnly || !["z", "y"].includes(key) || event.target.matches("input:not([type=checkbox])")) return;
    event.preventDefault();
    if (key === "y" || event.shiftKey) answer.redo();
    else answer.undo();
  });
  // The editor may stand in a page's own form, which its fields are no part of.
  root.addEventListener("submit", (event) => event.stopPropagation());
  root.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || !event.target.matches("input") || root.contains(event.target.form)) return;
    if (!event.defaultPrevented) event.target.dispatchEvent(new Event("change"));
    event.preventDefault();
  });

  settings.element.disabled = readOnly;
  panel.append(...Object.values(views).map((view) => view.element), stale);
  const what = hasChoice ? labelled(t("workbench-page.answer-with"), choice) : heading;
  const bar = el("div", { class: "wb-bar" }, what, tabList, el("div", { class: "wb-actions" }, ...actions));
  root.append(bar, alert, settings.element, panel, pending.element, status.element, player.element);
  element.replaceChildren(root);

  const editor = {
    answer,
    get text() {
      return answer.now.text;
    },
    get model() {
      return answer.now.model;
    },
    setText: (text, model) => answer.replace(models.includes(model) ? model : answer.now.model, { text }),
    play: player.play,
    get showsText() {
      return !views.text.element.hidden;
    },
    settle: pending.settle,
    get isSettled() {
      return pending.isSettled();
    },
    destroy() {
      answer.close();
      pending.close();
      root.remove();
    },
  };
  const model = models.includes(options.model) ? options.model : models[0];
  answer.restore({ ...answer.now, model, text: options.text ?? "", inStep: !options.text?.trim() });
  answer.watch((now, before) => {
    const isNew = now.text !== before.text || now.model !== before.model;
    if (isNew) report("");
    // With nothing that can be drawn, an empty canvas would only hide the answer.
    if (answer.reading && !now.inStep && !now.drawing.states.length) chosen = "text";
    show();
    if (isNew) onChange?.(editor);
  });
  return editor;
}
