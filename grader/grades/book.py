"""The gradebook: a course's students by its assignments."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

from sqlalchemy import BindParameter, Select, select, union, union_all
from sqlalchemy.orm import Session, selectinload

from grader.accounts.tables import User
from grader.assignments.tables import Assignment
from grader.courses import roster
from grader.courses.tables import Course, Departure, Member
from grader.grades.lookup import grades_for
from grader.grades.scoring import Grade
from grader.grades.tables import Override
from grader.service.folding import folded
from grader.submissions.tables import Submission


@dataclass(frozen=True)
class GradebookRow:
    student: User
    grades: Sequence[Grade]
    left: bool
    """Whether the student has left the course."""

    @property
    def points(self) -> float:
        return round(sum(grade.points or 0 for grade in self.grades), 6)

    @property
    def possible(self) -> float:
        return sum(grade.possible for grade in self.grades)

    @property
    def pending(self) -> bool:
        return any(grade.pending for grade in self.grades)


def student_ids(course_id: str | BindParameter[str]) -> Select[str]:
    """The ids of those who are graded: the course's students, and those who left it with work.

    The trial answers of staff, and the work of those whom a teacher removed, stay out of every table and count.
    """
    present = select(Member.user_id).where(Member.course_id == course_id, Member.role == "student")
    return select(union_all(present, departed_ids(course_id)).subquery().c.user_id)


def departed_ids(course_id: str | BindParameter[str]) -> Select[str]:
    return roster.departures(course_id).with_only_columns(Departure.user_id)


def with_work(db: Session, course: Course, user_ids: Collection[str] | Select[str]) -> set[str]:
    """The ids of those users who have an answer in the course, or a score that was set by hand."""
    answered = select(Submission.user_id).where(Submission.course_id == course.id, Submission.user_id.in_(user_ids))
    scored = select(Override.user_id).join(Assignment).where(Assignment.course_id == course.id)
    return set(db.scalars(union(answered, scored.where(Override.user_id.in_(user_ids)))))


def students(db: Session, course: Course, search: str = "") -> list[User]:
    """The gradebook's students, by name. Neither the order nor the search minds case or accents."""
    words = folded(search).split()
    everyone = db.scalars(select(User).where(User.id.in_(student_ids(course.id))))
    found = (
        user for user in everyone if all(word in folded(f"{user.name or ''} {user.email or ''}") for word in words)
    )
    return sorted(found, key=lambda user: (folded(user.shown_name), user.id))


def assignments(db: Session, course: Course) -> list[Assignment]:
    """The course's published assignments, by due time."""
    query = select(Assignment).where(Assignment.course_id == course.id, ~Assignment.draft)
    order = Assignment.due_at.nulls_last(), Assignment.id
    return list(db.scalars(query.order_by(*order).options(selectinload(Assignment.problems))))


def rows_for(db: Session, course: Course, columns: Sequence[Assignment], rows: Sequence[User]) -> list[GradebookRow]:
    grades = grades_for(db, columns, [user.id for user in rows])
    left = set(db.scalars(departed_ids(course.id)))
    return [GradebookRow(user, [grades[each.id, user.id] for each in columns], user.id in left) for user in rows]
