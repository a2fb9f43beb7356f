// Derivation trees that the student grows: pick a variable, then one of its rules. The text is a node a line.

import { el } from "/static/web/dom.js";
import { laidOut } from "/static/web/editor/player/tree.js";
import { button, newId, svg } from "/static/web/editor/widgets.js";
import { t } from "/static/web/text.js";

const INDENT = "  ";
const MARGIN = 6;

const bare = (symbol) => symbol.replace(/^(['"])(.+)\1$/, "$2");
const preorder = (node) => [node, ...node.children.flatMap(preorder)];

/** A node is also the control that a result marks. */
function grown(value, parent = null) {
  const marked = el("button", { type: "button", class: "tree-node" }, bare(value));
  return { value, parent, depth: parent ? parent.depth + 1 : 0, children: [], marked };
}

class Tree {
  constructor(form, title, helpId) {
    this.form = form;
    this.rules = el("div", { class: "tree-rules", role: "group", "aria-label": t("tree-page.rules") });
    this.canvas = el("div", { class: "tree-canvas", "aria-describedby": helpId, role: "group", "aria-label": title });
    this.leaves = el("p", { class: "tree-leaves", "aria-live": "polite" });
    const heading = form.trees > 1 && el("strong", {}, title);
    const scroller = el("div", { class: "tree-scroller" }, this.canvas);
    this.prune = button(t("tree-page.prune"), () => this.grow([]), { icon: "remove", key: t("tree-page.delete") });
    const foot = el("div", { class: "row spread" }, this.leaves, this.prune);
    this.element = el("div", { class: "tree-sheet" }, heading, this.rules, scroller, foot);
    this.canvas.addEventListener("click", ({ target }) => this.pick(this.nodes.find((one) => one.marked === target)));
    this.canvas.addEventListener("keydown", (event) => this.press(event));
    this.plant(grown(form.root));
  }

  get nodes() {
    return preorder(this.root);
  }

  rightSides(node) {
    return Object.hasOwn(this.form.rules, node.value) ? this.form.rules[node.value] : null;
  }

  isOpen(node) {
    return Boolean(this.rightSides(node)) && !node.children.length;
  }

  plant(root) {
    this.root = root;
    this.draw();
    this.select(this.nodes.find((node) => this.isOpen(node)) ?? root);
  }

  /** Gives the selected variable these children, and moves on to the next that has none. */
  grow(symbols) {
    const node = this.selected;
    node.children = symbols.map((symbol) => grown(symbol, node));
    const [nodes, at] = [this.nodes, this.nodes.indexOf(node)];
    this.draw();
    this.pick([...nodes.slice(at), ...nodes.slice(0, at)].find((one) => this.isOpen(one)) ?? node);
    this.element.dispatchEvent(new Event("input", { bubbles: true }));
  }

  pick(node) {
    if (!node || !this.rightSides(node)) return;
    this.select(node);
    node.marked.focus();
  }

  select(node) {
    this.selected = node;
    for (const one of this.nodes) {
      one.marked.tabIndex = one === node ? 0 : -1;
      one.marked.setAttribute("aria-current", one === node);
    }
    const rules = (this.rightSides(node) ?? []).map((right, index) =>
      button(this.worded(node, right), () => this.grow(right), { look: "tree-rule", key: index < 9 && index + 1 }),
    );
    this.prune.disabled = !node.children.length;
    this.rules.replaceChildren(...rules);
  }

  worded(node, right) {
    return `${node.value} → ${right.map(bare).join(" ")}`;
  }

  press(event) {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const [node, variables] = [this.selected, this.nodes.filter((one) => this.rightSides(one))];
    const level = variables.filter((one) => one.depth === node.depth);
    const right = /^[1-9]$/.test(event.key) && this.rightSides(node)?.[event.key - 1];
    const prune = () => (node.children.length ? this.grow([]) : this.pick(node.parent));
    const actions = {
      ArrowUp: () => this.pick(node.parent),
      ArrowDown: () => this.pick(variables.find((one) => one.parent === node)),
      ArrowLeft: () => this.pick(level[level.indexOf(node) - 1]),
      ArrowRight: () => this.pick(level[level.indexOf(node) + 1]),
      Enter: () => this.rules.firstChild?.focus(),
      Delete: prune,
      Backspace: prune,
    };
    const action = right ? () => this.grow(right) : actions[event.key];
    if (!action) return;
    event.preventDefault();
    action();
  }

  draw() {
    const nodes = this.nodes;
    const places = laidOut(nodes.map(({ value, parent }) => ({ label: bare(value), parent: nodes.indexOf(parent) })));
    const width = Math.max(...places.map(({ x, width }) => x + width / 2)) + MARGIN;
    const height = Math.max(...places.map(({ y }) => y)) + 16 + MARGIN;
    const branches = places
      .filter(({ above }) => above)
      .map(({ above, x, y }) => svg("line", { x1: above.x, y1: above.y + 14, x2: x, y2: y - 14 }));
    nodes.forEach((node, index) => {
      const [{ marked, children }, isVariable] = [node, Boolean(this.rightSides(node))];
      const said = children.length
        ? this.worded(
            node,
            children.map(({ value }) => value),
          )
        : bare(node.value);
      const key = this.isOpen(node) ? "tree-page.open-node" : "tree-page.node";
      marked.setAttribute("aria-label", t(key, { node: said, level: node.depth + 1 }));
      marked.disabled = !isVariable;
      marked.classList.toggle("open", this.isOpen(node));
      Object.assign(marked.style, { left: `${places[index].x}px`, top: `${places[index].y}px` });
    });
    const lines = svg("svg", { class: "wb-tree", width, height, "aria-hidden": "true" }, ...branches);
    this.canvas.replaceChildren(lines, ...nodes.map(({ marked }) => marked));
    const leaves = nodes.filter(({ children, value }) => !children.length && value !== this.form.empty);
    const spelled = leaves.map(({ value }) => bare(value)).join(" ") || this.form.empty;
    this.leaves.replaceChildren(el("span", { class: "muted" }, t("tree-page.leaves")), " ", el("code", {}, spelled));
  }
}

/** The trees of an indented text, as far as their roots are the start and their symbols the grammar's. */
function rootsOf(text, { root, rules }) {
  const known = new Set([root, ...Object.values(rules).flat(2)]);
  const [roots, path] = [[], []];
  for (const line of text.split("\n")) {
    const [value, depth] = [line.trim(), line.search(/\S/) / INDENT.length];
    const parent = path[depth - 1];
    if (!(parent ? known.has(value) : !depth && value === root)) break;
    path.length = depth;
    path.push(grown(value, parent));
    (parent?.children ?? roots).push(path[depth]);
  }
  return roots;
}

export function tree(form) {
  const keys = el("span", {}, t("tree-page.keys"));
  const help = el("p", { class: "help tree-help", id: newId() }, t("tree-page.help"), " ", keys);
  const title = (number) => (form.trees > 1 ? t("tree-page.numbered", { number }) : t("workbench-page.tree"));
  const trees = Array.from({ length: form.trees }, (_, index) => new Tree(form, title(index + 1), help.id));
  const line = (node, index) => [INDENT.repeat(node.depth), Object.assign(node, { place: { node: index + 1 } })];
  const lines = () => trees.flatMap((one) => one.nodes).map(line);
  return {
    element: el(
      "div",
      { class: "stack" },
      help,
      el(
        "div",
        { class: "tree-sheets" },
        trees.map((one) => one.element),
      ),
    ),
    lines,
    load(text) {
      const roots = rootsOf(text, form);
      for (const [index, one] of trees.entries()) one.plant(roots[index] ?? grown(form.root));
    },
  };
}
