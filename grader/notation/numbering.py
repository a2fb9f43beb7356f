"""The numbers and bullets that people put before the lines of an answer."""

import re
from collections.abc import Callable, Collection, Sequence

from grader.notation.lexicon import ARROW, Line
from grader.notation.symbols import is_word
from grader.theory.words import Symbol

LABEL = re.compile(
    r"""[ \t]*+(?:
        (?P<sure>
            [0-9]{1,4}(?:\.[0-9]{1,2})?(?:\.-|\.?\)|\.(?=[\s(\[δΔ<⟨])) | \([0-9]{1,4}\)
            | [•·‣▪◦●○■\uf0b7\uf0a7] | \\item\b | [-–—](?=\s)
        )
        | (?P<number>[0-9]{1,4}(?:\.(?![0-9])|:(?![:=])|\ ?-(?=\s)|(?=\s)) | \[[0-9]{1,4}\])
        | \(?[RrPpTt\#][0-9]{1,4}(?::(?![:=])|[.)]{1,2}-?(?=\s)) | \#[0-9]{1,4}(?=\s)
        | (?i:rule|regla|step|paso)\ ?[0-9]{1,4}[.):]
        | \(?(?:[a-z]|[ivx]{1,5})\) | (?:[a-z]|[ivx]{1,5})\.(?=\s) | [*+>](?=\s)
    )""",
    re.VERBOSE,
)
"""A `sure` label opens no rule, unless the alphabet can spell it. The others may also be states, symbols or marks."""


def unnumbered(
    lines: Sequence[Line], symbols: Collection[Symbol], is_rule: Callable[[str], object], *, numbers: bool = True
) -> Sequence[Line]:
    """The lines with spaces in place of their labels, so that columns stay where they were.

    What may also be part of a rule is a label only if every rule has one of the same style, and bare numbers count up.
    `numbers` is false where a bare number opens a rule anyway, as in a machine whose states are numbers.
    """
    labels = {line.number: found for line in lines if (found := _label(line.text)) and (numbers or not found["number"])}
    if not labels:
        return lines
    kept = {number for number, found in labels.items() if found["sure"] and not is_word(found["sure"], symbols)}
    others = [(labels.get(number), text) for number, text in lines if number not in kept]
    of_rules = [found for found, text in others if is_rule(text) or (found and is_rule(text[found.end() :]))]
    styles = {found and _style(found[0]) for found in of_rules}
    bare = [int(found[0]) for found in of_rules if found and found[0].strip().isdigit()]
    counts_up = bare == sorted(set(bare))
    if len(styles) == 1 and None not in styles and counts_up:
        kept |= {number for number, found in labels.items() if _style(found[0]) in styles}
    else:
        punctuated = {found for found in of_rules if found and _ends_in_punctuation(found[0].strip(), symbols)}
        kept |= {number for number, found in labels.items() if found in punctuated}
    return [
        Line(number, " " * labels[number].end() + text[labels[number].end() :] if number in kept else text)
        for number, text in lines
    ]


def _label(text: str) -> re.Match[str] | None:
    found = LABEL.match(text)
    rest = text[found.end() :].lstrip() if found else ""
    return found if rest and not ARROW.match(rest) else None


def _style(label: str) -> str:
    return re.sub(r"[0-9]+|[^\W\d]+", lambda found: "0" if found[0].isdigit() else "a", label.strip())


def _ends_in_punctuation(label: str, symbols: Collection[Symbol]) -> bool:
    return label[-1] in ".):" and label[-1] not in symbols
