// Records what is typed or pressed before the page's modules have run, and replays it once they have.
// Otherwise the browser would send a form itself, with its fields in the address.

{
  const held = new Map();
  const loading = new AbortController();
  const early = { capture: true, signal: loading.signal };
  const hold = (event, element, replay) => {
    event.preventDefault();
    event.stopImmediatePropagation();
    held.set(element, replay);
  };

  addEventListener(
    "input",
    ({ target }) => {
      held.set(target, () => {
        for (const type of ["input", "change"]) target.dispatchEvent(new Event(type, { bubbles: true }));
      });
    },
    early,
  );
  addEventListener(
    "click",
    (event) => {
      const button = event.target.closest("button");
      if (button) hold(event, button, () => button.click());
    },
    early,
  );
  addEventListener("submit", (event) => hold(event, event.target, () => event.target.requestSubmit()), early);
  addEventListener("DOMContentLoaded", () => {
    loading.abort();
    for (const replay of held.values()) replay();
  });
}
