"""Markdown's emphasis with stars, for texts in which most stars are Kleene's.

CommonMark shows `a*b*` as "a" and an italic "b". Here a star opens emphasis only at the start of a word, where no
Kleene star can stand, and only if the matching star ends a word. Wherever that leaves doubt, the stars are shown.
"""

import re

from markdown_it import MarkdownIt
from markdown_it.rules_inline import StateInline

_OPAQUE = r"`[^`]*+`|\$[^$]*+\$|\\."
"""Code, a formula or an escape: a star in it is no marker."""
_STARTS = r"""(?=[\w$`(\[{¿¡“«*]|["']\w)"""
_ENDS = r"(?![\w(\[{*|+^])"
_SPANS = {
    "strong": re.compile(rf"\*\*{_STARTS}((?:{_OPAQUE}|[^*]|\*(?!\*(?!\*))){{1,1000}}+)(?<!\s)\*\*{_ENDS}"),
    # After a bracket, or a lone letter that ends a phrase, a star is more likely Kleene's than the closing one.
    "em": re.compile(rf"\*{_STARTS}((?:{_OPAQUE}|[^*]){{1,1000}}+)(?<![\s)\]}}])(?<!\s\w)\*{_ENDS}"),
}
_BEFORE = re.compile(r"""[\s(\["'¿¡“«—*]""")
_STARS = re.compile(r"\*+")


def kleene_plugin(parser: MarkdownIt) -> None:
    parser.inline.ruler.before("emphasis", "stars", _stars)


def _stars(state: StateInline, silent: bool) -> bool:
    """Takes a span of emphasis, or else a run of stars as text. So the usual rule sees only underscores."""
    start, end = state.pos, state.posMax
    if (stars := _STARS.match(state.src, start, end)) is None:
        return False
    if not silent and (start == 0 or _BEFORE.match(state.src, start - 1)):
        for tag, pattern in _SPANS.items():
            if span := pattern.match(state.src, start, end):
                state.push(f"{tag}_open", tag, 1)
                state.pos, state.posMax = span.span(1)
                state.md.inline.tokenize(state)
                state.push(f"{tag}_close", tag, -1)
                state.pos, state.posMax = span.end(), end
                return True
    if not silent:
        state.pending += stars[0]
    state.pos = stars.end()
    return True
