"""How the moves of a pumping game are read and shown. Words and exponents are written in the notation of sets."""

import re
from collections.abc import Callable, Collection
from contextlib import suppress
from dataclasses import replace
from itertools import groupby
from typing import TypeVar

from grader.grading.kinds.base import cells
from grader.grading.kinds.base.cells import Cell, CellOption
from grader.grading.kinds.base.pieces import Piece
from grader.grading.kinds.pumping._attack import WHOLE, Case, Exponent, Family
from grader.messages import Message
from grader.notation.errors import NotationError
from grader.notation.parsed import Context
from grader.notation.sets import phrases
from grader.notation.sets.builders import SetReader
from grader.notation.sets.names import Names
from grader.notation.sets.postfixes import Place
from grader.notation.sets.scanner import Mismatch
from grader.notation.sets.source import source_of
from grader.notation.sets.writer import Writer
from grader.notation.words import show_word
from grader.theory.budget import Budget, OutOfBudget
from grader.theory.sets import syntax as s
from grader.theory.sets.matching import Matcher
from grader.theory.sets.plan import Branch, Plan, Search, TooIntricate, Unbounded, check_bounded
from grader.theory.words import Alphabet, Word

T = TypeVar("T")

_USUAL_LETTERS = ("p", "n", "m", "N", "k")
"""What books call the pumping length, the commonest first."""
_MAX_ALTERNATIVES, _MAX_CASES = 3, 8
_NAME_OF_WORD = re.compile(r"[swzx]\s*+:?=")
_NAME_OF_EXPONENT = re.compile(r"i\s*+:?=")
_DEFINITION = re.compile(r"(?!i\s*+:?=)[^=<>≤≥]{1,12}[=<>≤≥]")
_BETWEEN_CASES = {"or": phrases.OR, "o": phrases.SPANISH_OR, "else": phrases.OTHERWISE}
_RAISED = str.maketrans(cells.DIGITS, cells.RAISED_DIGITS)

SIDE = cells.choice(
    [CellOption("attack", Message.of("term.pumping.attack")), CellOption("defend", Message.of("term.pumping.defend"))]
)


def _read(text: str, context: Context, read: Callable[[SetReader], T]) -> T:
    source = source_of(text, context)
    reader = SetReader(source.passage, Names(source.passage.text, source.alphabet, ()), "closure")
    try:
        return read(reader)
    except Mismatch:
        raise reader.failure() from None
    except (Unbounded, TooIntricate):
        raise NotationError(Message.of("bad-set.intricate")) from None


def word(context: Context, first: int) -> Cell[Family]:
    """A cell for the attack's word.

    Two words count as the same if they spell the same for the first values of p, whatever their letters.
    """
    alphabet = context.alphabet or ()

    def show(family: Family) -> str:
        writer = Writer([family.head, family.condition], alphabet, alphabet)
        return writer.expression(family.head) + _clause("where", family.condition, writer)

    def key(family: Family) -> object:
        matcher = Matcher(alphabet, Budget(20_000))
        with suppress(OutOfBudget):
            return tuple(next((one.word for one in family.at(p, matcher)), None) for p in (first, first + 1))
        return family

    return Cell("formula", lambda text: _read(text, context, _family), show, symbols=alphabet, key=key)


def _family(reader: SetReader) -> Family:
    if reader.sees(_NAME_OF_WORD) and "=" not in reader.names.symbols:
        reader.take(_NAME_OF_WORD)
    head = reader.word(Place())
    reader.head_names = head.free
    opens = reader.take(",") + "".join(map(reader.take, (phrases.BAR, phrases.WHERE, phrases.SUCH_THAT, phrases.FOR)))
    condition = reader.condition() if opens else s.TRUE
    reader.take(".")
    if reader.skip() < len(reader.text):
        raise reader.wants("set-end")
    letters = s.variables_of((head, condition))
    if spelled := [letter.name for letter in letters if isinstance(letter, s.WordVar)]:
        raise NotationError(Message.of("bad-attack.word-variable", name=spelled[0]))
    if not head.free:
        raise NotationError(Message.of("bad-attack.constant"))
    names = [letter.name for letter in letters]
    candidates = [name for name in names if name not in head.free] or names
    length = next((name for name in _USUAL_LETTERS if name in candidates), candidates[0])
    if loose := [name for name in names if name != length and name not in condition.free]:
        raise NotationError(Message.of("bad-attack.loose-letter", name=loose[0], length=length))
    family = Family(head, condition, s.NumberVar(length))
    check_bounded(condition)
    family.search  # noqa: B018 (planning refuses a condition that cannot be searched)
    return family


