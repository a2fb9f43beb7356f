"""The gradebook: a course's students by its assignments."""

from collections.abc import Sequence
from dataclasses import dataclass

from sqlalchemy import BindParameter, Select, select
from sqlalchemy.orm import Session, selectinload

from grader.accounts.tables import User
from grader.assignments.tables import Assignment
from grader.courses.tables import Course, Member
from grader.grades.lookup import grades_for
from grader.grades.scoring import Grade
from grader.service.folding import folded


@dataclass(frozen=True)
class Line:
    student: User
    grades: Sequence[Grade]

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
    """The trial answers of staff, and the work of those who left, stay out of every table and count."""
    return select(Member.user_id).where(Member.course_id == course_id, Member.role == "student")


def students(db: Session, course: Course, search: str = "") -> list[User]:
    """In the order of their names. Neither the order nor the search minds case or accents."""
    words = folded(search).split()
    everyone = db.scalars(select(User).where(User.id.in_(student_ids(course.id))))
    found = (
        user for user in everyone if all(word in folded(f"{user.name or ''} {user.email or ''}") for word in words)
    )
    return sorted(found, key=lambda user: (folded(user.shown_name), user.id))


def assignments(db: Session, course: Course) -> list[Assignment]:
    """Those that are no drafts, by due time."""
    query = select(Assignment).where(Assignment.course_id == course.id, ~Assignment.draft)
    order = Assignment.due_at.nulls_last(), Assignment.id
    return list(db.scalars(query.order_by(*order).options(selectinload(Assignment.problems))))


def lines(db: Session, columns: Sequence[Assignment], rows: Sequence[User]) -> list[Line]:
    grades = grades_for(db, columns, [user.id for user in rows])
    return [Line(user, [grades[assignment.id, user.id] for assignment in columns]) for user in rows]
