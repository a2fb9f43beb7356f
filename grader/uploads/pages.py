from dataclasses import replace

from fastapi import APIRouter, Response

from grader.bank import problems
from grader.bank.tables import CourseProblem
from grader.courses.guards import Staff
from grader.grades import book
from grader.service import paging
from grader.service.http.runtime import CurrentRuntime
from grader.service.http.schemas import Paging
from grader.service.http.transaction import Db
from grader.service.pages import Page
from grader.uploads import views
from grader.uploads.api import Uploaded

router = APIRouter(prefix="/courses/{course}/uploads")

FILES_PER_PAGE = 500
NAMES_PER_PAGE = 500


@router.get("")
def uploads_page(page: Page, membership: Staff, window: Paging, runtime: CurrentRuntime, db: Db) -> Response:
    found = paging.page(db, views.of_course(membership.course), window, newest_first=True)
    return page.render(
        "uploads/uploads.html",
        uploads=views.show(db, found.rows),
        next_cursor=found.next_cursor,
        assignments=book.assignments(db, membership.course),
        problems=db.scalars(problems.of_course(membership.course).order_by(CourseProblem.slug)).all(),
        most_bytes=runtime.settings.max_body_bytes,
        most_files=runtime.settings.max_zip_files,
        most_unpacked=runtime.settings.max_zip_bytes,
    )


@router.get("/{upload_id}")
def upload_page(page: Page, membership: Staff, upload: Uploaded, window: Paging, db: Db) -> Response:
    files, next_cursor = views.files(db, upload, replace(window, limit=FILES_PER_PAGE), page.lang)
    names = views.names(db, upload, page.lang)
    present = db.scalars(problems.of_course(membership.course).where(CourseProblem.slug.in_(upload.problems)))
    titles = {problem.slug: problem.title_in(page.lang) for problem in present}
    return page.render(
        "uploads/upload.html",
        upload=upload,
        files=files,
        next_cursor=next_cursor,
        names=names[:NAMES_PER_PAGE],
        more_names=len(names[NAMES_PER_PAGE:]),
        choices=[(slug, f"{at}. {titles[slug]}") for at, slug in enumerate(upload.problems, 1) if slug in titles],
        answered_twice=views.answered_twice(db, upload),
    )
