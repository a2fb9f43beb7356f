"""Where personal data is kept. Every table is named in this file, and a test fails on one that is not."""

from collections.abc import Collection
from dataclasses import dataclass

from sqlalchemy import ColumnElement, Select, func, select, union
from sqlalchemy.orm import Session

from grader.accounts.secrets import digest
from grader.accounts.tables import ApiToken, BrowserSession, Link, LoginAttempt, User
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
class PersonalRows:
    """The rows of one table that are one person's."""

    table: type[Row]
    theirs: ColumnElement[bool]
    secret: Collection[str] = ()
    """Columns that no export shows."""

    def count(self, db: Session) -> int:
        return db.execute(select(func.count()).select_from(self.table).where(self.theirs)).scalar_one()


def rows_of(db: Session, user: User) -> list[PersonalRows]:
    """The person's rows in each table. A table comes after those that its rows are found by, so delete in reverse."""
    results = select(StoredResult.id).where(StoredResult.submission_id.in_(submission_ids(user)))
    guessed_at = [digest(user.email), digest(f"register {user.email}")] if user.email else []
    return [
        PersonalRows(User, User.id == user.id, secret=["password_hash"]),
        PersonalRows(ApiToken, ApiToken.user_id == user.id, secret=["digest"]),
        PersonalRows(BrowserSession, BrowserSession.user_id == user.id, secret=["digest"]),
        PersonalRows(Link, Link.user_id == user.id, secret=["digest"]),
        PersonalRows(LoginAttempt, LoginAttempt.target.in_(guessed_at), secret=["target", "client"]),
        PersonalRows(Member, Member.user_id == user.id),
        PersonalRows(Departure, Departure.user_id == user.id),
        PersonalRows(Extension, Extension.user_id == user.id),
        PersonalRows(Override, Override.user_id == user.id),
        PersonalRows(Draft, Draft.user_id == user.id),
        PersonalRows(Submission, Submission.user_id == user.id, secret=["variant_drawn"]),
        PersonalRows(StoredResult, StoredResult.submission_id.in_(submission_ids(user))),
        PersonalRows(StoredCounterexample, StoredCounterexample.result_id.in_(results)),
        PersonalRows(
            UploadedFile, UploadedFile.id.in_([file.id for file in uploaded_files(db, user, course_ids(db, user))])
        ),
        PersonalRows(AuditEntry, AuditEntry.subject_id == user.id),
        PersonalRows(Identity, Identity.user_id == user.id),
        PersonalRows(Enrolment, Enrolment.user_id == user.id),
        PersonalRows(Score, Score.user_id == user.id),
        PersonalRows(Ticket, Ticket.user_id == user.id, secret=["digest", "details"]),
        PersonalRows(SenderUser, SenderUser.user_id == user.id),
        PersonalRows(Receipt, Receipt.submission_id.in_(submission_ids(user))),
        PersonalRows(Delivery, Delivery.user_id == user.id),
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
