from collections import defaultdict
from typing import Any

from fastapi import APIRouter
from pydantic import BaseModel, Field

from grader.assignments import variant_assignment
from grader.assignments.guards import VisibleProblem
from grader.courses.guards import Staff
from grader.grades.book import student_ids
from grader.service.http.schemas import Listing, Paging, listing
from grader.service.http.transaction import Db
from grader.service.paging import page

router = APIRouter(prefix="/courses/{course}/problems/{slug}/variants", tags=["Problems"])


class DealtOut(BaseModel):
    number: int
    values: dict[str, Any]
    students: list[str] = Field(description="The ids of those whose own it is.")


@router.get("")
def list_variants(membership: Staff, problem: VisibleProblem, window: Paging, db: Db) -> Listing[DealtOut]:
    """The variants that students get, and who has which. For staff."""
    numbers, whose = variant_assignment.assigned_numbers(db, problem.current), defaultdict(list)
    for user_id in sorted(db.scalars(student_ids(membership.course.id))) if numbers else ():
        whose[variant_assignment.number_for(problem, user_id, numbers)].append(user_id)
    found = page(db, variant_assignment.assigned(problem.current).order_by(None), window)
    return listing(found, lambda row: DealtOut(number=row.number, values=row.drawn, students=whose[row.number]))
