from datetime import date
from typing import Self

from fastapi import APIRouter
from pydantic import Field, model_validator

from grader.accounts.guards import TeachingAccount
from grader.authoring.courses import from_bank
from grader.courses import editing
from grader.courses.api import CourseOut, Dialect, TimeZone
from grader.messages import Message
from grader.service.http.language import Lang
from grader.service.http.schemas import In, Line, Slug, rejected
from grader.service.http.transaction import Db

router = APIRouter(prefix="/courses", tags=["Courses"])


class CourseIn(In):
    slug: Slug
    title: Line
    dialect: Dialect | None = Field(None, description="The conventions of problems that name no dialect.")
    time_zone: TimeZone = "UTC"
    from_bank: bool = Field(False, description="Start with the bundled bank, as a draft assignment for each week.")
    first_due: date | None = Field(None, description="With `from_bank`: the day on which the first week is due.")

    @model_validator(mode="after")
    def _dated_within_reason(self) -> Self:
        if self.first_due and not self.from_bank:
            raise rejected(Message.of("bad-value.needs-bank"))
        if self.first_due and not 2000 <= self.first_due.year < 3000:
            raise rejected(Message.of("bad-value.year"))
        return self


@router.post("", status_code=201)
def create_course(user: TeachingAccount, wanted: CourseIn, lang: Lang, db: Db) -> CourseOut:
    """Make a course, with you as its teacher. For accounts that an operator made teachers or admins."""
    membership = editing.create_course(db, user, wanted.slug, wanted.title, wanted.dialect, wanted.time_zone)
    if wanted.from_bank:
        from_bank.fill(db, membership, lambda week: week.title.text(lang), wanted.first_due, {"draft": True})
    return CourseOut.of(membership)
