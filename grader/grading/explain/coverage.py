"""Exactly what was compared, for an answer in which no fault was found."""

from collections.abc import Iterator
from typing import Any

from grader.grading.checks.finding import Finding
from grader.grading.key import Key
from grader.messages import Message


def coverage(finding: Finding, key: Key) -> Iterator[Message]:
    if not finding.useful:
        yield Message.of("undecided")
        if finding.silent is not None:
            yield Message.of("no-result", word=key.show(finding.silent))
        return
    if finding.checked_length is None:
        how = "outputs" if key.reference.terms.function else finding.method
        yield Message.of(f"compared.{how}")
    else:
        scope = "inputs" if key.reference.domain.parts or key.reference.terms.function else "words"
        yield Message.of(f"compared.all-{scope}", length=finding.checked_length)
    if finding.sampled:
        yield Message.of("compared.samples", count=finding.sampled, longest=finding.longest)
    if finding.abandoned:
        yield Message.of("compared.abandoned", count=finding.abandoned)
    if finding.presumed:
        yield Message.of("compared.presumed", count=finding.presumed)
    if finding.most_steps:
        terms = key.reference.terms
        name = "steps-used" if terms.limited else "steps-used.unlimited"
        yield Message.of(name, steps=finding.most_steps, limit=terms.steps, length=terms.length)


def figures(finding: Finding) -> dict[str, Any]:
    counts = {
        "tested": finding.tested,
        "sampled": finding.sampled,
        "longest_sample": finding.longest,
        "most_steps": finding.most_steps,
    }
    return {"method": finding.method} | {name: count for name, count in counts.items() if count}
