from typing import Annotated

from fastapi import APIRouter
from pydantic import Field

from grader.authoring.courses.copying import copy_course
from grader.courses.api import CourseOut
from grader.courses.guards import Teacher
from grader.service.http.schemas import In, Line, Slug
from grader.service.http.transaction import Db

router = APIRouter(prefix="/courses", tags=["Courses"])

ShiftDays = Annotated[int, Field(ge=-3660, le=3660, description="Dates move by this many days, and keep their hour.")]


class CopyIn(In):
    slug: Slug
    title: Line
    shift_days: ShiftDays = 0


@router.post("/{course}/copies", status_code=201)
def create_copy(membership: Teacher, wanted: CopyIn, db: Db) -> CourseOut:
    """Make a course with this one's problems and assignments, all as drafts. For teachers with a teaching account."""
    return CourseOut.of(copy_course(db, membership, wanted.slug, wanted.title, wanted.shift_days))
