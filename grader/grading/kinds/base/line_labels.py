"""Tells the numbers and bullets before the lines of a worked exercise from the states and words that they resemble.

An answer with labels is read twice, as it stands and without them. Where only one way can be read, that is what its
writer meant. Where both can, and they differ, the writer is asked.
"""

import re
from collections.abc import Callable, Collection
from typing import Protocol, TypeVar

from grader.messages import Message
from grader.notation.errors import NotationError
from grader.notation.lexicon import lines, repair
from grader.notation.numbering import LABEL
from grader.notation.questions import OwnText
from grader.notation.symbols import is_word
from grader.theory.words import Symbol

_PUNCTUATION = " \t.:()[]-#"
_NUMBER = re.compile("[0-9]+")
_WEAK = re.compile(r"[0-9]+(?: ?-)?|[*+>]")
"""Marks that are labels only in a list, since a lone one is more often a word, a state or a mark."""
_NO_ITEM = re.compile(r"[\W_]*[-=─━═]{3}[\W_]*|.*[:=]|\s*\\(?:hline|\w+rule)")
"""A rule across a table, or the name of a field whose value follows below."""


class Understood(Protocol):
    @property
    def understood(self) -> str: ...


T = TypeVar("T", bound=Understood)


class LineLabels:
    """The labels of one answer. `symbols` are what its values are made of, and `names` its states or options."""

    def __init__(self, text: str, symbols: Collection[Symbol], names: Collection[str] = ()) -> None:
        self._text, self._typed = text, repair(text, symbols).split("\n")
        items = [line.number for line in lines(text, symbols) if not _NO_ITEM.fullmatch(line.text[-200:])]
        found = {n: label for n, line in enumerate(self._typed, 1) if (label := _label(line))}
        self._everywhere = _is_list(found.values()) and found.keys() >= set(items)
        if not (_is_list(found.values()) and found.keys() >= set(items[1:]) and len(items) > 1):
            found = {n: label for n, label in found.items() if not _WEAK.fullmatch(label[0].strip())}
        self._found = found
        self._may_be_values = all(_may_be_value(label[0].strip(), symbols, names) for label in found.values())

    def read(self, reader: Callable[[str], T], *, indented: bool = False) -> T:
        """What `reader` makes of the text as its writer meant it. With `indented`, each line keeps its indentation."""
        if not self._found:
            return reader(self._text)
        try:
            literal = reader(self._text)
        except NotationError as error:
            if self._may_be_values:
                raise
            try:
                return reader(self._without(indented))
            except NotationError as other:
                raise max(other, error, key=lambda one: (one.line or 0, one.column or 0)) from None
        number, label = next(iter(self._found.items()))
        if not self._everywhere or isinstance(self._text, OwnText) or label[0].endswith(":") or _recurs(label):
            return literal
        try:
            if reader(self._without(indented)).understood == literal.understood:
                return literal
        except NotationError:
            return literal
        column = len(label[0]) - len(label[0].lstrip()) + 1
        raise NotationError(Message.of("ambiguous.label", label=label[0].strip()).at(number, column))

    def _without(self, indented: bool) -> str:
        """The text without its labels.

        Spaces take the labels' place, so columns stay. In an indented list, `10.` must take no more than `9.`
        """
        typed, ends = list(self._typed), [label.end() for label in self._found.values()]
        flush = indented and not any(label[0][0].isspace() for label in self._found.values())
        for number, label in self._found.items():
            indent = re.sub(r"\S", " ", label[0])
            typed[number - 1] = (indent[: min(ends)] if flush else indent) + label.string[label.end() :]
        return "\n".join(typed)


def _label(line: str) -> re.Match[str] | None:
    """The number or bullet that opens a line, if any. A number or a mark just before a table's wall is a cell."""
    label = LABEL.match(line)
    rest = line[label.end() :].strip() if label else ""
    if not label or not rest or rest.startswith("//") or (rest[0] == "|" and label[0].strip().isdigit()):
        return None
    return label


def _is_list(labels: Collection[re.Match[str]]) -> bool:
    """Whether all have one style, and any numbers count up from the start."""
    numbers = [int(number[0]) for label in labels if (number := _NUMBER.search(label[0]))]
    counts = numbers in (list(range(len(numbers))), list(range(1, len(numbers) + 1)))
    return counts and len({_style(label[0]) for label in labels}) == 1


def _style(label: str) -> str:
    """A pattern for the labels that differ from this one only in their number or letter."""
    return re.sub(r"[0-9]+|[^\W\d]+", lambda run: "[0-9]+" if run[0].isdigit() else "[a-z]+", re.escape(label.strip()))


def _recurs(label: re.Match[str]) -> bool:
    """Whether the line goes on in the label's own style, as `(a) (c)` and `1 - 2 - 2` do."""
    return re.search(_style(label[0]), label.string[label.end() :]) is not None and len(label[0].strip()) > 1


def _may_be_value(label: str, symbols: Collection[Symbol], names: Collection[str]) -> bool:
    """Whether it may as well be the line's first state, option or word."""
    return label.strip(_PUNCTUATION) in names or (label.isdigit() and is_word(label, symbols))
