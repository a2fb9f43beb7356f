"""Solve an instance of Post's correspondence problem."""

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import Annotated, NamedTuple

import pydantic

from grader.grading.kinds.base import given
from grader.grading.kinds.base.cells import Cell
from grader.grading.kinds.base.fields import Field, Fields
from grader.grading.kinds.base.given import Given, Setting, refusal
from grader.grading.kinds.base.judging import Fault, JudgeContext, Judged
from grader.grading.kinds.base.kind import Kind
from grader.messages import Message
from grader.notation.errors import NotationError
from grader.notation.lexicon import excerpt
from grader.notation.parsed import Context
from grader.theory.budget import Budget
from grader.theory.words import Word

_MAX_NEEDED = 80
_MAX_WRITTEN = 1_000
_SIDE = given.word(longest=20)

Pair = tuple[Word, Word]


class _Lead(NamedTuple):
    """What each row has beyond the other. At most one has anything."""

    top: Word = ()
    bottom: Word = ()

    def then(self, pair: Pair) -> "_Lead | None":
        """The lead after one more pair; None where the rows come to differ."""
        top, bottom = self.top + pair[0], self.bottom + pair[1]
        shared = min(len(top), len(bottom))
        return _Lead(top[shared:], bottom[shared:]) if top[:shared] == bottom[:shared] else None


def _shortest_match(pairs: Sequence[Pair], modified: bool, budget: Budget) -> tuple[int, ...]:
    """The numbers of the pairs in a shortest match.

    It searches breadth first over leads, which are all that the future of a partial match depends on.
    """
    queue: list[tuple[_Lead, tuple[int, ...]]] = [(_Lead(), ())]
    seen = set()
    for lead, numbers in queue:
        budget.spend(len(pairs) * (3 + (len(lead.top) + len(lead.bottom)) // 32))
        if len(numbers) == _MAX_NEEDED or budget.left < budget.limit // 2:
            raise refusal("pairs", Message.of("problem-given.match-unknown", most=len(numbers)))
        for number, pair in enumerate(pairs[: 1 if modified and not numbers else None], 1):
            if (after := lead.then(pair)) == _Lead():
                return (*numbers, number)
            if after is not None and after not in seen:
                seen.add(after)
                queue.append((after, (*numbers, number)))
    raise refusal("pairs", Message.of("problem-given.no-match"))


def _leads(pairs: Sequence[Pair], numbers: Sequence[int], budget: Budget) -> list[_Lead]:
    """The lead before any pair and after each, as far as the rows agree."""
    leads = [_Lead()]
    for number in numbers:
        budget.spend(3 + sum(map(len, leads[-1])) // 32)
        if (lead := leads[-1].then(pairs[number - 1])) is None:
            break
        leads.append(lead)
    return leads


def _numbers(count: int) -> Cell[tuple[int, ...]]:
    def read(text: str) -> tuple[int, ...]:
        found = list(re.finditer(r"[^\s,;.()\[\]⟨⟩–-]" + ("" if count < 10 else "+"), text))
        if not 0 < len(found) <= _MAX_WRITTEN:
            raise NotationError(Message.of("bad-cell.pair-count", most=_MAX_WRITTEN))
        known = [str(number) for number in range(1, count + 1)]
        if stray := next((one for one in found if one[0] not in known), None):
            message = Message.of("bad-cell.pair", text=excerpt(stray[0]), count=count)
            raise NotationError(
                message.at(text.count("\n", 0, stray.start()) + 1, stray.start() - text.rfind("\n", 0, stray.start()))
            )
        if len({"".join(text[a.end() : b.start()].split()) for a, b in pairwise(found)}) > 1:
            raise NotationError(Message.of("ambiguous.pair-numbers"))
        return tuple(int(one[0]) for one in found)

    return Cell("numbers", read, lambda numbers: ", ".join(map(str, numbers)))


def _pose(setting: Setting, pairs: tuple[Pair, ...], modified: bool) -> Fields:
    match = _shortest_match(pairs, modified, setting.budget)
    way = _leads(pairs, match, setting.budget)[:-1]

    def judge(numbers: tuple[int, ...], work: JudgeContext) -> Fault | None:
        """Why the pairs are no match, if so.

        The credit is for the way gone along a shortest match. Its first pair is as a rule forced, and earns none.
        """
        if modified and numbers[0] != 1:
            return Fault(Message.of("wrong-match.first"))
        leads = _leads(pairs, numbers, work.budget)
        credit = max(0, *(way.index(lead) - 1 if lead in way else 0 for lead in leads)) / len(way)
        if len(leads) <= len(numbers):
            return Fault(Message.of("wrong-match.clash", position=len(leads), pair=numbers[len(leads) - 1]), credit)
        if top := leads[-1].top:
            return Fault(Message.of("wrong-match.top", rest=excerpt(setting.show(top))), credit)
        if bottom := leads[-1].bottom:
            return Fault(Message.of("wrong-match.bottom", rest=excerpt(setting.show(bottom))), credit)
        return None

    prompt = Message.of("prompt.post.modified") if modified else Message.of("prompt.post.plain")
    return Fields(prompt, (Field("match", _numbers(len(pairs)), Judged(match, judge), Message.of("term.post.match")),))


def _read_pairs(written: Sequence[Sequence[str]], context: Context) -> tuple[Pair, ...]:
    if any(len(pair) != 2 for pair in written):
        raise NotationError(Message.of("problem-given.no-pair"))
    pairs = tuple((_SIDE.read(top, context), _SIDE.read(bottom, context)) for top, bottom in written)
    if same := [number for number, (top, bottom) in enumerate(pairs, 1) if top == bottom]:
        raise NotationError(Message.of("problem-given.trivial-pair", pair=same[0]))
    return pairs


_PAIRS = Given(
    "pairs",
    Annotated[tuple[tuple[given.WordText, ...], ...], pydantic.Field(min_length=1, max_length=30)],
    _read_pairs,
    lambda pairs, lang: [list(pair) for pair in pairs],
    label=Message.of("given.post.pairs"),
)

KIND = Kind({"pairs": _PAIRS, "modified": given.flag().optional(False).hidden()}, _pose)
