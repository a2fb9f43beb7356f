from fastapi import APIRouter, Response

from grader.accounts.guards import Caller
from grader.courses.seats import courses_of, seats_in
from grader.courses.tables import Course
from grader.service.http.transaction import Db
from grader.service.pages import Page

router = APIRouter()


@router.get("/")
def home_page(page: Page, user: Caller, db: Db) -> Response:
    courses = db.scalars(courses_of(user).order_by(Course.id.desc())).all()
    seats = seats_in(db, user, courses)
    return page.render("courses/home.html", seats=[seats[course.id] for course in courses])
