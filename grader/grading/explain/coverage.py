"""Exactly what was compared, for an answer in which no fault was found."""

from collections.abc import Iterator
from typing import Any

from grader.grading.compare.comparison import Comparison
from grader.grading.compare.key import AnswerKey
from grader.messages import Message


def coverage(comparison: Comparison, key: AnswerKey) -> Iterator[Message]:
    if not comparison.useful:
        yield Message.of("undecided")
        if comparison.silent is not None:
            yield Message.of("no-result", word=key.show(comparison.silent))
        return
    if comparison.checked_length is None:
        how = "outputs" if key.reference.criteria.function else comparison.method
        yield Message.of(f"compared.{how}")
    else:
        scope = "inputs" if key.reference.domain.parts or key.reference.criteria.function else "words"
        yield Message.of(f"compared.all-{scope}", length=comparison.checked_length)
    if comparison.sampled:
        yield Message.of("compared.samples", count=comparison.sampled, longest=comparison.longest)
    if comparison.abandoned:
        yield Message.of("compared.abandoned", count=comparison.abandoned)
    if comparison.presumed:
        yield Message.of("compared.presumed", count=comparison.presumed)
    if comparison.most_steps:
        criteria = key.reference.criteria
        name = "steps-used" if criteria.limited else "steps-used.unlimited"
        yield Message.of(name, steps=comparison.most_steps, limit=criteria.steps, length=criteria.length)


def figures(comparison: Comparison) -> dict[str, Any]:
    counts = {
        "tested": comparison.tested,
        "sampled": comparison.sampled,
        "longest_sample": comparison.longest,
        "most_steps": comparison.most_steps,
    }
    return {"method": comparison.method} | {name: count for name, count in counts.items() if count}
