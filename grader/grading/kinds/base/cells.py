"""Cells, which say how the value in one field, table cell or step is read, shown and compared."""

import re
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any, Generic, NamedTuple, TypeVar

from grader.grading.kinds.base.pieces import Label, NameIndex, Piece, say, spellings
from grader.grading.spec import BilingualText
from grader.messages import Message
from grader.notation.errors import NotationError
from grader.notation.lexicon import QUOTED, excerpt, fold, is_empty_set, is_empty_word, quote, unquote
from grader.notation.symbols import exponent, is_word
from grader.notation.words import show_word, split_word
from grader.theory.words import Alphabet, Symbol, Word, shortlex

T = TypeVar("T")

MAX_MEMBERS = 500
LONGEST_WORD = 200

DIGITS, RAISED_DIGITS = "0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹"

_YES = {"yes", "y", "si", "s", "true", "t", "v", "verdadero", "1", "✓", "✔", "∈", "∈ L", "in"}
_YES |= {"accept", "accepted", "acepta", "aceptada"}
_NO = {"no", "n", "false", "f", "falso", "0", "✗", "✘", "∉", "∉ L", "out"}
_NO |= {"reject", "rejected", "rechaza", "rechazada"}
_NOTHING = {"none", "nothing", "empty", "ninguno", "ninguna", "nada", "vacio"}
_SPELLED_EMPTY = ("eps", "epsilon", "lambda")
_LETTERS_FOR_PROSE = 8
_DASHES = ("-", "–", "—")
_PLAIN_PARTS = re.compile(r"(?<!\S)[^\s^⁰¹²³⁴⁵⁶⁷⁸⁹·]{2,}+\s++[^\s·]|[^\s·]\s++[^\s^⁰¹²³⁴⁵⁶⁷⁸⁹·]{2,}+(?!\S)")
"""Matches a space beside several symbols that are written together, but none between single symbols or powers."""
_DELIMITER = re.compile(r"""[,;{}|&:]|^['"]|^//""")


class CellOption(NamedTuple):
    """One value that a student may choose, and what a page calls it."""

    value: str
    """The value as the text form spells it."""
    label: Label | BilingualText | None = None


def _itself(value: Any) -> Any:
    return value


@dataclass(frozen=True)
class Cell(Generic[T]):
    """One type of value in an answer, such as a word or a set of states."""

    type: str
    """Tells a page which control to draw. One that it does not know is a line of text."""
    read: Callable[[str], T]
    """Turns a text into a value, never None. Raises NotationError, with a column within the text if it has one."""
    show: Callable[[T], str]
    """Turns a value into a text that reads back, and that is the same for equal values."""
    options: tuple[CellOption, ...] = ()
    """All that may be chosen, or be in the set, where that is a closed list."""
    symbols: tuple[Symbol, ...] = ()
    """What its text is made of, so that none is taken for a separator or for the residue of pasting."""
    key: Callable[[T], Hashable] = _itself
    """Gives what values are compared by: two with one key are the same answer."""
    blank: T | None = None
    """What an empty cell of a table means, if it is not simply unanswered."""
    multiline: bool = False
    runs_on: bool = False
    """Whether spaces separate nothing in it, so that a remark spelled in its symbols would be read as more of it."""

    def at(self, piece: Piece) -> T:
        try:
            return self.read(piece.text)
        except NotationError as error:
            raise piece.error(error.message) from None

    def value_of(self, text: str) -> T | None:
        """The value that a text spells; None if it spells none."""
        try:
            return self.read(text)
        except NotationError:
            return None

    def form(self, lang: str) -> dict[str, Any]:
        options = [{"value": value, "label": say(label or value, lang)} for value, label in self.options]
        return {"type": self.type, "options": options, "symbols": list(self.symbols), "multiline": self.multiline}


def is_dash(text: str) -> bool:
    return text in _DASHES


def protected(text: str) -> str:
    """The text, in quotes if it could be taken for punctuation."""
    return quote(text) if _DELIMITER.search(text) else text


