"""The gradebook as rows of a sheet: one heading, and one row a student. An empty cell has no score yet."""

from collections.abc import Iterator, Sequence

from grader.assignments.tables import Assignment
from grader.grades.book import GradebookRow
from grader.messages import Message
from grader.service.sheets import Cell


def course_sheet(assignments: Sequence[Assignment], lines: Sequence[GradebookRow], lang: str) -> Iterator[list[Cell]]:
    """The rows of a sheet with each student's points by assignment."""
    columns = [(each.title, sum(entry.weight for entry in each.problems)) for each in assignments]
    yield _heading(columns, lang)
    for line in lines:
        points = [grade.points for grade in line.grades]
        pending = [grade.terms.assignment.slug for grade in line.grades if grade.pending]
        overridden = [grade.terms.assignment.slug for grade in line.grades if grade.is_overridden]
        yield _row(line, [*points, line.points], pending, overridden, lang)


def assignment_sheet(assignment: Assignment, lines: Sequence[GradebookRow], lang: str) -> Iterator[list[Cell]]:
    """The rows of a sheet with each student's points by problem."""
    yield _heading([(entry.problem.title_in(lang), entry.weight) for entry in assignment.problems], lang)
    for line in lines:
        [grade] = line.grades
        parts = grade.parts
        points = [None if part.score is None else part.score * entry.weight for entry, part in parts]
        pending = [entry.problem.slug for entry, part in parts if part.pending]
        overridden = [assignment.slug] if grade.override else []
        overridden += [entry.problem.slug for entry, part in parts if part.override]
        yield _row(line, [*points, grade.points], pending, overridden, lang)


def _row(
    line: GradebookRow, points: Sequence[Cell], pending: list[str], overridden: list[str], lang: str
) -> list[Cell]:
    left = Message.of("departure.yes").text(lang) if line.left else ""
    return [line.student.name, line.student.email, *points, " ".join(pending), " ".join(overridden), left]


def _heading(columns: Sequence[tuple[str, float]], lang: str) -> list[Cell]:
    total = Message.of("grades-page.total").text(lang), sum(possible for _, possible in columns)
    before = Message.of("grades-page.name"), Message.of("grades-page.email")
    after = Message.of("grades-page.pending"), Message.of("grades-page.overridden"), Message.of("departure.left")
    return [
        *(each.text(lang) for each in before),
        *(f"{title} ({possible:.10g})" for title, possible in [*columns, total]),
        *(each.text(lang) for each in after),
    ]
