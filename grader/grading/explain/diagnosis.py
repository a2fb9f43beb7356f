"""All that is worked out about an answer once it is known to have the wrong language or outputs."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache

from grader.grading.compare.comparison import Witness
from grader.grading.compare.key import AnswerKey
from grader.grading.explain.credit import Credit, credit, may_earn_by_edit
from grader.grading.explain.hints import other_convention, teachers_feedback
from grader.grading.explain.mistake import DIAGNOSIS, bounded_shape, exact_shape, name_mistake
from grader.grading.explain.overlap import measure
from grader.grading.explain.repair import FOR_A_HINT, FOR_CREDIT, find_repair, point_at
from grader.messages import Message
from grader.models.info import LIGHT_MODELS
from grader.models.semantics import Semantics
from grader.notation.parsed import Parsed
from grader.theory.budget import Budget


@dataclass(frozen=True)
class Diagnosis:
    hints: tuple[Message, ...]
    credit: Credit | None
    """None for a problem without partial credit."""
    fingerprint: str


def diagnose(
    source: str | bytes, answer: Parsed, semantics: Semantics, key: AnswerKey, witnesses: Sequence[Witness]
) -> Diagnosis:
    reference, function = key.reference, key.reference.criteria.function
    overlap = cache(lambda: measure(semantics, reference, witnesses))  # dear, and most regular answers never need it
    dfa = None if function else reference.dfa_of(semantics, Budget(DIAGNOSIS))
    shape = (dfa and exact_shape(dfa, reference)) or bounded_shape(semantics, reference, overlap(), witnesses)
    if function:
        shape = replace(shape, universal=False)
    convention = other_convention(source, answer, key, witnesses)
    for_credit = key.problem.partial and may_earn_by_edit(overlap(), shape)
    repair = find_repair(answer, key, witnesses, Budget(FOR_CREDIT if for_credit else FOR_A_HINT))
    hints = (
        teachers_feedback(answer, key, witnesses),
        convention,
        None if function else name_mistake(shape, witnesses),
        None if convention else repair and point_at(repair, answer),
    )
    exact = dfa is not None and set(LIGHT_MODELS).issuperset(key.problem.answer)
    one_edit = for_credit and repair is not None
    return Diagnosis(
        tuple(hint for hint in hints if hint),
        credit(overlap(), shape, function=function, one_edit=one_edit) if key.problem.partial else None,
        hashlib.sha256(repr((dfa.table, sorted(dfa.accepting))).encode()).hexdigest()
        if dfa and exact
        else overlap().fingerprint,
    )
