"""Which letters are symbols and which are variables. A symbol of the alphabet is always a symbol first."""

import re
from itertools import count

from grader.notation.lexicon import EMPTY_SETS, EMPTY_WORDS, FROM_SUBSCRIPT, any_of
from grader.notation.sets.phrases import LETTER
from grader.notation.symbols import spelled
from grader.theory.sets import syntax as s
from grader.theory.words import Alphabet, Symbol, Word

CUSTOMARY = "uvwxyzαβγωσ"
"""These are word variables wherever they are no symbols. Any other letter must be declared, as by `c ∈ Σ`."""

INDEX = re.compile(r"_\{\s*+([0-9]{1,3})\s*+\}|_([0-9])|([₀-₉]{1,3})|([0-9])")
_NAME = rf"{LETTER.pattern}(?:_\{{[0-9]{{1,3}}\}}|_?[0-9]|[₀-₉]{{1,3}})?'{{0,3}}"
_OPENS = r"[|:/;{,(∧∨¬∃∀]|\b(?:and|or|not|y|o|no|that|que|where|donde|con|with|if|si|iff|then|some|all|for|para|todo)\s"
_MEMBERS = rf"(?:{_OPENS})\s*+({_NAME}(?:\s*+,\s*+{_NAME}){{0,15}})\s*+(?:[∈∊∉]|\b[ie]n\b)(?!\s*+[ℕNℤZ])"
_PARTS = rf"(?:fix|fixes|fijos?|strings?|cadenas?|propi[oa]s?)\s++({_NAME})\s++(?:of|de)\b"
_DECLARATIONS = (re.compile(_MEMBERS), re.compile(_PARTS), re.compile(r"\|([rst])\|"))
_LISTED = re.compile(
    rf"(?:,|\{{(?!\s*+[{CUSTOMARY}]\s*+\}}))\s*+({LETTER.pattern})\s*+(?=(?:,\s*+\w\s*+){{0,30}}\}}\s*+[*∗⁺+^])"
)


def plain(name: str) -> str:
    """The one spelling of a name: `w_1`, `w_{1}` and `w₁` are `w1`."""
    return re.sub(r"[_{}\s]", "", name.translate(FROM_SUBSCRIPT))


class Names:
    def __init__(self, text: str, alphabet: Alphabet | None, extra: Word, blank: Symbol | None = None) -> None:
        """Without an alphabet, the sure symbols are those listed as in `{x, y}*`, and the long ones of `extra`."""
        self.alphabet = alphabet
        listed = (letter for letter in _LISTED.findall(text) if letter not in (*EMPTY_WORDS, *EMPTY_SETS, "Σ"))
        guessed = (*listed, *(symbol for symbol in extra if len(symbol) > 1))
        self.symbols = spelled(guessed if alphabet is None else alphabet)
        self.blank = None if blank in self.symbols else blank
        if self.blank:
            self.symbols |= dict.fromkeys("_□␣⊔" if self.blank == "_" else [self.blank], self.blank) | self.symbols
        self.symbol = re.compile(any_of(self.symbols))
        self.output_symbol = re.compile(any_of((*self.symbols, *(symbol for symbol in extra if len(symbol) > 1))))
        found = (names for pattern in _DECLARATIONS for names in pattern.findall(text))
        self.declared = {plain(name) for names in found for name in names.split(",")} - self.symbols.keys()
        self.scope: dict[str, s.Variable | None] = {}
        """The variables in sight; None for one that a quantifier has named but nothing has yet used."""
        self.first_seen: dict[str, int] = {}
        self.sets: dict[str, s.Expression] = {}
        self._taken = set(LETTER.findall(text)) | self.symbols.keys()
        self._text = plain(text)

    def is_wordlike(self, name: str) -> bool:
        return name in self.declared or (name[0] in CUSTOMARY and name not in self.symbols)

    def fresh(self, like: str) -> str:
        """A name that the text does not use."""
        variants = (f"{like[0]}{index or ''}" for index in count())
        name = next(name for name in variants if name not in self._taken and name not in self._text)
        self._taken.add(name)
        return name
