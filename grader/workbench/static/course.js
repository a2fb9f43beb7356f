// The course page: a link to an assignment unfolds it.

function unfold() {
  const named = document.getElementById(location.hash.slice(1));
  if (!named) return;
  named.open = true;
  named.scrollIntoView();
}

addEventListener("hashchange", unfold);
unfold();
