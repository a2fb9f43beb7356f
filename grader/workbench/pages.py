from fastapi import APIRouter
from fastapi.responses import HTMLResponse, RedirectResponse

from grader.accounts.guards import Caller
from grader.assignments import variant_assignment
from grader.assignments.guards import VisibleProblem, WantedVariant
from grader.bank.variant_views import VariantOut
from grader.courses.guards import AnyMember
from grader.grades.scoring import UNTRIED
from grader.grading.student_view import student_view
from grader.service.columns import now
from grader.service.http.transaction import Db
from grader.service.pages import Page
from grader.submissions.acceptance import answers_sent
from grader.submissions.visibility import visible_submission
from grader.workbench import drafts, instructions, overview, shown_problems
from grader.workbench.api_drafts import DraftOut
from grader.workbench.api_standing import StandingOut
from grader.workbench.standing import Standing, standing_on, visible_assignments_with

router = APIRouter()


@router.get("/courses/{course}")
def course_page(page: Page, membership: AnyMember, db: Db) -> HTMLResponse:
    homework, topics = overview.homework(db, membership), overview.practice(db, membership, page.lang)
    return page.render("workbench/course.html", homework=homework, topics=topics, now=now())


@router.get("/courses/{course}/problems/{slug}")
def problem_page(
    page: Page,
    membership: AnyMember,
    row: VisibleProblem,
    db: Db,
    assignment: str | None = None,
    submission: str | None = None,
    variant: WantedVariant = None,
) -> HTMLResponse:
    """The workbench. With another's submission, staff see that person's attempts, and can only run them."""
    author, holding = membership.user, visible_assignments_with(db, membership, row)
    if submission is None:
        posed = shown_problems.on_offer(db, membership, row, variant)
    else:
        opened = shown_problems.answer_to(db, membership, row, submission)
        author, posed = opened.user, shown_problems.as_answered(db, membership, row, opened)
        assignment = next((each.slug for each in holding if each.id == opened.assignment_id), None)
    which = VariantOut.of(posed.number, posed.drawn, to_staff=membership.is_staff) if posed.number else None
    is_practice = which is not None and which.practice
    sent = answers_sent(db, membership, row)
    problem, standing = (
        posed.problem,
        Standing(row, UNTRIED) if is_practice else standing_on(db, membership, row, assignment),
    )
    shown = StandingOut.of(standing, sent)
    is_read_only = author.id != membership.user.id or not posed.takes_answers
    draft = None if is_read_only else drafts.draft_of(db, membership, row, posed.number)
    data = {
        "course": membership.course.slug,
        "slug": row.slug,
        "timeZone": membership.course.time_zone,
        "problem": student_view(problem, page.lang),
        "isExercise": problem.is_exercise,
        "assignment": shown.assignment,
        "standing": shown.model_dump(mode="json"),
        "submission": submission,
        "author": author.id,
        "readOnly": is_read_only,
        "draft": DraftOut.of(draft).model_dump(mode="json"),
        "version": posed.version.number,
        "lastCounts": standing.terms is not None and standing.terms.assignment.counted_attempt == "last",
        "variant": which and which.model_dump(),
        "which": {"submission": submission} if not posed.takes_answers else {"variant": which.number} if which else {},
    }
    relations = {
        "theirs": author.id != membership.user.id,
        "past": not posed.takes_answers,
        "practice": is_practice,
        "staff": membership.is_staff,
    }
    return page.render(
        "workbench/problem.html",
        data=data,
        draft=row.draft,
        author=author,
        standing=standing,
        elsewhere=[each for each in holding if each.slug != shown.assignment and not is_practice],
        variant_is=next((name for name, holds in relations.items() if holds), "own"),
        may_practise=variant_assignment.why_no_practice(db, membership, row) is None,
        requirements=instructions.requirements(problem),
        conventions=instructions.conventions(problem),
    )


@router.get("/submissions/{submission_id}")
def submission_page(_: Page, submission_id: str, user: Caller, db: Db) -> RedirectResponse:
    found, membership = visible_submission(db, user, submission_id)
    return RedirectResponse(
        f"/courses/{membership.course.slug}/problems/{found.problem.slug}?submission={found.id}", 303
    )
