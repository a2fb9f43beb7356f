from fastapi import APIRouter, Response
from sqlalchemy import select

from grader.accounts import administration
from grader.accounts.guards import Admin
from grader.courses.tables import Course
from grader.privacy import erasing, uploads
from grader.privacy.personal_data import course_ids, rows_of
from grader.service.http.transaction import Db
from grader.service.pages import Page

router = APIRouter()


@router.get("/admin/accounts/{user_id}")
def personal_data_page(user_id: str, page: Page, _: Admin, db: Db) -> Response:
    user = administration.account(db, user_id)
    theirs = course_ids(db, user)
    return page.render(
        "privacy/account.html",
        user=user,
        courses=db.scalars(select(Course).where(Course.id.in_(theirs)).order_by(Course.title)).all(),
        counts={personal.table.__tablename__: personal.count(db) for personal in rows_of(db, user)},
        files=uploads.uploaded_files(db, user, theirs),
        doubtful=uploads.doubtful_files(db, user, theirs),
        obstacle=erasing.why_not_erasable(db, user),
    )
