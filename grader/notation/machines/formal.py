"""The tuple that opens a formal definition: `M = (Q, Σ, Γ, δ, q0, Z0, F)`."""

import re
from collections.abc import Sequence

from grader.notation.machines.draft import Draft, Header
from grader.notation.machines.marks import words_of
from grader.notation.machines.spans import Span
from grader.notation.parsed import ModelName

_TUPLE = re.compile(r"[^\W\d][\w ']{0,30}=\s*+[(⟨<](.*)[)⟩>][.,]?\s*+$")
_RULES = ("δ", "Δ", "delta")
_LONGEST = 2000


def without_definition(draft: Draft, lines: Sequence[Span], model: ModelName) -> list[Span]:
    """The lines but for that tuple, whose parts after δ become headers.

    A part may be only a name for what another line gives, as `F` is. So it counts only where no header of its kind
    stands, and the rest of the text uses it.
    """
    for line in lines[:10]:
        found = len(line.mask) <= _LONGEST and _TUPLE.match(line.mask)
        parts = line.cut(*found.span(1)).fields() if found else []
        if at := next((at for at, part in enumerate(parts[:4]) if at > 1 and part.text in _RULES), None):
            others = [other for other in lines if other is not line]
            sides = (side for rule in draft.rules for side in (rule.source, rule.label, rule.result) if side)
            texts = {span.text for span in (*others, *sides)}
            used = {word for text in texts for word in words_of(text)}
            for kind, part in zip(_kinds(parts[at + 1 :], model), parts[at + 1 :], strict=False):
                is_used = part.inside("{}") or not used.isdisjoint(words_of(part.text))
                is_sign = kind in ("stack", "blank") and any(part.text in text for text in texts)
                if (is_used or is_sign) and not draft.stated(kind):
                    draft.headers.append(Header(kind, part, part))
            return others
    return list(lines)


def _kinds(parts: Sequence[Span], model: ModelName) -> tuple[str, ...]:
    """The header kind of each part after δ. Hopcroft has a start stack or blank before F; Sipser two halting states."""
    ends_in_a_set = bool(parts) and (parts[-1].inside("{}") is not None or parts[-1].text in ("F", "H", "∅"))
    if model == "pda" and (len(parts) == 3 or not ends_in_a_set):
        return "start", "stack", "accept"
    if model == "tm" and len(parts) == 3:
        return ("start", "blank", "accept") if ends_in_a_set else ("start", "accept", "reject")
    return ("start", "accept") if len(parts) == 2 and model not in ("mealy", "moore") else ("start",)
