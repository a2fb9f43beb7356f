"""Finds variants that can be answered without doing the work."""

from grader.grading.compare.key import key_of
from grader.grading.exercise import exercise_of
from grader.grading.grade import grade
from grader.grading.kinds.base.construction import Construction
from grader.grading.kinds.base.fields import Fields
from grader.grading.kinds.base.judging import example_of
from grader.grading.kinds.base.steps import Steps
from grader.grading.kinds.base.table import Table
from grader.grading.spec import ProblemSpec
from grader.messages import Message
from grader.models.write import write
from grader.notation.parsed import Context, Parsed

_LONG, _LONG_ENOUGH = 100, 30


def triviality(problem: ProblemSpec) -> Message | None:
    """Why a variant is trivial, or None if it is not. The variant must have passed `self_check`."""
    if not problem.is_exercise:
        return Message.of("problem-trivial.language") if _is_all_or_nothing(problem) else None
    match task := exercise_of(problem).task:
        case Construction() if _is_all_or_nothing(task.problem):
            return Message.of("problem-trivial.language")
        case Construction() if any(_passes(problem, given) for given in task.given):
            return Message.of("problem-trivial.given")
        case Fields() if all(field.is_free for field in task.fields):
            return Message.of("problem-trivial.alike")
        case Table() if _is_uniform(task):
            return Message.of("problem-trivial.alike")
        case Steps() if len(task.worked) < 3:
            return Message.of("problem-trivial.short")
    return None


def _passes(problem: ProblemSpec, given: Parsed) -> bool:
    text = write(given.model, given.value, Context(problem.alphabet, problem.settings))
    return grade(problem, text, explain=False).verdict == "correct"


def _is_uniform(table: Table) -> bool:
    rows = ((zip(table.columns, row, strict=True)) for row in table.rows.values())
    cells = [column.cell.show(example_of(value)) for row in rows for column, value in row if value is not None]
    return len(cells) > 1 and len(set(cells)) == 1


def _is_all_or_nothing(problem: ProblemSpec) -> bool:
    """Whether the language has every word of the domain or none, as far as its slices reach."""
    if problem.kind != "language":
        return False
    with key_of(problem) as key:
        kept, inputs = key.reference.kept, key.reference.domain.kept
        has_some = lacks_some = False
        for length in range(_LONG):
            if kept is None or (members := kept.at(length)) is None or (allowed := inputs.at(length)) is None:
                return length > _LONG_ENOUGH
            has_some |= bool(members)
            lacks_some |= kept.graph.count(members) < inputs.graph.count(allowed)
            if has_some and lacks_some:
                return False
    return True
