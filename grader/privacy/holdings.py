"""Where personal data is kept. Every table is named in this file, and a test fails on one that is not."""

from collections.abc import Collection
from dataclasses import dataclass

from sqlalchemy import ColumnElement, Select, func, select, union
from sqlalchemy.orm import Session

from grader.accounts.secrets import digest
from grader.accounts.tables import ApiToken, BrowserSession, Link, Try, User
from grader.assignments.tables import Extension
from grader.courses.tables import Departure, Member
from grader.grades.tables import Override
from grader.lms.lti.tables import Enrolment, Identity, Score, Ticket
from grader.lms.webhooks.tables import Delivery, Receipt, SenderUser
from grader.privacy.uploads import uploaded_files
from grader.service.audit import AuditEntry
from grader.service.columns import Row
from grader.submissions.tables import StoredCounterexample, StoredResult, Submission
from grader.uploads.tables import UploadedFile
from grader.workbench.tables import Draft

SHARED = ("jobs", "regrades", "regraded_answers", "lti_changes")
"""The tables whose rows are about many people, or are work in progress. `erasing` takes one person out of them."""

CREDITED = ("problem_versions", "imports", "uploads")
"""The tables that belong to a course and name the staff who made a row.

Erasing drops the name, or an import's report.
"""

IMPERSONAL = (
    *("courses", "problems", "variants", "import_items", "assignments", "assignment_problems", "group_comments"),
    *("lti_platforms", "lti_registrations", "lti_keys", "lti_contexts", "lti_columns"),
    *("webhook_endpoints", "webhook_senders", "delivery_holds", "presences", "tallies"),
)


@dataclass(frozen=True)
class Holding:
    """The rows of one table that are one person's."""

    table: type[Row]
    theirs: ColumnElement[bool]
    secret: Collection[str] = ()
    """Columns that no export shows."""

    def count(self, db: Session) -> int:
        return db.execute(select(func.count()).select_from(self.table).where(self.theirs)).scalar_one()


def holdings(db: Session, user: User) -> list[Holding]:
    """The person's rows in each table. A table comes after those that its rows are found by, so delete in reverse."""
    results = select(StoredResult.id).where(StoredResult.submission_id.in_(submission_ids(user)))
    guessed_at = [digest(user.email), digest(f"register {user.email}")] if user.email else []
    return [
        Holding(User, User.id == user.id, secret=["password_hash"]),
        Holding(ApiToken, ApiToken.user_id == user.id, secret=["digest"]),
        Holding(BrowserSession, BrowserSession.user_id == user.id, secret=["digest"]),
        Holding(Link, Link.user_id == user.id, secret=["digest"]),
        Holding(Try, Try.target.in_(guessed_at), secret=["target", "client"]),
        Holding(Member, Member.user_id == user.id),
        Holding(Departure, Departure.user_id == user.id),
        Holding(Extension, Extension.user_id == user.id),
        Holding(Override, Override.user_id == user.id),
        Holding(Draft, Draft.user_id == user.id),
        Holding(Submission, Submission.user_id == user.id, secret=["variant_drawn"]),
        Holding(StoredResult, StoredResult.submission_id.in_(submission_ids(user))),
        Holding(StoredCounterexample, StoredCounterexample.result_id.in_(results)),
        Holding(
            UploadedFile, UploadedFile.id.in_([file.id for file in uploaded_files(db, user, course_ids(db, user))])
        ),
        Holding(AuditEntry, AuditEntry.subject_id == user.id),
        Holding(Identity, Identity.user_id == user.id),
        Holding(Enrolment, Enrolment.user_id == user.id),
        Holding(Score, Score.user_id == user.id),
        Holding(Ticket, Ticket.user_id == user.id, secret=["digest", "details"]),
        Holding(SenderUser, SenderUser.user_id == user.id),
        Holding(Receipt, Receipt.submission_id.in_(submission_ids(user))),
        Holding(Delivery, Delivery.user_id == user.id),
    ]


def submission_ids(user: User) -> Select[str]:
    return select(Submission.id).where(Submission.user_id == user.id)


def course_ids(db: Session, user: User) -> list[str]:
    """The ids of the courses that the user is in, or has been in."""
    found = union(
        select(Member.course_id).where(Member.user_id == user.id),
        select(Submission.course_id).where(Submission.user_id == user.id),
        select(AuditEntry.course_id).where(AuditEntry.subject_id == user.id),
    )
    return sorted(db.scalars(found))
