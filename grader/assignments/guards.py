"""Route parameters for the problem that a path names. One that the caller may not see is a 404."""

from typing import Annotated

from fastapi import Depends, Query

from grader.assignments.access import visible_problem
from grader.bank.tables import CourseProblem
from grader.bank.variant_views import VariantNumber
from grader.courses.guards import AnyMember
from grader.service.http.transaction import Db


def _visible_problem(slug: str, membership: AnyMember, db: Db) -> CourseProblem:
    return visible_problem(db, membership, slug)


VisibleProblem = Annotated[CourseProblem, Depends(_visible_problem)]
WantedVariant = Annotated[
    VariantNumber | None, Query(description="In place of your own: one for practice, or for staff any.")
]
