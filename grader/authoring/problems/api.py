from datetime import datetime
from typing import Annotated, Any, Literal, Self

from fastapi import APIRouter, Depends, Path, Query, Request, Response
from fastapi.concurrency import run_in_threadpool
from pydantic import Field
from sqlalchemy.orm import Session

from grader.assignments import variant_assignment
from grader.assignments.access import visible_problems
from grader.assignments.guards import VisibleProblem, WantedVariant
from grader.authoring.problems import checking, publishing
from grader.authoring.problems.checking import Checked
from grader.authoring.problems.comments import comments_in
from grader.bank import problems
from grader.bank.search import Search
from grader.bank.tables import CourseProblem
from grader.bank.variant_views import VariantOut
from grader.courses.api import CourseOut, Dialect
from grader.courses.guards import AnyMember, Staff, Teacher
from grader.courses.membership import Membership
from grader.grading.loading import parse_problem
from grader.grading.spec import ProblemSpec
from grader.grading.student_view import student_view
from grader.grading.variants.filling import filled
from grader.notation.source import decode
from grader.service.http.body_limits import PROBLEM, takes
from grader.service.http.editing import Editing
from grader.service.http.language import Lang
from grader.service.http.schemas import SLUG, In, Listing, Out, Paging, listing
from grader.service.http.transaction import Db, Transaction, Tx
from grader.service.paging import page

router = APIRouter(prefix="/courses/{course}", tags=["Problems"])

_PROBLEM_BODY = {
    "required": True,
    "content": {"application/toml": {"schema": {"type": "string"}}, "application/json": {"schema": {"type": "object"}}},
}


class ProblemOut(Out):
    id: str
    slug: str
    title: str
    version: int
    draft: bool
    problem: dict[str, Any] = Field(description="What a student may know: never the reference or a solution.")
    variant: VariantOut | None = Field(description="The one that `problem` shows, where it has variants.")
    faults: list[dict[str, Any]] = Field(description="For staff: what to mend, if it would now be refused.")

    @classmethod
    def of(
        cls, db: Session, membership: Membership, row: CourseProblem, lang: str, number: int | None = None, **more: Any
    ) -> Self:
        variant = variant_assignment.chosen(db, membership, row, number)
        problem = filled(row.current.parsed(), variant.drawn) if variant else row.current.parsed()
        return cls(
            id=row.id,
            slug=row.slug,
            title=problem.title_in(lang),
            version=row.current_number,
            draft=row.draft,
            problem=student_view(problem, lang),
            faults=[cause.to_dict(lang) for cause in row.current.faults if membership.is_staff],
            variant=VariantOut.of(variant.number, variant.drawn, to_staff=membership.is_staff) if variant else None,
            **more,
        )


class PublishedOut(ProblemOut):
    notes: list[dict[str, Any]] = Field(description="What was assumed in reading the reference.")


class ProblemChange(In):
    draft: bool


class VersionOut(Out):
    number: int
    digest: str
    author_id: str | None
    created_at: datetime


class FullVersionOut(VersionOut):
    source: dict[str, Any] = Field(description="As it was written. It can be published again as it is.")
    toml: str | None = Field(description="The same as text, where that has comments.")
    definition: dict[str, Any] = Field(description="With its conventions resolved.")


class DialectIn(In):
    dialect: Dialect | None


def _problem_to_change(slug: str, membership: Teacher, db: Db) -> CourseProblem:
    publishing.lock(db, membership.course)
    return problems.named(db, membership.course, slug)


ProblemToChange = Annotated[CourseProblem, Depends(_problem_to_change)]


async def _search(
    q: Annotated[str | None, Query(max_length=200, description="Words to find, in either language.")] = None,
    topic: str | None = None,
    tag: str | None = None,
    difficulty: int | None = None,
    model: Annotated[str | None, Query(description="One that may be handed in.")] = None,
) -> Search:
    return Search(q, topic, tag, difficulty, model)


Searching = Annotated[Search, Depends(_search)]


async def check(tx: Transaction, problem: ProblemSpec, owner: str, *, under: str | None = None) -> Checked:
    """Have a worker check a problem. Raises ProblemError. The rows of the request are expired afterwards."""
    asked, lane = {"problem": problem.to_mapping()}, checking.lane_for(problem)
    report = await tx.ask(checking.CHECK, asked, owner=owner, lane=lane, effort=problem.effort)
    return checking.outcome(problem, report, under=under)