def exponent(context: Context, names: str) -> Cell[Exponent]:
    """A cell for the attack's exponent.

    `names` are those of a split's parts. They mean the parts even where they are also symbols.
    """
    parts = {name: s.WordVar(name) for name in (*names, *WHOLE)}
    alphabet = tuple(symbol for symbol in context.alphabet or () if symbol not in parts)

    def read(reader: SetReader) -> Exponent:
        reader.names.scope |= parts
        return _exponent(reader)

    def show(found: Exponent) -> str:
        writer = Writer([*(node for case in found.cases for node in case), found.definitions], alphabet, alphabet)
        held = [writer.term(term) + _clause("if", when, writer) for term, when in found.cases if when != s.TRUE]
        rest = " or ".join(writer.term(term) for term, when in found.cases if when == s.TRUE)
        cases = [*held, f"otherwise {rest}" if held else rest] if rest else held
        return "; ".join(cases) + _clause("where", found.definitions, writer)

    return Cell("formula", lambda text: _read(text, replace(context, alphabet=alphabet), read), show, symbols=("|",))


def _exponent(reader: SetReader) -> Exponent:
    """Reads an exponent. A condition would read on past a comma, so the text is cut at those first."""
    text, cases, definitions = reader.text.removesuffix("."), list[Case](), list[s.Condition]()
    for piece in Piece(text.replace("\n", ";"), 1, 1).split("[,;]", "(){}"):
        reader.at = piece.column - 1
        reader.text, may_begin = text[: reader.at + len(piece.text)], True
        while reader.skip() < len(reader.text):
            if reader.which(_BETWEEN_CASES):
                may_begin = True
            elif reader.take(phrases.WHERE) or (cases and may_begin and _defines(reader)):
                definitions.append(reader.condition())
            elif may_begin:
                reader.take(_NAME_OF_EXPONENT)
                term, may_begin = reader.term(), False
                cases.append(Case(term, reader.condition() if reader.take(phrases.IF) else s.TRUE))
            else:
                raise reader.wants("set-end")
    if not cases:
        raise reader.wants("set-number")
    if len(cases) > _MAX_CASES or sum(case.condition == s.TRUE for case in cases) > _MAX_ALTERNATIVES:
        raise NotationError(Message.of("bad-attack.many-exponents", most=_MAX_ALTERNATIVES, cases=_MAX_CASES))
    for condition in (*definitions, *(case.condition for case in cases)):
        check_bounded(condition)
    return Exponent(tuple(cases), s.all_of(definitions))


def _defines(reader: SetReader) -> bool:
    """Whether `k = |y|` or the like is at hand, and not a case such as `0 if |v| > 0`."""
    return bool(seen := reader.sees(_DEFINITION)) and not phrases.IF.search(seen) and not phrases.WHERE.search(seen)


def check_names(found: Exponent, family: Family, names: str) -> None:
    """Refuses an exponent with a letter that neither the word, the split nor an equation of its own settles.

    Were such a letter searched for, "the i that works" would be an answer.
    """
    letters = [letter.name for letter in family.letters]
    known = {*letters, *names, *WHOLE}
    if taken := [name for name in letters if name in (*names, *WHOLE) and name in found.free]:
        raise NotationError(Message.of("bad-set.two-kinds", name=taken[0]))
    try:
        open_name = _searched(found.search(known))
    except Unbounded as fault:
        open_name = fault.variable.name
    except TooIntricate:
        raise NotationError(Message.of("bad-set.intricate")) from None
    if open_name:
        allowed = [*letters, *(f"|{name}|" for name in (*names, WHOLE[0]))]
        raise NotationError(Message.of("bad-attack.unknown-letter", name=open_name, known=allowed))


def _searched(plan: Plan) -> str | None:
    branches = (_searched(inner) for step in plan if isinstance(step, Branch) for inner in step.plans)
    return next((step.variable.name for step in plan if isinstance(step, Search)), next(filter(None, branches), None))


def _clause(opening: str, condition: s.Condition, writer: Writer) -> str:
    return "" if condition == s.TRUE else f" {opening} {writer.condition(condition)}"


def witness(symbols: Collection[str]) -> Cell[str]:
    """A cell for the text of a machine, expression or grammar, which is read when it is graded."""
    return Cell("text", str, str, symbols=tuple(symbols), multiline=True)


def briefly(found: Word, alphabet: Alphabet) -> str:
    """A word with its long runs as powers, so that nobody has to count them."""
    if any(len(symbol) > 1 or symbol in cells.RAISED_DIGITS for symbol in alphabet):
        return show_word(found, alphabet) or "ε"
    runs = ((symbol, len(list(run))) for symbol, run in groupby(found))
    return "".join(symbol * size if size < 4 else symbol + str(size).translate(_RAISED) for symbol, size in runs) or "ε"
