"""The names of variables, and which spellings are one name."""

import re

from grader.notation.lexicon import ARROW, FROM_SUBSCRIPT

_SUBSCRIPTS = "".join(map(chr, FROM_SUBSCRIPT))

ANGLED = r"<[^\s<>|](?:[^<>|\n]{0,198}[^\s<>|])?>|⟨[^⟨⟩\n]{1,200}⟩"
SQUARED = r"\[[^\s\[\]|][^\[\]|\n]{0,199}\]"
BRACKETED = re.compile(f"{ANGLED}|{SQUARED}")

SUBSCRIPT = rf"_\{{[^{{}}\n]{{1,60}}\}}|[{_SUBSCRIPTS}]{{1,60}}"
UNDERSCORED = r"_(?:[0-9]{1,60}|[^\W_])"

BARE = re.compile(r"[^\W\d_](?:_\{[^{}\n]{1,60}\}|[\w']|-(?=\w)){0,39}")
"""What a left side must look like to be one variable without brackets."""

_UNWRITABLE = re.compile(rf"[⟨⟩\\]|//|\$(?=.*\$)|{ARROW.pattern}")
_LOWERED = re.compile(rf"_\{{\s*+(\w+)\s*+\}}|([{_SUBSCRIPTS}]+)")
_BEFORE_DIGIT = re.compile(r"(?<=[^\W\d_])_(?=[0-9])")
_AFTER_LETTER = re.compile(r"(?<=[^\W\d_])_(?=[^\W_])")
_PRIMES_FIRST = re.compile(r"('+)(_?[^\W_]+)$")


def name_of(spelling: str) -> str:
    """The name as we show it: `<expr>` is `expr`, `D₁` and `D_{1}` are `D1`, and `C_{a}` is `C_a`."""
    if BRACKETED.fullmatch(spelling):
        spelling = spelling[1:-1] if spelling[1:-1].strip() else spelling
    return tidy(spelling)


def tidy(name: str) -> str:
    """The name with one spelling of spaces and subscripts, and a hyphen for each sign that would end it when read."""
    if name.isascii() and name.isalnum():
        return name
    name = _UNWRITABLE.sub("-", "".join(character if character.isprintable() else " " for character in name))
    name = ",".join(" ".join(part.split()) for part in name.split(","))
    name = _LOWERED.sub(lambda found: "_" + (found[1] or found[2]).translate(FROM_SUBSCRIPT), name)
    return _BEFORE_DIGIT.sub("", _PRIMES_FIRST.sub(_primes_last, name))


def _primes_last(found: re.Match[str]) -> str:
    """Moves primes after a subscript, since LaTeX prints `S'_1` and `S_1'` alike."""
    return found[2] + found[1] if found[2][0] == "_" else found[0]


def key_of(name: str) -> str:
    """A key that is equal for the names of one variable, such as `C_a` and `Ca`."""
    return _AFTER_LETTER.sub("", name) if "_" in name else name
