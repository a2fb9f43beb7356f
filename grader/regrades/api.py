from typing import Annotated

from fastapi import APIRouter, Query, Response
from sqlalchemy import select

from grader.bank import problems
from grader.courses.guards import Staff, Teacher
from grader.regrades import lifecycle
from grader.regrades.progress import regrade_in
from grader.regrades.tables import Regrade
from grader.regrades.views import RegradeOut
from grader.service.http.runtime import CurrentRuntime
from grader.service.http.schemas import Listing, Paging, listing
from grader.service.http.transaction import Db
from grader.service.paging import page

router = APIRouter(prefix="/courses/{course}", tags=["Regrades"])

ReplaceMarks = Annotated[bool, Query(description="Also replace the marks that people made before the regrade began.")]


@router.post("/problems/{slug}/regrades", status_code=202, responses={200: {"model": RegradeOut}})
def start_regrade(slug: str, membership: Teacher, response: Response, runtime: CurrentRuntime, db: Db) -> RegradeOut:
    """Grade older answers against the current version, as a preview. 200 if one is already open. For teachers."""
    problem = problems.named(db, membership.course, slug)
    regrade, is_new = lifecycle.start(db, runtime.settings, membership, problem)
    response.status_code = 202 if is_new else 200
    response.headers["Location"] = f"/api/v1/courses/{membership.course.slug}/regrades/{regrade.id}"
    return RegradeOut.of(db, regrade)


@router.get("/problems/{slug}/regrades")
def list_regrades(slug: str, membership: Staff, window: Paging, db: Db) -> Listing[RegradeOut]:
    """A problem's regrades, newest first. For staff."""
    problem = problems.named(db, membership.course, slug)
    found = page(db, select(Regrade).where(Regrade.problem_id == problem.id), window, newest_first=True)
    return listing(found, lambda regrade: RegradeOut.of(db, regrade))


@router.get("/regrades/{regrade_id}")
def read_regrade(regrade_id: str, membership: Staff, db: Db, replace_marks: ReplaceMarks = False) -> RegradeOut:
    """How far it has got and, once it is ready, whose grade would change and how. For staff."""
    return RegradeOut.of(db, regrade_in(db, membership.course, regrade_id), replace_marks=replace_marks)


@router.post("/regrades/{regrade_id}/apply")
def apply_regrade(regrade_id: str, membership: Teacher, db: Db, replace_marks: ReplaceMarks = False) -> RegradeOut:
    """Make the new results current. The old ones are kept, and a second call changes nothing. For teachers."""
    regrade = regrade_in(db, membership.course, regrade_id)
    lifecycle.apply(db, membership, regrade, replace_marks=replace_marks)
    return RegradeOut.of(db, regrade)


@router.post("/regrades/{regrade_id}/discard")
def discard_regrade(regrade_id: str, membership: Teacher, db: Db) -> RegradeOut:
    """Stop it, and leave every result as it is. For teachers."""
    regrade = regrade_in(db, membership.course, regrade_id)
    lifecycle.discard(db, membership, regrade)
    return RegradeOut.of(db, regrade)