def yes_no() -> Cell[bool]:
    def read(text: str) -> bool:
        said = text if text in _YES | _NO else fold(text).rstrip(".")
        if said not in _YES | _NO:
            raise NotationError(Message.of("bad-cell.yes-no", text=excerpt(text)))
        return said in _YES

    options = (CellOption("yes", Message.of("term.cell-yes")), CellOption("no", Message.of("term.cell-no")))
    return Cell("choice", read, lambda value: "yes" if value else "no", options)


def number() -> Cell[int]:
    def read(text: str) -> int:
        if not re.fullmatch("[0-9]{1,9}", text):
            raise NotationError(Message.of("bad-cell.number", text=excerpt(text)))
        return int(text)

    return Cell("number", read, str)


def choice(options: Iterable[CellOption | str]) -> Cell[str]:
    """A cell for one of some states, variables, symbols or labelled options. `ε` among them has all its spellings."""
    listed = tuple(CellOption(option) if isinstance(option, str) else option for option in options)
    names = NameIndex(spellings(*option) for option in listed)

    def read(text: str) -> str:
        for spelled in (text, unquote(text), "ε" if is_empty_word(text) else None):
            if spelled and (index := names.find(spelled)) is not None:
                return listed[index].value
        raise NotationError(names.unknown(text))

    return Cell("choice", read, protected, listed, tuple(option.value for option in listed if option.label is None))


def word(alphabet: Alphabet, longest: int = LONGEST_WORD, *, powers: bool = True) -> Cell[Word]:
    """A cell for a word. With `powers`, it also reads `a^3`, unless `^` is a symbol.

    Some books call the empty word `e`, and some put `·` between the parts of a word.
    """

    spelled = [name for name in _SPELLED_EMPTY if name not in alphabet and is_word(name, alphabet)]
    spells_prose = _spells_prose(alphabet)

    def read(text: str) -> Word:
        if text in spelled:
            raise NotationError(Message.of("ambiguous.spelled-word", text=text))
        if spells_prose and _PLAIN_PARTS.search(text):
            raise NotationError(Message.of("ambiguous.words", text=excerpt(text)))
        if text[0] not in alphabet:
            text = unquote(text) or text
        if text == "e" and text not in alphabet:
            return ()
        text = text if "^" in alphabet or not powers else _multiplied_out(text, alphabet, longest)
        found = split_word(text if "·" in "".join(alphabet) else text.replace("·", " "), alphabet)
        if len(found) > longest:
            raise NotationError(Message.of("bad-cell.long-word", most=longest))
        return found

    def show(found: Word) -> str:
        text = show_word(found, alphabet)
        return quote(text) if text in spelled else protected(text) or "ε"

    return Cell("word", read, show, symbols=alphabet, runs_on=True)


def _spells_prose(alphabet: Alphabet) -> bool:
    return all(len(symbol) == 1 for symbol in alphabet) and sum(map(str.isalpha, alphabet)) >= _LETTERS_FOR_PROSE


def _multiplied_out(text: str, alphabet: Alphabet, longest: int) -> str:
    """The text with each power written out.

    Where digits are symbols, a bare exponent of several digits has two readings, and needs braces.
    """
    if any(len(symbol) > 1 for symbol in alphabet):
        return text
    if set(alphabet).isdisjoint(RAISED_DIGITS):
        lowered = str.maketrans(RAISED_DIGITS, DIGITS)
        text = re.sub(f"[{RAISED_DIGITS}]+", lambda raised: f"^{{{raised[0].translate(lowered)}}}", text)
    base = r"(\S)" if "(" in alphabet else r"(?:\(([^()^]{1,40})\)|([^\s()]))"

    def repeated(found: re.Match[str]) -> str:
        repeats, power = (group for group in found.groups() if group)
        if isinstance(times := exponent(power, alphabet), Message):
            raise NotationError(times)
        return repeats * min(times, longest + 1)

    return re.sub(base + r"\^(\{[0-9]{1,4}\}|[0-9]{1,4})", repeated, text, count=longest)


