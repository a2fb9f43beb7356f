// Brings the page up to date without loading it again. The server's new HTML is compared with its earlier HTML, and only
// the differences are applied. So what scripts have added, what is open, and the focus all stay as they are.

/** These stand for one thing each, such as a student's answer, which the addresses of their forms tell apart. */
const ITEMS = "article, section, li, tr, details";
const LANDMARKS = "form[data-api], details[id]";

/** For each node of the server's HTML, the node that shows it. */
const shownAs = new WeakMap();
/** Nodes that the server no longer sends, and that are still shown. */
const leaving = new Set();
let served = document.cloneNode(true).documentElement;
link(served, document.documentElement, (node) => node);

/** Says whether the new page can be merged at all: it cannot if it needs other scripts, or is for another reader. */
export function fits(page) {
  const needs = (root) => [
    root.lang,
    !root.querySelector("meta[name=csrf-token]")?.content,
    ...[...root.querySelectorAll("script[src]")].map((script) => script.getAttribute("src")),
  ];
  return String(needs(page)) === String(needs(served));
}

/** `page` is the root of the new HTML. A node that it lacks is removed by the first merge for which `mustStay(node)` is false. */
export function merge(page, mustStay) {
  update(served, page);
  served = page;
  for (const node of leaving) if (!mustStay(node) && leaving.delete(node)) node.remove();
}

function link(node, twin, shown) {
  shownAs.set(node, shown(twin));
  for (
    let [child, other] = [node.firstChild, twin.firstChild];
    child;
    child = child.nextSibling, other = other.nextSibling
  )
    link(child, other, shown);
}

function update(old, fresh) {
  if (old.isEqualNode(fresh)) return link(fresh, old, (node) => shownAs.get(node));
  const live = shownAs.get(old);
  shownAs.set(fresh, live);
  if (!isElement(old)) {
    live.data = fresh.data;
    return;
  }
  if (old.localName === "noscript") return; // its content is text in a page, and elements in parsed HTML
  for (const { name } of old.attributes) if (!fresh.hasAttribute(name)) live.removeAttribute(name);
  for (const { name, value } of fresh.attributes) if (old.getAttribute(name) !== value) live.setAttribute(name, value);

  const { earlier, gone } = paired([...old.childNodes], [...fresh.childNodes]);
  for (const node of gone) leaving.add(shownAs.get(node));
  let last = null;
  let lastElement = null;
  for (const child of fresh.childNodes) {
    const isNew = !earlier.has(child);
    if (isNew) link(child, document.importNode(child, true), (node) => node);
    else update(earlier.get(child), child);
    const node = shownAs.get(child);
    if (!isNew && node.parentNode !== live) continue; // a script took it away
    // An element that is moved loses the focus, so one that is in order is left where it is.
    const isInOrder = () =>
      !isNew && isElement(node) && !(lastElement?.compareDocumentPosition(node) & Node.DOCUMENT_POSITION_PRECEDING);
    if (node !== (last ? last.nextSibling : live.firstChild) && !isInOrder())
      last ? last.after(node) : live.prepend(node);
    last = node;
    if (isElement(node)) lastElement = node;
  }
}

/** For each fresh node, the old one that it continues: one that shares a landmark with it, or else the next of its kind. */
function paired(olds, freshes) {
  const [earlier, gone] = [new Map(), new Set(olds)];
  const kindOfPart = (node) => (isElement(node) && node.matches(ITEMS) && landmarks(node).length ? [] : [kind(node)]);
  for (const namesOf of [landmarks, kindOfPart]) {
    const named = new Map();
    for (const old of gone)
      for (const name of namesOf(old)) (named.get(name) ?? named.set(name, new Set()).get(name)).add(old);
    for (const fresh of freshes.filter((node) => !earlier.has(node))) {
      const old = namesOf(fresh)
        .map((name) => named.get(name)?.values().next().value)
        .find(Boolean);
      if (!old) continue;
      earlier.set(fresh, old);
      gone.delete(old);
      for (const name of namesOf(old)) named.get(name).delete(old);
    }
  }
  return { earlier, gone };
}

function landmarks(node) {
  return isElement(node) ? [...node.querySelectorAll(LANDMARKS)].map((inner) => `${node.nodeName} ${kind(inner)}`) : [];
}

function kind(node) {
  const names = node.nodeName === "OPTION" ? ["value"] : ["data-api", "name", "id", "class"];
  return `${node.nodeName} ${isElement(node) && names.map((name) => node.getAttribute(name)).find(Boolean)}`;
}

function isElement(node) {
  return node.nodeType === Node.ELEMENT_NODE;
}
