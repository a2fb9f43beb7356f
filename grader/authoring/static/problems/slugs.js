/** A short name for an address, made from a title. */
export function slugOf(title) {
  const plain = title.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();
  return plain
    .replace(/[^a-z0-9]+/g, "-")
    .slice(0, 60)
    .replace(/^-|-$/g, "");
}

/** Keeps one input a slug of another, until it is typed in. */
export function suggestSlug(title, slug) {
  const stop = new AbortController();
  title.addEventListener("input", () => (slug.value = slugOf(title.value)), { signal: stop.signal });
  slug.addEventListener("input", () => stop.abort());
}
