"""The demo course: the bundled bank in weekly assignments, a teacher and a student."""

import os
from dataclasses import dataclass
from datetime import timedelta
from pathlib import Path

from sqlalchemy import select
from sqlalchemy.orm import Session

from grader.accounts import credentials, links, tokens, users
from grader.accounts.tables import User
from grader.authoring.courses import from_bank
from grader.bank.outline import Week
from grader.courses import roster
from grader.courses.editing import create_course
from grader.courses.membership import Membership, memberships_in
from grader.courses.tables import Course
from grader.messages import LANGUAGES, Message
from grader.service.columns import now
from grader.service.database import advisory_lock
from grader.service.errors import SetupError

COURSE = "demo"
_TERMS = {"draft": False, "late_penalty": 0.0}
"""The terms of the demo's assignments. Late work is taken at no cost, so each stays open however old the demo grows."""


@dataclass(frozen=True)
class DemoLogin:
    role: str
    token: str
    file: Path
    link: str
    """A path that signs a browser in, until the next start."""


def set_up(db: Session, folder: Path) -> list[DemoLogin]:
    """Makes whatever is missing of the demo, and changes nothing that is there. Its tokens stay from start to start."""
    advisory_lock(db, "demo")
    teacher, student = _account(db, "teacher"), _account(db, "student")
    teacher.is_teacher = True
    membership = _membership(db, teacher)
    if not memberships_in(db, student, [membership.course]):
        roster.enrol(db, membership.course, student, "student")
    from_bank.fill(db, membership, _title, now().date() + timedelta(weeks=1), _TERMS)
    return [_login(db, student, "student", folder), _login(db, teacher, "teacher", folder)]


def is_open(db: Session) -> bool:
    return db.scalar(select(User.id).where(User.is_demo).limit(1)) is not None


def close(db: Session) -> None:
    """Locks the demo accounts. What they made stays."""
    for user in db.scalars(select(User).where(User.is_demo)):
        credentials.reset(db, user, None)
        user.is_demo = False


def _account(db: Session, role: str) -> User:
    user = users.find_or_create(db, f"{role}@demo.invalid", name=f"Demo {role}")
    user.is_demo = True
    return user


def _membership(db: Session, teacher: User) -> Membership:
    if (course := db.scalar(select(Course).where(Course.slug == COURSE))) is None:
        return create_course(db, teacher, COURSE, "Demo course")
    if (membership := memberships_in(db, teacher, [course]).get(course.id)) is None:
        raise SetupError(f"Someone else's course is called “{COURSE}”. Leave out --demo, or try another --data DIR.")
    return membership


def _title(week: Week) -> str:
    """A week's title in both languages, since an assignment has one title and the demo may be read in either."""
    subjects = (Message(f"term.week.{week.subject}").text(lang) for lang in LANGUAGES)
    return f"{week.number}. {' · '.join(subjects)}"


def _login(db: Session, user: User, role: str, folder: Path) -> DemoLogin:
    file = folder / f"demo-{role}.token"
    secret = file.read_text("ascii", "replace").strip() if file.is_file() else ""
    if tokens.owner(db, secret) is not user:
        _, secret = tokens.issue(db, user, "demo")
        with open(file, "w", opener=lambda path, flags: os.open(path, flags, 0o600)) as private:
            private.write(f"{secret}\n")
    links.withdraw(db, [user])
    return DemoLogin(role, secret, file, links.issue(db, "demo", user).path)
