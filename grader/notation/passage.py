"""A text that is scanned as a whole, as a regex or a grammar is, and the titles that people put above it."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from itertools import accumulate

from grader.messages import Message
from grader.notation.errors import NotationError
from grader.notation.lexicon import ARROW, Line, excerpt, fold
from grader.theory.words import Symbol

MAX_TITLES = 8

_TITLE_WORDS = """
    answer solution exercise problem question homework part task name regex regexp expression grammar cfg
    respuesta solucion ejercicio problema pregunta tarea parte inciso nombre expresion gramatica glc
    dfa nfa pda tm automaton machine transducer afd afn afnd ap mt automata maquina transductor
"""
TITLE_WORDS = frozenset(_TITLE_WORDS.split())

_WORD = re.compile(r"[^\W\d_]+")
_PROSE = re.compile(r"(?=.*[aeiouyáéíóúAEIOUYÁÉÍÓÚ])(?:[A-ZÁÉÍÓÚ]?[a-záéíóúüñ]{2,}|[A-ZÁÉÍÓÚÑ]{4,})")
_NO_WORDS = re.compile(
    r"(?:[A-Z]{1,2} ?|(?:ID|RUT|DNI): ?)?[0-9]{1,12}(?:[.-][0-9]{1,3})*[a-z]?[.):]?|[a-z]\)|[-=*~]{3,}"
)
"""An exercise's number, a student's, or an underline."""
_MATH = re.compile(r"(?<![^\s=:(>→|])\$\$?((?:[^$\n\\]|\\.){1,2000}+)\$\$?(?![^\s,.;|)])")
_OPEN_ENDED = re.compile(r"^\s*+[|+∪,;]|[|∪,;]\s*+$|\s\+\s*+$|\w\s*+(?:->|→)\s*+$")


@dataclass(frozen=True)
class Passage:
    """Some lines of a typed text, joined so that they can be scanned as one."""

    text: str
    numbers: tuple[int, ...]
    """The number, in the text as it was typed, of each line of `text`."""

    @classmethod
    def of(cls, lines: Sequence[Line]) -> "Passage":
        return cls("\n".join([line.text for line in lines]), tuple([line.number for line in lines]))

    @property
    def lines(self) -> list[Line]:
        return [Line(*row) for row in zip(self.numbers, self.text.split("\n"), strict=False)]

    def locate(self, at: int) -> tuple[int, int]:
        """The line and column of an index."""
        return self.numbers[self.text.count("\n", 0, at)], at - self.text.rfind("\n", 0, at)

    def place(self, message: Message, at: int) -> Message:
        return message.at(*self.locate(at))

    def error(self, message: Message, at: int) -> NotationError:
        return NotationError(self.place(message, at))


def is_title(text: str, symbols: Collection[Symbol]) -> bool:
    """Whether a line is plainly no part of an answer: `Exercise 3`, `# My grammar`, `Words of even length:`."""
    text = text.strip()
    if len(text) > 300 or ARROW.search(text):
        return False
    letters = set("".join(symbols))
    if _NO_WORDS.fullmatch(text):
        return bool(letters) and not letters.issuperset(text.rstrip(".):")) and not (text.isdigit() and len(text) < 4)
    words = _WORD.findall(text)
    prose = [word for word in words if _PROSE.fullmatch(word) and len(set(word) - letters) > 1]
    if not prose or (words[0] != prose[0] and (len(words[0]) > 2 or letters.issuperset(words[0]))):
        return False
    if not TITLE_WORDS.isdisjoint(map(fold, prose[:2])) or text.startswith("#") or text.endswith(":"):
        return True
    return len(prose) > 2 or (bool(letters) and not any(sign in text for sign in "|*+∪"))


def title_note(line: Line, *, doubtful: bool) -> Message:
    """Says that a line was skipped, or asks whether it should be where it holds what may be part of the answer."""
    shown = excerpt(line.text)
    return line.place(
        Message.of("ambiguous.title", title=shown) if doubtful else Message.of("assumed.title", title=shown)
    )


def without_dollars(text: str, alphabet: Collection[Symbol] | None) -> str:
    """Blanks the dollars of `$…$`, unless they are symbols. With no alphabet, only those around a LaTeX command."""
    if "$" not in text or any("$" in symbol for symbol in alphabet or ()):
        return text
    return _MATH.sub(lambda m: m[1].center(len(m[0])) if _is_formula(m[1], alphabet is not None) else m[0], text)


def _is_formula(text: str, closed: bool) -> bool:
    """Whether what stands between two dollars is whole. In `(a + $)(b + $)` it is not: each dollar is an operand."""
    if "\\" in text:
        return True
    depths = list(accumulate((sign in "([{") - (sign in ")]}") for sign in text))
    return closed and min(depths) >= 0 == depths[-1] and not _OPEN_ENDED.search(text)
