"""Checks each variant before a student gets it. One that is trivial, or unfit for its kind, is left out."""

from collections.abc import Collection, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

from grader.grading.errors import Cause, ProblemError
from grader.grading.parameters import Variant
from grader.grading.self_check import Report, self_check, solution_faults
from grader.grading.spec import ProblemSpec
from grader.grading.variants.filling import variant_of
from grader.grading.variants.trivial import triviality
from grader.messages import Message

_SLOW_VARIANTS = 3
"""On how many variants solutions are graded if they are not compared exactly, and so may take a second each."""
_TRIES = 100


class UnfitVariant(ProblemError):
    """A fault of one variant and not of its problem, so that only the variant is left out."""


def verify_variants(problem: ProblemSpec) -> Report:
    """The report on a problem with parameters. It lists those of the first `count` variants that are fit."""
    fit: list[Variant] = []
    left_out: dict[int, Sequence[Cause]] = {}
    reports: dict[str, Report] = {}
    for number in range(1, problem.variants.count + 1):
        try:
            variant, posed = variant_of(problem, number)
            if posed.digest not in reports:
                is_cheap = not posed.answer or _light(reports.values(), posed) == posed.answer
                reports[posed.digest] = _checked(posed, solutions=is_cheap or len(reports) < _SLOW_VARIANTS)
        except UnfitVariant as unfit:
            left_out[number] = unfit.causes
        except ProblemError as error:
            return Report(_in_variant(number, error.causes))
        else:
            fit.append(variant)
    why = next((_in_variant(*first) for first in left_out.items()), ())
    if len({variant.question for variant in fit}) < 2:
        return Report((Cause("parameters", Message.of("problem-variants.too-few")), *why))
    notes = next(iter(reports.values())).notes
    if left_out:
        told = Message.of("problem-variants.left-out", left=len(left_out), count=problem.variants.count)
        notes = (*notes, Cause("parameters", told), *why)
    return Report((), _light(reports.values(), problem), notes, tuple(fit))


def fit_variant(problem: ProblemSpec, number: int) -> tuple[Variant, ProblemSpec]:
    """One variant and its problem, checked except for its solutions. Raises ProblemError."""
    if not problem.has_variants:
        raise ProblemError(Cause("", Message.of("problem-variants.none")))
    try:
        variant, posed = variant_of(problem, number)
        _checked(posed, solutions=False)
    except ProblemError as error:
        raise type(error)(*_in_variant(number, error.causes)) from None
    return variant, posed


def first_fit(problem: ProblemSpec, first: int) -> tuple[Variant, ProblemSpec]:
    """The first fit variant from this number on, and its problem.

    Raises ProblemError for a fault of the problem, or if the next few variants are all unfit.
    """
    for number in range(first, first + _TRIES):
        with suppress(UnfitVariant):
            return fit_variant(problem, number)
    return fit_variant(problem, first)


def fit_variants(problem: ProblemSpec, first: int) -> Iterator[Variant]:
    """The fit variants among the next few numbers."""
    for number in range(first, first + _TRIES):
        with suppress(ProblemError):
            yield fit_variant(problem, number)[0]


def _checked(posed: ProblemSpec, *, solutions: bool) -> Report:
    """The report on one variant; raises if it has a fault.

    A trivial variant is left out before its solutions are graded, since they need not hold for it.
    """
    report = self_check(posed, solutions=False)
    if report.causes:
        raise (UnfitVariant if report.causes[0].message.code == "problem-given" else ProblemError)(*report.causes)
    if why := triviality(posed):
        raise UnfitVariant(Cause("", why))
    if solutions and (causes := tuple(solution_faults(posed))):
        raise ProblemError(*causes)
    return report


def _light(reports: Collection[Report], problem: ProblemSpec) -> tuple[str, ...]:
    return tuple(model for model in problem.answer if all(model in report.light_models for report in reports))


def _in_variant(number: int, causes: Sequence[Cause]) -> tuple[Cause, ...]:
    return tuple(replace(cause, variant=number) for cause in causes)
