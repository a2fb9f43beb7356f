"""A problem's requirements, limits and conventions in plain words: only those that bear on its answers."""

from collections.abc import Iterator

from grader.grading.kinds.frame.kind import kind_named
from grader.grading.problem import Problem
from grader.messages import Message
from grader.notation.reading import FURTHER_MODELS


def demands(problem: Problem) -> list[Message]:
    found = [Message.of(f"problem-page.require.{name}") for name in problem.require]
    for name, most in problem.limits.model_dump(exclude_none=True, exclude={"steps", "length"}).items():
        found.append(Message.of(f"problem-page.limit.{name}", most=most))
    steps, length = problem.step_limit
    if {"tm", "two-stack", "queue"}.intersection(problem.answer):
        found.append(Message.of("problem-page.limit.steps", steps=steps, length=length))
    if "enumerator" in problem.answer:
        found.append(Message.of("problem-page.limit.printing", steps=steps, length=length))
    return found


def conventions(problem: Problem) -> list[Message]:
    settings = problem.settings.to_mapping()
    further = [Message.of(f"problem-page.model.{model}") for model in problem.answer if model in FURTHER_MODELS]
    return further + [_worded(name, settings[name]) for name in _bearing(problem)]


def _bearing(problem: Problem) -> Iterator[str]:
    given = {each["value"]["model"] for each in problem.student_view()["given"] if each["type"] == "described"}
    models, require = {*problem.answer, *given & {"pda", "tm", "moore"}}, set(problem.require)
    stacks, tapes = models & {"pda", "two-stack", "queue"}, models & {"tm", "enumerator"}
    applies = {
        "plus": "regex" in models,
        "dfa_missing": "dfa" in models and "complete" not in require,
        "count_sink": "dfa" in models and "minimal" in require and "complete" not in require,
        "pda_accept": stacks,
        "pda_start_stack": stacks,
        "pda_end_marker": stacks and problem.settings.pda_end_marker,
        "blank": tapes,
        "tm_tape": tapes,
        "tm_head": "tm" in models,
        "tm_accept": "tm" in models,
        "tm_output": "tm" in models and problem.kind == "function",
        "moore_output": "moore" in models,
        "normal_forms": "cfg" in models and require & {"cnf", "gnf", "clean", "no-epsilon"},
        "linear_rules": require & {"right-linear", "left-linear"},
    }
    heeded = kind_named(problem.kind).heeds if problem.is_exercise else ()
    return (name for name, holds in applies.items() if holds or name in heeded)


def _worded(name: str, value: str) -> Message:
    if name in ("pda_start_stack", "pda_end_marker", "blank"):
        usual = value in ("", "_")
        return Message.of(f"problem-page.{name}.{'usual' if usual else 'symbol'}", symbol=value)
    return Message.of(f"problem-page.{name}.{value}")
