"""Whether something other than the answer, such as the answer after one edit, agrees with a reference."""

from grader.grading.compare.compare import compare
from grader.grading.compare.comparison import Comparison
from grader.grading.compare.key import AnswerKey
from grader.grading.compare.reference import Reference
from grader.models.effort import Effort
from grader.notation.parsed import Value

GLANCE = Effort(
    product=20_000, convert=8_000, slices=8_000, after=2_000, testing=8_000, sampling=0, words=1_100, length=40
)
"""Enough for a hint, which is worded with care and decides no verdict."""


def quick_compare(value: Value, key: AnswerKey, reference: Reference, effort: Effort = GLANCE) -> Comparison:
    return compare(key.semantics(value, effort), reference, first_only=True)


def agrees(comparison: Comparison, beyond: int) -> bool:
    """Whether no difference is found in a comparison that got past the length `beyond`."""
    deep = comparison.checked_length is None or max(comparison.checked_length, comparison.longest) >= beyond
    return not comparison.witnesses and comparison.useful and deep
