"""The check that a problem passes before it is published. It runs the reference, so it is a worker's job."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass, replace

from grader.grading.errors import Cause, ProblemError
from grader.grading.loading import parse_problem
from grader.grading.parameters import Variant
from grader.grading.spec import ProblemSpec
from grader.grading.variants.filling import variant_of
from grader.grading.verify import verify
from grader.models.info import LIGHT_MODELS
from grader.service.database import Database
from grader.service.jobs import Job, JobKind, Lane, Payload


@dataclass(frozen=True)
class Checked:
    """A problem that has been checked. It is fit to publish unless it has faults."""

    problem: ProblemSpec
    light_models: Sequence[str]
    notes: Sequence[Cause] = ()
    """What was assumed in reading the reference."""
    variants: Sequence[Variant] = ()
    """The variants that students may get."""
    faults: Sequence[Cause] = ()
    """What its teacher has to mend. Until then it can only be a draft."""


def trusted(problem: ProblemSpec) -> Checked:
    """Marks as checked a problem that was checked elsewhere. If its reference is a set, no model is light.

    All its variants must be fit, as those of the bundled bank are.
    """
    exact = problem.reference.model in LIGHT_MODELS
    numbers = range(1, problem.variants.count + 1) if problem.has_variants else ()
    variants = [variant_of(problem, number)[0] for number in numbers]
    return Checked(problem, [model for model in problem.answer if exact and model in LIGHT_MODELS], (), variants)


def lane_for(problem: ProblemSpec) -> Lane:
    """The lane for a problem's check. Grammars, Turing machines and variants can take seconds, so they are heavy."""
    return Lane.INTERACTIVE if set(problem.answer) <= set(LIGHT_MODELS) and not problem.has_variants else Lane.HEAVY


def outcome(problem: ProblemSpec, report: Payload, *, under: str | None = None) -> Checked:
    """Read a job's report. Raises ProblemError, with the fields named `under` a prefix if one is given."""
    if causes := [Cause.from_record(record) for record in report["causes"]]:
        raise ProblemError(*(replace(c, field=f"{under}: {c.field}") if under else c for c in causes))
    notes = [Cause.from_record(record) for record in report["notes"]]
    return Checked(problem, report["light_models"], notes, [Variant(**each) for each in report["variants"]])


def _check(database: Database, job: Job) -> Payload:
    report = verify(parse_problem(job.payload["problem"]))
    return {
        "causes": [cause.to_record() for cause in report.causes],
        "notes": [note.to_record() for note in report.notes],
        "light_models": list(report.light_models),
        "variants": [asdict(variant) for variant in report.variants],
    }


CHECK = JobKind("check-problem", _check, tries=2)
