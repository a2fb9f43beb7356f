from functools import cache, partial
from typing import Any

from fastapi import APIRouter, Response
from markupsafe import Markup
from sqlalchemy import select

from grader.accounts.guards import TeachingAccount
from grader.accounts.tables import User
from grader.assignments.guards import VisibleProblem
from grader.authoring.problems import archive, form, importing
from grader.authoring.problems.problem_list import list_problems
from grader.authoring.problems.toml_writing import to_toml
from grader.bank import bundled, problems
from grader.bank.search import facets, label
from grader.bank.tables import CourseProblem, ProblemVersion
from grader.courses.guards import Staff, Teacher
from grader.courses.membership import Membership
from grader.service.http.runtime import CurrentRuntime
from grader.service.http.transaction import Db
from grader.service.pages import Page, markdown
from grader.service.paging import Window
from grader.service.paging import page as page_of

router = APIRouter(prefix="/courses/{course}")


@router.get("/problems")
def problems_page(page: Page, membership: Staff, db: Db) -> Response:
    listed = list_problems(db, membership.course)
    found = facets(each.problem for each in listed)
    return page.render(
        "authoring/problems/problems.html", listed=listed, facets=found, label=partial(label, lang=page.lang)
    )


@router.get("/new-problem")
def new_problem_page(page: Page, membership: Teacher, db: Db, like: str | None = None) -> Response:
    original = problems.named(db, membership.course, like).current if like else None
    return page.render("authoring/problems/write.html", entry=None, **_writing(membership, original, like=like))


@router.get("/problems/{slug}/edit")
def edit_problem_page(page: Page, membership: Staff, row: VisibleProblem, db: Db, saved: bool = False) -> Response:
    history = select(ProblemVersion.number, ProblemVersion.created_at, User).outerjoin(User)
    versions = db.execute(history.where(ProblemVersion.problem_id == row.id).order_by(ProblemVersion.number.desc()))
    writing = _writing(membership, row.current, slug=row.slug, version=row.current_number)
    [entry] = list_problems(db, membership.course, only=row)
    return page.render("authoring/problems/write.html", entry=entry, versions=versions.all(), saved=saved, **writing)


@router.get("/library")
def library_page(page: Page, membership: Teacher, _: TeachingAccount, db: Db) -> Response:
    listed = {slug: bundled.problem(slug) for slug in bundled.as_taught()}
    return page.render(
        "authoring/problems/library.html",
        listed=listed,
        present=set(db.scalars(select(CourseProblem.slug).where(CourseProblem.course_id == membership.course.id))),
        facets=facets(listed.values()),
        label=partial(label, lang=page.lang),
        statement=partial(_bundled_statement, lang=page.lang),
    )


@router.get("/library/{slug}")
def bundled_problem_page(slug: str, page: Page, membership: Teacher, _: TeachingAccount, db: Db) -> Response:
    present = db.scalar(problems.of_course(membership.course).filter_by(slug=slug)) is not None
    problem, varies = bundled.sample(slug), bundled.problem(slug).has_variants
    shown: dict[str, Any] = {"slug": slug, "problem": problem, "present": present, "given": to_toml(problem.given)}
    return page.render("authoring/problems/bundled.html", label=partial(label, lang=page.lang), varies=varies, **shown)


@router.get("/import")
def import_page(page: Page, membership: Teacher, runtime: CurrentRuntime, db: Db) -> Response:
    earlier = page_of(db, importing.of_course(membership.course), Window(limit=10), newest_first=True).rows
    limits = {
        "problems": archive.MAX_PROBLEMS,
        "sent": f"{runtime.settings.max_body_bytes / 1e6:g}",
        "unpacked": f"{runtime.settings.max_import_bytes / 1e6:g}",
    }
    return page.render("authoring/problems/import.html", earlier=earlier, limits=limits)


@router.get("/imports/{import_id}")
def import_report_page(import_id: str, page: Page, membership: Teacher, db: Db) -> Response:
    return page.render("authoring/problems/report.html", batch=importing.named(db, membership.course, import_id))


def _writing(membership: Membership, start: ProblemVersion | None, **more: Any) -> dict[str, Any]:
    written = {"fields": start.source, "toml": start.toml} if start else {"fields": form.BLANK}
    vocabulary = form.vocabulary(membership.course.dialect)
    data = {"course": membership.course.slug, "user": membership.user.id, "vocabulary": vocabulary, **written, **more}
    return {"vocabulary": vocabulary, "data": data}


@cache
def _bundled_statement(slug: str, lang: str) -> Markup:
    return markdown(bundled.sample(slug).statement.in_language(lang))
