"""Partial credit for a wrong language or function."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

from grader.grading.explain.mistake import Shape
from grader.grading.explain.overlap import Overlap, Row
from grader.messages import Message

MOST = 0.9
"""No wrong answer earns more."""
FOR_ONE_EDIT = 0.7
"""What an answer one edit from right earns at least."""
FOR_A_LIST = 0.1
"""The most for finitely many words of an infinite language."""


@dataclass(frozen=True)
class Credit:
    score: float
    agreement: float
    one_edit: bool
    reason: Message


def agreement(overlap: Overlap, *, function: bool) -> float:
    """How far the answer agrees with the reference, from 0 to 1.

    Each length counts alike, however many words it has, and the examples shown earn nothing.

    For a language it is the overlap of the members times the overlap of the non-members, each as the share of the union
    that is common. Whichever of the two is rare thus decides, and accepting nothing or everything gives 0.
    For a function it is the share of right outputs beyond what guessing gives.
    """
    rows = [*overlap.rows, *overlap.samples]
    if function:
        right = _mean((row.both - row.shown, row.both - row.shown + row.missing) for row in rows)
        guessed = _mean((row.guessable, row.both + row.missing) for row in rows)
        return max(right - guessed, 0) / (1 - guessed) if guessed < 0.9 else right
    members = _mean((row.both - row.shown, row.both - row.shown + _wrong(row)) for row in rows)
    return members * _mean((row.neither, row.neither + _wrong(row)) for row in rows)


def _wrong(row: Row) -> int:
    return row.missing + row.extra


def _mean(shares: Iterable[tuple[int, int]]) -> float:
    known = [part / whole for part, whole in shares if whole]
    return math.fsum(known) / len(known) if known else 0.0


def may_earn_by_edit(overlap: Overlap, shape: Shape) -> bool:
    """Whether the answer may earn credit for being one edit from right.

    Not an answer that could be written without understanding the problem: some such are one edit from any.
    """
    earned = any(row.both > row.shown for row in (*overlap.rows, *overlap.samples))
    idle = shape.accepted == 0 or shape.universal or _is_list(shape)
    return not idle and (earned or any(row.extra for row in (*overlap.rows, *overlap.samples)))


def _is_list(shape: Shape) -> bool:
    return shape.accepted < shape.members == math.inf


def credit(overlap: Overlap, shape: Shape, *, function: bool, one_edit: bool) -> Credit:
    share = agreement(overlap, function=function)
    if not function and (shape.accepted == 0 or shape.universal):
        share, score, key = 0.0, 0.0, "score.trivial"
    elif _is_list(shape):
        score, key = min(MOST * share, FOR_A_LIST), "score.finite"
    elif one_edit:
        score, key = max(MOST * share, FOR_ONE_EDIT + (MOST - FOR_ONE_EDIT) * share), "score.one-edit"
    else:
        score, key = MOST * share, "score.outputs" if function else "score.agreement"
    score = round(score, 2)
    reason = Message.of(key, score=round(100 * score), agreement=math.floor(100 * share))
    return Credit(score, round(share, 4), key == "score.one-edit", reason)
