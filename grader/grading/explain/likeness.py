"""Whether something other than the answer, such as the answer after one edit, agrees with a reference."""

from grader.grading.checks.compare import compare
from grader.grading.checks.finding import Finding
from grader.grading.effort import Effort
from grader.grading.key import Key
from grader.grading.reference import Reference
from grader.notation.reading import Value

GLANCE = Effort(
    product=20_000, convert=8_000, slices=8_000, after=2_000, testing=8_000, sampling=0, words=1_100, length=40
)
"""Enough for a hint, which is worded with care and decides no verdict."""


def glance(value: Value, key: Key, reference: Reference, effort: Effort = GLANCE) -> Finding:
    return compare(key.side(value, effort), reference, first_only=True)


def agrees(finding: Finding, beyond: int) -> bool:
    """With no difference found, in a comparison that got past the length `beyond`."""
    deep = finding.checked_length is None or max(finding.checked_length, finding.longest) >= beyond
    return not finding.witnesses and finding.useful and deep
