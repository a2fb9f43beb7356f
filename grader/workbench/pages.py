from fastapi import APIRouter
from fastapi.responses import HTMLResponse, RedirectResponse

from grader.accounts.guards import Caller
from grader.bank.api import VisibleProblem
from grader.courses.guards import AnyMember
from grader.messages import Message
from grader.service.columns import now
from grader.service.errors import NotFound
from grader.service.http.transaction import Db
from grader.service.pages import Page
from grader.submissions.visibility import visible_submission
from grader.workbench import briefing, overview
from grader.workbench.api_standing import StandingOut
from grader.workbench.standing import holders, standing_on

router = APIRouter()


@router.get("/courses/{course}")
def course_page(page: Page, seat: AnyMember, db: Db) -> HTMLResponse:
    homework, topics = overview.homework(db, seat), overview.practice(db, seat, page.lang)
    return page.render("workbench/course.html", homework=homework, topics=topics, now=now())


@router.get("/courses/{course}/problems/{slug}")
def problem_page(
    page: Page,
    seat: AnyMember,
    row: VisibleProblem,
    db: Db,
    assignment: str | None = None,
    submission: str | None = None,
) -> HTMLResponse:
    """With someone else's submission, staff see that person's attempts, and can run them but change nothing."""
    author, holding = seat.user, holders(db, seat, row)
    if submission is not None:
        opened, _ = visible_submission(db, seat.user, submission)
        if opened.problem_id != row.id:
            raise NotFound(Message.of("not-found.submission"))
        author = opened.user
        assignment = next((each.slug for each in holding if each.id == opened.assignment_id), None)
    problem, standing = row.current.parsed(), standing_on(db, seat, row, assignment)
    shown = StandingOut.of(standing)
    data = {
        "course": seat.course.slug,
        "slug": row.slug,
        "timeZone": seat.course.time_zone,
        "problem": problem.student_view(page.lang),
        "isExercise": problem.is_exercise,
        "assignment": shown.assignment,
        "standing": shown.model_dump(mode="json"),
        "submission": submission,
        "author": author.id,
        "readOnly": author.id != seat.user.id,
    }
    return page.render(
        "workbench/problem.html",
        data=data,
        draft=row.draft,
        author=author,
        standing=standing,
        elsewhere=[each for each in holding if each.slug != shown.assignment],
        demands=briefing.demands(problem),
        conventions=briefing.conventions(problem),
    )


@router.get("/submissions/{submission_id}")
def submission_page(_: Page, submission_id: str, user: Caller, db: Db) -> RedirectResponse:
    found, seat = visible_submission(db, user, submission_id)
    return RedirectResponse(f"/courses/{seat.course.slug}/problems/{found.problem.slug}?submission={found.id}", 303)
