// A derivation tree, grown as far as the leftmost derivation has got.

import { t } from "/static/web/text.js";
import { svg } from "../widgets.js";

export const MAX_NODES = 600;
const LEVEL = 46;

/** Draws the tree after `rewritten` steps. `nodes` are in preorder, which is the order of rewriting. */
export function treeOf(nodes, rewritten) {
  const placed = laidOut(nodes);
  const shown = placed.filter((node) => !node.above || node.above.turn <= rewritten);
  const width = Math.max(...placed.map((node) => node.x + node.width / 2)) + 4;
  const height = Math.max(...placed.map((node) => node.y)) + 18;
  const isNew = (node) => node.above?.turn === rewritten;
  const branch = (node) =>
    svg("line", {
      class: isNew(node) ? "new" : "",
      x1: node.above.x,
      y1: node.above.y + 12,
      x2: node.x,
      y2: node.y - 12,
    });
  const label = (node) => {
    const classes = [node.variable ? "variable" : "terminal", isNew(node) || node.turn === rewritten ? "new" : ""];
    return svg("text", { class: classes.join(" "), x: node.x, y: node.y }, node.label);
  };
  const attributes = { class: "wb-tree", width, height, role: "img", "aria-label": t("workbench-page.tree") };
  return svg("svg", attributes, ...shown.filter((node) => node.above).map(branch), ...shown.map(label));
}

/** Lays out the nodes: leaves from left to right, and each variable over the middle of its children. */
export function laidOut(nodes) {
  const parents = new Set(nodes.map((node) => node.parent));
  const own = [];
  const all = [];
  let turn = 0;
  const add = (label, variable, above) => {
    const node = {
      label,
      variable,
      above,
      below: [],
      width: 9.5 * [...label].length + 22,
      y: above ? above.y + LEVEL : 16,
    };
    above?.below.push(node);
    all.push(node);
    return node;
  };
  nodes.forEach(({ label, variable, parent }, index) => {
    own.push(add(label, variable, own[parent]));
    if (variable) own[index].turn = ++turn;
    if (variable && !parents.has(index)) add("ε", false, own[index]);
  });
  let right = 4;
  for (const leaf of all.filter((node) => !node.below.length)) {
    for (let node = leaf.above; node?.below.length === 1; node = node.above)
      leaf.width = Math.max(leaf.width, node.width);
    leaf.x = right + leaf.width / 2;
    right += leaf.width;
  }
  for (const node of all.toReversed()) node.x ??= (node.below[0].x + node.below.at(-1).x) / 2;
  return all;
}
