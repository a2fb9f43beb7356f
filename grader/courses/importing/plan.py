"""What importing a roster does with each row. It only adds: nobody is removed or renamed, and no role changes."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import Literal

from sqlalchemy import select
from sqlalchemy.orm import Session

from grader.accounts import users
from grader.accounts.tables import User
from grader.courses import grants, roster
from grader.courses.importing.entries import RosterEntry
from grader.courses.membership import Membership
from grader.courses.tables import Member, Role
from grader.messages import Message
from grader.service.events import emit

Outcome = Literal["created", "added", "member", "unconfirmed", "repeated", "refused"]


@dataclass(frozen=True)
class PlannedRow:
    entry: RosterEntry
    role: Role
    outcome: Outcome
    cause: Message | None = None
    account: User | None = None


def carry_out(
    db: Session, membership: Membership, entries: Sequence[RosterEntry], vouched: Collection[str]
) -> list[PlannedRow]:
    users.lock_addresses(db)
    roster.lock(db, membership.course)
    steps = plan(db, membership, entries, vouched)
    joining = [step for step in steps if step.outcome in ("created", "added")]
    members = []
    for step in joining:
        user = step.account or User(
            email=step.entry.email, name=step.entry.name, created_by_course_id=membership.course.id
        )
        members.append(Member(course_id=membership.course.id, user=user, role=step.role))
    db.add_all(members)
    db.flush()
    if joining:
        emit(db, roster.RolesChanged(membership.course.id, tuple(step.account.id for step in joining if step.account)))
        membership.record(db, "audit.roster-imported", count=len(joining))
    for member in members:
        if member.role != "student":
            membership.record(db, "audit.member-added", name=member.user, role=f"role-{member.role}")
    return steps


def plan(
    db: Session, membership: Membership, entries: Sequence[RosterEntry], vouched: Collection[str]
) -> list[PlannedRow]:
    """What importing would do with each entry. `vouched` holds unconfirmed addresses that the teacher wants anyway."""
    addresses = [entry.email for entry in entries if not entry.fault]
    accounts = {user.email: user for user in db.scalars(select(User).where(User.email.in_(addresses)))}
    roles = {member.user_id: member.role for member in db.scalars(roster.members(membership.course))}
    first_lines: dict[str, int] = {}

    def planned(entry: RosterEntry) -> PlannedRow:
        role, user = entry.role or "student", accounts.get(entry.email)
        if entry.fault:
            return PlannedRow(entry, role, "refused", entry.fault)
        if entry.email in first_lines:
            return PlannedRow(entry, role, "repeated", Message.of("bad-row.repeated", line=first_lines[entry.email]))
        first_lines[entry.email] = entry.line
        if user is None:
            return PlannedRow(entry, role, "created")
        if held := roles.get(user.id):
            note = None if entry.role in (None, held) else Message.of("roster-note.role-kept")
            return PlannedRow(entry, held, "member", note)
        if entry.email not in vouched and (doubt := grants.why_unconfirmed(user, None, role, membership.course)):
            return PlannedRow(entry, role, "unconfirmed", doubt)
        return PlannedRow(entry, role, "added", account=user)

    return [planned(entry) for entry in entries]
