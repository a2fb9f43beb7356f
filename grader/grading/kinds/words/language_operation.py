"""List the words of a language that is computed from one or two finite ones."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from grader.grading.kinds.base import cells, given
from grader.grading.kinds.base.fields import Field, Fields
from grader.grading.kinds.base.given import Setting, require_operands
from grader.grading.kinds.base.kind import Kind
from grader.grading.kinds.words._operations import Words, image, listable, prefixes, substrings, suffixes
from grader.messages import Message
from grader.theory.words import Symbol, Word


@dataclass(frozen=True)
class _Operands:
    setting: Setting
    first: Words
    second: Words
    number: int
    """The exponent, or the greatest length."""
    homomorphism: Mapping[Symbol, Word]


def _joined(first: Words, second: Words) -> Iterable[Word]:
    return (x + y for x in first for y in second)


def _power(of: _Operands) -> Words:
    """A power of the first language.

    No power of a language with words is smaller than the one before, so the first too large ends it.
    """
    power: Words = frozenset({()})
    for _ in range(of.number):
        power = listable(_joined(power, of.first))
    return power


def _star(of: _Operands) -> Words:
    found: Words = frozenset({()})
    for _ in range(of.number):
        found = listable([*found, *(word for word in _joined(found, of.first) if len(word) <= of.number)])
    return found


def _each(parts: Callable[[Word], Iterable[Word]]) -> Callable[[_Operands], Iterable[Word]]:
    return lambda of: (part for word in of.first for part in parts(word))


def _right_quotient(of: _Operands) -> Iterable[Word]:
    return (x for word in of.first for x in prefixes(word) if word[len(x) :] in of.second)


def _left_quotient(of: _Operands) -> Iterable[Word]:
    return (word[len(x) :] for word in of.first for x in prefixes(word) if x in of.second)


def _image(of: _Operands) -> Iterable[Word]:
    return (image(of.setting, of.homomorphism, word) for word in sorted(of.first))


class _LanguageOperation(NamedTuple):
    compute: Callable[[_Operands], Iterable[Word]]
    needs: tuple[str, ...] = ()


_OPERATIONS = {
    "union": _LanguageOperation(lambda of: of.first | of.second, ("second",)),
    "intersection": _LanguageOperation(lambda of: of.first & of.second, ("second",)),
    "difference": _LanguageOperation(lambda of: of.first - of.second, ("second",)),
    "concatenation": _LanguageOperation(lambda of: _joined(of.first, of.second), ("second",)),
    "right-quotient": _LanguageOperation(_right_quotient, ("second",)),
    "left-quotient": _LanguageOperation(_left_quotient, ("second",)),
    "power": _LanguageOperation(_power, ("exponent",)),
    "star": _LanguageOperation(_star, ("max_length",)),
    "image": _LanguageOperation(_image, ("homomorphism",)),
    "reversal": _LanguageOperation(_each(lambda word: [word[::-1]])),
    "prefixes": _LanguageOperation(_each(prefixes)),
    "suffixes": _LanguageOperation(_each(suffixes)),
    "substrings": _LanguageOperation(_each(substrings)),
}


def _pose(
    setting: Setting,
    operation: str,
    first: tuple[Word, ...],
    second: tuple[Word, ...] | None,
    exponent: int | None,
    max_length: int | None,
    homomorphism: Mapping[Symbol, Word] | None,
) -> Fields:
    compute, needs = _OPERATIONS[operation]
    optional = {"second": second, "exponent": exponent, "max_length": max_length, "homomorphism": homomorphism}
    require_operands(operation, needs, optional)
    of = _Operands(setting, frozenset(first), frozenset(second or ()), exponent or max_length or 0, homomorphism or {})
    cell, label = cells.word_set(setting.alphabet, powers=False), Message.of("term.operation-result")
    prompt = Message.of("prompt.language-operation", language=f"language-operation.{operation}")
    copies = (of.first, of.second, of.first | of.second, frozenset({()}))
    return Fields(prompt, (Field("result", cell, listable(compute(of)), label),), copies=tuple(map(cell.show, copies)))


KIND = Kind(
    {
        "operation": given.one_of(*_OPERATIONS),
        "first": given.words(least=0).labelled(Message.of("given.quotient.language")),
        "second": given.words(least=0).optional().labelled(Message.of("given.quotient.by")),
        "exponent": given.number(0, 10).optional().labelled(Message.of("given.operation-exponent")),
        "max_length": given.number(0, 20).optional().labelled(Message.of("given.language-operation.max-length")),
        "homomorphism": given.homomorphism().optional(),
    },
    _pose,
)