@router.put("/problems/{slug}", responses={201: {"model": PublishedOut}}, openapi_extra={"requestBody": _PROBLEM_BODY})
@takes(PROBLEM)
async def publish_problem(
    slug: Annotated[str, Path(max_length=100, pattern=SLUG)],
    membership: Teacher,
    request: Request,
    response: Response,
    lang: Lang,
    tx: Tx,
    draft: Annotated[bool, Query(description="Hide it from students.")] = False,
    based_on: Annotated[
        int | None, Query(ge=0, description="Refuse if the current version is another; 0 for a new problem.")
    ] = None,
) -> PublishedOut:
    """Publish a problem, or a new version of it, once its examples and solutions check out. For teachers."""
    body, dialect, owner = await request.body(), membership.course.dialect, membership.user.id
    async with tx.paused():
        problem = await run_in_threadpool(parse_problem, body, syntax=_syntax(body), dialect=dialect)
    checked = await check(tx, problem, owner)
    toml = _for_its_comments(body) if _syntax(body) == "toml" else None
    row, is_new = await tx.run(
        publishing.publish, membership, slug, checked, dialect=dialect, draft=draft, based_on=based_on, toml=toml
    )
    response.status_code = 201 if is_new else 200
    notes = [note.to_dict(lang) for note in checked.notes]
    return await tx.run(lambda db: PublishedOut.of(db, membership, row, lang, notes=notes))


@router.get("/problems")
def list_problems(
    membership: AnyMember, search: Searching, window: Paging, lang: Lang, db: Db, draft: bool | None = None
) -> Listing[ProblemOut]:
    """The problems that you can see: for a student, those open for practice or in an assignment that has opened."""
    among = visible_problems(membership)
    if draft is not None:
        among = among.where(CourseProblem.draft == draft)
    found = page(db, problems.matching(db, among, search), window)
    return listing(found, lambda row: ProblemOut.of(db, membership, row, lang))


@router.get("/problems/{slug}")
def read_problem(
    membership: AnyMember, problem: VisibleProblem, lang: Lang, db: Db, variant: WantedVariant = None
) -> ProblemOut:
    """A problem as a student sees it."""
    return ProblemOut.of(db, membership, problem, lang, variant)


@router.patch("/problems/{slug}")
def change_problem(
    membership: Teacher, problem: ProblemToChange, change: ProblemChange, lang: Lang, db: Db
) -> ProblemOut:
    """Publish a problem, or make it a draft. For teachers."""
    publishing.set_draft(db, membership, problem, change.draft)
    return ProblemOut.of(db, membership, problem, lang)


@router.delete("/problems/{slug}", status_code=204)
def delete_problem(membership: Teacher, problem: ProblemToChange, db: Db) -> None:
    """Delete a problem that no assignment holds and nobody has answered. For teachers."""
    publishing.delete(db, membership, problem)


@router.get("/problems/{slug}/versions")
def list_versions(_: Staff, problem: VisibleProblem, window: Paging, db: Db) -> Listing[VersionOut]:
    """A problem's versions, the current one first. For staff."""
    return listing(page(db, problems.versions(problem), window, newest_first=True), VersionOut.model_validate)


@router.get("/problems/{slug}/versions/{number}")
def read_version(number: int, _: Staff, problem: VisibleProblem, db: Db) -> FullVersionOut:
    """One version in full, with its reference and solutions. For staff."""
    return FullVersionOut.model_validate(problems.version(db, problem, number))


@router.put("/dialect")
async def change_dialect(membership: Teacher, wanted: DialectIn, edit: Editing, tx: Tx) -> CourseOut:
    """Change the course's dialect. Each problem that it affects is checked, and gets a new version. For teachers."""
    owner = membership.user.id
    affected = await tx.run(publishing.affected_by, membership.course, wanted.dialect)
    checked = {slug: await check(tx, problem, owner, under=slug) for slug, problem in affected.items()}
    await tx.run(publishing.change_dialect, membership, wanted.dialect, checked, edit)
    return CourseOut.of(membership)


def _for_its_comments(body: bytes) -> str:
    """The text of a TOML body, or an empty one if it has no comments to keep. A long text takes megabytes."""
    text = decode(body)
    return text if comments_in(text) else ""


def _syntax(body: bytes) -> Literal["toml", "json"]:
    """Whether a body is JSON or TOML. No TOML starts with a brace, so curl's wrong Content-Type does no harm."""
    return "json" if body.removeprefix(b"\xef\xbb\xbf").lstrip().startswith(b"{") else "toml"
