"""The rules that store results, called as a worker calls them."""

import pytest
from sqlalchemy import event, select, update
from sqlalchemy.exc import IntegrityError

from grader.accounts.tables import User
from grader.authoring.assignments import editing
from grader.authoring.problems import checking, publishing
from grader.bank.tables import CourseProblem
from grader.courses import roster
from grader.courses.editing import create_course
from grader.courses.membership import Membership
from grader.grading.loading import parse_problem
from grader.grading.result import Result
from grader.service.columns import now
from grader.service.database import Database
from grader.service.errors import Forbidden
from grader.submissions import results
from grader.submissions.acceptance import accept
from grader.submissions.answers import Answer
from grader.submissions.grading import evaluate
from grader.submissions.tables import StoredResult, Submission
from grader.submissions.views import show
from grader.submissions.visibility import visible_submissions
from tests.bank.test_variants import MULTIPLES
from tests.service.classroom import ENDS_IN_A, RIGHT, WRONG

PLANTED = Result("undecided", understood="planted")


class Desk:
    """A student without an e-mail address, a problem, and no workers."""

    def __init__(self, site):
        self.settings, self.database = site.settings, site.database
        with self.database.writing() as db:
            teacher, student = User(), User()
            db.add_all([teacher, student])
            db.flush()
            self.teacher = create_course(db, teacher, "c", "Course")
            roster.enrol(db, self.teacher.course, student, "student")
            self.student = Membership(student, self.teacher.course, "student")
        self.publish(ENDS_IN_A)

    def teaching(self, db):
        return Membership(self.teacher.user, db.merge(self.teacher.course), "teacher")

    def publish(self, problem):
        with self.database.writing() as db:
            checked = checking.trusted(parse_problem(problem))
            self.problem_id = publishing.publish(db, self.teaching(db), "p", checked, dialect=None, draft=False)[0].id

    def assign(self, **terms):
        usual = {"title": "T", "draft": False, "counted_attempt": "best", "feedback": "hints"}
        with self.database.writing() as db:
            columns = usual | {"feedback_timing": "immediately"} | terms
            editing.set_assignment(db, self.teaching(db), "hw", columns, [("p", 1)])

    def submit(self, text=RIGHT, model=None, at=None, by=None, variant=None):
        with self.database.writing() as db:
            problem = db.get(CourseProblem, self.problem_id)
            answer = Answer.typed(text, model)
            return accept(db, self.settings, by or self.student, problem, answer, at=at or now(), variant=variant)

    def store(self, submission, result, database=None):
        reuse_key = evaluate(self.database, submission.id).reuse_key
        with (database or self.database).writing() as db:
            results.add_current(db, submission.id, results.GradedResult(submission.version_id, result, reuse_key))


@pytest.fixture
def desk(database_site):
    return Desk(database_site)


def test_a_result_is_reused_for_the_same_answer_model_version_variant_and_engine_alone(desk, monkeypatch):
    def reused(submission):
        return evaluate(desk.database, submission.id).result == PLANTED

    desk.store(desk.submit(), PLANTED)
    again = desk.submit()
    assert reused(again)
    assert not reused(desk.submit(RIGHT + " "))
    assert not reused(desk.submit(model="regex"))
    with monkeypatch.context() as patch:
        patch.setattr("grader.submissions.grading.ENGINE", "next")
        assert not reused(again)

    desk.publish(MULTIPLES)
    assert not reused(desk.submit(by=desk.teacher, variant=1))
    planted = desk.submit("a*", by=desk.teacher, variant=1)
    desk.store(planted, PLANTED)
    others = [desk.submit("a*", by=desk.teacher, variant=number) for number in range(1, 7)]
    is_alike = [each.variant_drawn == planted.variant_drawn for each in others]
    assert list(map(reused, others)) == is_alike and set(is_alike) == {True, False}


def test_an_error_is_never_reused_and_gives_the_attempt_back_but_undecided_holds_it(desk):
    desk.assign(attempt_limit=1)
    desk.store(desk.submit(), Result("error"))
    second = desk.submit()
    assert evaluate(desk.database, second.id).result.verdict == "correct"
    desk.store(second, PLANTED)
    with pytest.raises(Forbidden):
        desk.submit()


def test_the_time_of_arrival_decides_whether_an_answer_is_in_time(desk):
    due = now()
    desk.assign(due_at=due)
    assert desk.submit(at=due).accepted_at == due
    with pytest.raises(Forbidden):
        desk.submit()


def test_an_answer_that_arrives_within_the_minute_of_its_deadline_is_in_time(desk):
    due = now().replace(second=0, microsecond=0)
    desk.assign(due_at=due)
    assert desk.submit(at=due.replace(second=59)).accepted_at.second == 59


def test_results_are_only_added_and_the_database_allows_one_to_be_current(desk):
    submission = desk.submit()
    desk.store(submission, Result("error"))
    desk.store(submission, PLANTED)
    with desk.database.reading() as db:
        history = db.execute(select(StoredResult.verdict, StoredResult.is_current).order_by(StoredResult.id)).all()
    assert history == [("error", False), ("undecided", True)]
    with pytest.raises(IntegrityError), desk.database.writing() as db:
        db.execute(update(StoredResult).values(is_current=True))


def test_what_a_listener_writes_stands_or_falls_with_the_result(desk):
    def listener(db, graded):
        graded.submission.user.name = f"{graded.previous and graded.previous.verdict}, {graded.result.verdict}"
        db.flush()
        if graded.result.verdict == "invalid":
            raise RuntimeError

    submission, listening = desk.submit(), Database(desk.settings, [listener])
    desk.store(submission, Result("error"), listening)
    desk.store(submission, PLANTED, listening)
    with pytest.raises(RuntimeError):
        desk.store(submission, Result("invalid"), listening)
    listening.close()
    with desk.database.reading() as db:
        stored = db.get(Submission, submission.id)
        assert (stored.user.name, stored.result.verdict) == ("error, undecided", "undecided")


def test_a_list_takes_as_many_queries_for_six_submissions_as_for_one(desk):
    def queries_after_adding(count):
        for submission in [desk.submit(WRONG) for _ in range(count)]:
            desk.store(submission, evaluate(desk.database, submission.id).result)
        made = []
        with desk.database.reading() as db:
            event.listen(db, "do_orm_execute", made.append)
            show(db, db.scalars(visible_submissions(desk.student)).all(), "en", to_staff=False)
        return len(made)

    desk.assign()
    assert queries_after_adding(1) == queries_after_adding(5)
