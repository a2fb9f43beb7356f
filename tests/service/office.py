"""A course on a real database with no server, whose jobs a test runs one at a time and whose events it hears."""

from contextlib import contextmanager
from datetime import timedelta

from sqlalchemy import select

from grader.accounts.tables import User
from grader.assignments.tables import Assignment
from grader.authoring.assignments import editing
from grader.authoring.problems import checking, publishing
from grader.bank.tables import CourseProblem
from grader.courses import roster
from grader.courses.editing import create_course
from grader.courses.membership import membership_in
from grader.features import JOB_KINDS
from grader.grades.events import on_graded
from grader.grades.lookup import grade_of
from grader.grading.loading import parse_problem
from grader.service import leases
from grader.service.columns import now
from grader.service.database import Database
from grader.service.jobs import Job
from grader.submissions.acceptance import accept
from grader.submissions.answers import Answer
from grader.submissions.tables import StoredResult, Submission
from tests.service.classroom import ENDS_IN_A, WRONG

STARTS_WITH_A = ENDS_IN_A | {"reference": {"model": "regex", "text": WRONG}, "solutions": []}
"""The reference that a teacher wrote by mistake."""

WORKER = leases.WorkerIdentity("test", 8, timedelta(minutes=5))


class Office:
    def __init__(self, site):
        self.settings, self.heard = site.settings, []
        self.database = Database(site.settings, [on_graded, lambda db, event: self.heard.append(event)])
        with site.database.writing() as db:
            people = [User(name=name) for name in ("Teacher", "Ana", "Ben")]
            db.add_all(people)
            db.flush()
            course = create_course(db, people[0], "c", "Course").course
            for student in people[1:]:
                roster.enrol(db, course, student, "student")
        self.teacher, self.ana, self.ben = (person.id for person in people)
        self.publish(ENDS_IN_A)
        with self.acting() as (db, membership):
            terms = {"title": "Homework", "draft": False, "counted_attempt": "best"}
            terms |= {"feedback": "hints", "feedback_timing": "immediately"}
            editing.set_assignment(db, membership, "hw", terms, [("p", 1)])
        self.heard.clear()

    @contextmanager
    def acting(self, user_id=None):
        """A transaction and a membership: the teacher's, unless another is named."""
        with self.database.writing() as db:
            yield db, membership_in(db, db.get(User, user_id or self.teacher), "c")

    def publish(self, problem):
        with self.acting() as (db, membership):
            publishing.publish(db, membership, "p", checking.trusted(parse_problem(problem)), dialect=None, draft=False)

    def submit(self, user_id, text, *, graded=True):
        with self.acting(user_id) as (db, membership):
            submission = accept(
                db, self.settings, membership, db.scalar(select(CourseProblem)), Answer.typed(text), at=now()
            )
        if graded:
            self.do(self.claim())
        return submission.id

    def claim(self):
        with self.database.writing() as db:
            return leases.claim(db, WORKER)

    def do(self, job):
        output = JOB_KINDS[job.kind].run(self.database, job)
        with self.database.writing() as db:
            assert leases.finish(db, job, JOB_KINDS[job.kind], output)

    def lose(self, job):
        """As if it had killed its worker on its last try."""
        with self.database.writing() as db:
            db.get(Job, job.id).tries_left = 1
            leases.fail(db, job, JOB_KINDS[job.kind], "lost")

    def work(self):
        """Do every job. Gives them."""
        jobs = []
        while job := self.claim():
            self.do(job)
            jobs.append(job)
        return jobs

    def grade(self, user_id):
        with self.database.reading() as db:
            return grade_of(db, db.scalar(select(Assignment)), user_id)

    def history(self, submission_id):
        """Verdicts, oldest first. The last is checked to be the current one."""
        with self.database.reading() as db:
            rows = db.scalars(select(StoredResult).filter_by(submission_id=submission_id).order_by("id")).all()
            assert db.get(Submission, submission_id).result is rows[-1]
        return [row.verdict + " by hand" * (row.certainty == "manual") for row in rows]

    def told(self, kind):
        return [event for event in self.heard if isinstance(event, kind)]
