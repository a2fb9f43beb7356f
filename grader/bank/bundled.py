"""The bank that ships with the grader. A problem's slug is its file's stem."""

from functools import cache
from pathlib import Path

from grader.bank.outline import Week, arranged
from grader.grading.loading import read_problem
from grader.grading.spec import ProblemSpec
from grader.grading.variants.filling import variant_of
from grader.messages import Message
from grader.service.bundled import bundled_folder
from grader.service.errors import NotFound


@cache
def files() -> dict[str, Path]:
    """The bundled problems' files by slug, in order of topic and name."""
    return {path.stem: path for path in sorted(bundled_folder("problem_bank").glob("*/*.toml"))}


@cache
def problem(slug: str) -> ProblemSpec:
    if slug not in files():
        raise NotFound(Message.of("not-found.problem", slug=slug))
    return read_problem(files()[slug])


@cache
def sample(slug: str) -> ProblemSpec:
    """The problem itself, or the first of its variants."""
    return variant_of(problem(slug), 1)[1] if problem(slug).has_variants else problem(slug)


@cache
def weeks() -> list[Week]:
    return arranged({(path.parent.name, slug): problem(slug) for slug, path in files().items()})


def as_taught() -> list[str]:
    """Every slug, in the order of the weeks."""
    return [slug for week in weeks() for slug in week.slugs]
