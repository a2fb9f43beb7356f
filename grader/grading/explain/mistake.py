"""What kind of mistake a wrong language is. What is not proved is stated up to a length."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from grader.grading.compare.comparison import Witness
from grader.grading.compare.reference import Reference
from grader.grading.explain.overlap import Overlap, Row
from grader.messages import Message
from grader.models.semantics import Semantics
from grader.theory.budget import Budget, OutOfBudget
from grader.theory.contextfree.properties import is_finite
from grader.theory.regular.dfa import Dfa
from grader.theory.regular.minimal import minimize
from grader.theory.regular.operations import finite_size, is_empty, reverse, subtract

DIAGNOSIS = 15_000
"""In the unit of the product."""
_FEW = 1_000
"""More wrong words than this are no help to hear counted."""


@dataclass(frozen=True)
class Shape:
    """The numbers of words by which a mistake is classified.

    Short of a proof, a set counts as finite if it has none in the longer half of the lengths.
    """

    accepted: float
    members: float
    missing: float
    extra: float
    universal: bool
    complement: bool
    reversal: bool
    length: int | None = None
    """Up to which length all this was seen; None where it is proved."""


def exact_shape(answer: Dfa, reference: Reference) -> Shape | None:
    theirs, inputs, budget = reference.dfa, reference.domain.dfa, Budget(DIAGNOSIS * 3)
    if theirs is None or inputs is None:
        return None
    try:
        missing, extra = subtract(theirs, answer, budget), subtract(answer, theirs, budget)
        rejected = minimize(subtract(inputs, answer, budget))
    except OutOfBudget:
        return None
    try:
        reversal = minimize(reverse(answer, budget)) == theirs
    except OutOfBudget:
        reversal = False
    accepted, members, lacks, exceeds = (_size(dfa) for dfa in (answer, theirs, missing, extra))
    return Shape(accepted, members, lacks, exceeds, is_empty(rejected), rejected == theirs, reversal)


def _size(dfa: Dfa) -> float:
    size = finite_size(dfa)
    return math.inf if size is None else size


def bounded_shape(answer: Semantics, reference: Reference, overlap: Overlap, witnesses: Sequence[Witness]) -> Shape:
    """The `Shape` as far as the words were counted.

    Samples and witnesses beyond the lengths counted in full can refute a pattern, though not establish one.
    """
    rows = [*overlap.rows, *overlap.samples]
    for witness in witnesses:
        if len(witness.word) >= len(overlap.rows) and witness.fault in ("missing", "extra"):
            rows.append(Row(len(witness.word), 0, witness.fault == "missing", witness.fault == "extra", 0))
    length = len(overlap.rows) - 1
    # With samples of longer members behind it, a gap of a few lengths is enough to call an answer finite.
    last = max(length // 2, length - 3) if overlap.samples else length // 2

    def size(counts: list[int], last: int = length // 2, semantics: Semantics | None = None) -> float:
        if semantics and semantics.grammar and not reference.domain.parts:
            return sum(counts) if is_finite(semantics.grammar) else math.inf
        return math.inf if any(n and row.length > last for n, row in zip(counts, rows, strict=True)) else sum(counts)

    return Shape(
        accepted=size([row.both + row.extra for row in rows], last, answer),
        members=size([row.both + row.missing for row in rows], semantics=reference.semantics),
        missing=size([row.missing for row in rows]),
        extra=size([row.extra for row in rows]),
        universal=not any(row.missing or row.neither for row in rows),
        complement=not any(row.both or row.neither for row in rows),
        reversal=overlap.reversal and any(row.missing for row in overlap.rows),
        length=length,
    )


def name_mistake(shape: Shape, witnesses: Sequence[Witness]) -> Message | None:
    wrong, first = shape.missing + shape.extra, witnesses[0].word
    if shape.length is not None and shape.length < max(len(first), 4):
        return None
    patterns = {
        "only-epsilon": wrong == 1 and first == (),
        "accepts-nothing": shape.accepted == 0,
        "accepts-everything": shape.universal,
        "complement": shape.complement,
        "reversal": shape.reversal,
        "finite-answer": shape.accepted < shape.members == math.inf and (shape.length is None or shape.accepted < _FEW),
        "finite-difference": wrong < _FEW and shape.members == math.inf,
        "too-narrow": shape.extra == 0,
        "too-wide": shape.missing == 0,
    }
    name = next((name for name, holds in patterns.items() if holds), None)
    if name is None:
        return None
    count = int(wrong) if wrong < _FEW else 0
    if shape.length is None:
        return Message.of(f"{name}.proved", count=count)
    return Message.of(f"{name}.bounded", count=count, length=shape.length)