def set_of(member: Cell[T], order: Callable[[T], Any], split: Callable[[str], Sequence[T]] | None = None) -> Cell[Any]:
    """A cell for a frozenset: in braces or not, separated by commas, or by spaces where no member can have one.

    `split` reads members that are glued together, as in `q0q1`.
    """
    spaced = member.type == "word" and any(len(symbol) > 1 for symbol in member.symbols)
    spaced |= any(" " in option.value for option in member.options)
    spaced |= member.type not in ("word", "choice")
    glued_words = member.type == "word" and not spaced
    signs = "," if ";" in member.symbols else ",;"

    def members(piece: Piece) -> Sequence[T]:
        try:
            return [member.at(piece)]
        except NotationError as error:
            try:
                if split is None:
                    raise
                return split(piece.text)
            except NotationError:
                raise error from None

    def read(text: str) -> frozenset[T]:
        text = text.removesuffix(".") if text.endswith("}.") else text
        whole = Piece(text, 1, 1)
        _refuse_doubtful_signs(text, member)
        if text not in member.symbols and (is_empty_set(text) or is_dash(text) or fold(text) in _NOTHING):
            return frozenset()
        if text[0] + text[-1] == "{}" or (text[0] + text[-1] == "[]" and "[" not in member.symbols):
            whole = whole.part(1, -1)
        nested = "{}" if member.type == "set" else ""
        within = spaced or (member.type == "word" and re.search(f"[{signs}^]", text))
        parts = [part for part in whole.split(f"[{signs}\n]" if within else rf"[{signs}\s]+", nested) if part.text]
        if len(parts) > MAX_MEMBERS:
            raise NotationError(Message.of("bad-cell.large-set", most=MAX_MEMBERS))
        found = frozenset(found for part in parts for found in members(part))
        if glued_words:
            _refuse_doubtful_spaces(whole, parts, member.symbols)
        return found

    def show(found: frozenset[T]) -> str:
        return "{" + ", ".join(map(member.show, sorted(found, key=order))) + "}" if found else "∅"

    return Cell("set", read, show, member.options, member.symbols, blank=frozenset())


def _refuse_doubtful_signs(text: str, member: Cell[Any]) -> None:
    """Asks about punctuation that may be a member, as in `{a, ,}`, or stand beside an unwritten ε, as in `{, a}`."""
    doubts = [r"^\{?\s*,|,\s*,"] if member.type == "word" or not {",", "{"}.isdisjoint(member.symbols) else []
    doubts += [r",\s*\}?$"] if not {",", "}"}.isdisjoint(member.symbols) else []
    doubts += [r"^\{\s*\}$"] if {"{", "}"} <= set(member.symbols) else []
    doubts += [r"(?<=[^\s,{]);(?=\s)"] if ";" in member.symbols and "," not in text else []
    bare = QUOTED.sub(lambda found: "x" * len(found[0]), text) if doubts else text
    if doubts and (found := re.search("|".join(doubts), bare)):
        sign = next((sign for sign in ",;" if sign in found[0]), "{")
        raise Piece(text, 1, 1).part(found.start()).error(Message.of("ambiguous.separator", sign=sign))


def _refuse_doubtful_spaces(whole: Piece, parts: Sequence[Piece], alphabet: Alphabet) -> None:
    """Asks where a space may part two words or two pieces of one, as in `a^2b a^3b`, `aab ab, b` and `a a b`."""
    texts = [part.text for part in parts]
    if re.search("[,;]", whole.text):
        doubtful = next((part for part in parts if _PLAIN_PARTS.search(part.text)), None)
    elif "^" in whole.text:
        doubtful = next((part for part in parts if " " in part.text), None)
    else:
        spelled_out = all(len(text) == 1 for text in texts) and len(set(texts)) < len(texts)
        raised = " " in whole.text and re.search(f"[{RAISED_DIGITS}]", whole.text)
        doubtful = whole if spelled_out or raised or (len(parts) > 1 and _spells_prose(alphabet)) else None
    if doubtful:
        raise doubtful.error(Message.of("ambiguous.words", text=excerpt(doubtful.text)))


def word_set(alphabet: Alphabet, *, powers: bool = True) -> Cell[frozenset[Word]]:
    return set_of(word(alphabet, powers=powers), shortlex(alphabet))


def name_set(names: Sequence[str]) -> Cell[frozenset[str]]:
    """A cell for a set of these states, variables or symbols, which is shown in their order."""
    return set_of(choice(names), list(names).index, lambda text: split_word(text, names) or choice(names).read(text))
