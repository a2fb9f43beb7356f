"""A problem's requirements, limits and conventions in plain words: only those that bear on its answers."""

from collections.abc import Collection, Iterable, Iterator

from grader.grading.bearing import bearings, traits_of
from grader.grading.kinds.base.kind import kind_named
from grader.grading.spec import ProblemSpec
from grader.messages import Message
from grader.models.info import INFO
from grader.models.lookup import model_named
from grader.notation.conventions import CHOICES
from grader.notation.parsed import Parsed


def requirements(problem: ProblemSpec) -> list[Message]:
    found = [Message.of(f"problem-page.require.{name}") for name in problem.require]
    for name, most in problem.limits.model_dump(exclude_none=True, exclude={"steps", "length"}).items():
        found.append(Message.of(f"problem-page.limit.{name}", most=most))
    if not problem.limits_steps:
        return found
    steps, length = problem.step_limit
    models = [INFO[name] for name in problem.answer]
    if any(info.default_steps and not info.lists_words for info in models):
        found.append(Message.of("problem-page.limit.steps", steps=steps, length=length))
    if any(info.lists_words for info in models):
        found.append(Message.of("problem-page.limit.printing", steps=steps, length=length))
    return found


def conventions(problem: ProblemSpec) -> list[Message]:
    """The conventions that bear on answers, in words. A given machine has its own, which `of_given` words."""
    settings, traits = problem.settings.to_mapping(), traits_of(problem)
    rows = [(row.convention, row.wording) for row in bearings(problem.answer, traits)]
    heeded = kind_named(problem.kind).stated_conventions if problem.is_exercise else ()
    named = [Message.of(f"problem-page.model.{model}") for model in problem.answer if INFO[model].aliases]
    stated = dict.fromkeys([*rows, *((name, "") for name in heeded)])
    return named + list(_worded(((name, way, settings[name]) for name, way in stated), problem.binds))


def of_given(given: Parsed, problem: ProblemSpec) -> list[Message]:
    """How a given machine runs: by its own start stack or tape where it states one, and else by the problem's."""
    settings = problem.settings.to_mapping() | model_named(given.model).own_conventions(given.value)
    rows = [row for row in bearings((given.model,), set()) if row.convention not in ("plus", "dfa_missing")]
    return list(_worded(((row.convention, row.wording, settings[row.convention]) for row in rows), settings))


def _worded(stated: Iterable[tuple[str, str, str]], fixed: Collection[str]) -> Iterator[Message]:
    """The messages for conventions, each given as name, wording and value.

    An answer cannot override the `fixed` ones.
    """
    for name, way, value in stated:
        way = "fixed" if name == "pda_start_stack" and name in fixed else way
        stem = ".".join(filter(None, ("problem-page", name, way)))
        if CHOICES[name]:
            yield Message.of(f"{stem}.{value}")
        elif value or name != "pda_end_marker":
            yield Message.of(f"{stem}.{'usual' if value in ('', '_') else 'symbol'}", symbol=value)
