"""Which variant of a problem is whose. For a problem without variants, nothing here asks the database."""

from collections.abc import Iterable, Sequence
from dataclasses import asdict

from sqlalchemy import ColumnElement, Select, func, insert, select, true
from sqlalchemy.orm import Session

from grader.assignments.access import assignments_with
from grader.assignments.tables import Assignment, Extension
from grader.assignments.terms import Terms, terms_for
from grader.bank.tables import CourseProblem, ProblemVersion, StoredVariant
from grader.courses.membership import Membership
from grader.grading.parameters import MAX_ASSIGNED, Variant
from grader.grading.variants.seeded_random import SeededRandom
from grader.messages import Message
from grader.service.columns import now
from grader.service.errors import Conflict, Invalid, NotFound, or_not_found

_ENOUGH_DRAWN = 48
"""How many practice variants are drawn before giving up, if all of them ask what an assigned one asks."""


def store(db: Session, version: ProblemVersion, variants: Iterable[Variant]) -> None:
    if rows := [{"version_id": version.id, **asdict(variant)} for variant in variants]:
        db.execute(insert(StoredVariant), rows)


def of_version(version: ProblemVersion) -> Select[StoredVariant]:
    return select(StoredVariant).where(StoredVariant.version_id == version.id).order_by(StoredVariant.number)


def assigned(version: ProblemVersion) -> Select[StoredVariant]:
    return of_version(version).where(StoredVariant.number <= MAX_ASSIGNED)


def assigned_numbers(db: Session, version: ProblemVersion) -> Sequence[int]:
    return db.scalars(assigned(version).with_only_columns(StoredVariant.number)).all() if version.has_variants else []


def number_for(problem: CourseProblem, user_id: str, numbers: Iterable[int]) -> int:
    """The number of the user's variant. It ignores the version, and a change of `numbers` moves few students."""
    return SeededRandom(problem.id, user_id).stable_choice(numbers)


def numbered(db: Session, version: ProblemVersion, number: int) -> StoredVariant:
    found = db.scalar(of_version(version).where(StoredVariant.number == number))
    return or_not_found(found, Message.of("not-found.variant", number=number))


def own(db: Session, problem: CourseProblem, user_id: str) -> StoredVariant:
    return numbered(db, problem.current, number_for(problem, user_id, assigned_numbers(db, problem.current)))


def chosen(
    db: Session, membership: Membership, problem: CourseProblem, number: int | None, *, vouched: bool = False
) -> StoredVariant | None:
    """The variant to use: by default the user's own. A student may name one for practice; staff and senders, any."""
    if not _assigns_variants(db, problem.current):
        if number is None:
            return None
        raise NotFound(Message.of("problem-variants.none"))
    if vouched and number is None:  # A sender's users never see the variant that they would have here.
        raise Invalid.field("variant", Message.of("problem-variants.unchosen"))
    if number is not None and (membership.is_staff or (vouched and number <= MAX_ASSIGNED)):
        return numbered(db, problem.current, number)
    mine = own(db, problem, membership.user.id)
    if number is None or number == mine.number:
        return mine
    wanted = numbered(db, problem.current, number)
    if not wanted.is_practice or wanted.question == mine.question:  # That would get round the limit on attempts.
        raise NotFound(Message.of("not-found.variant", number=number))
    if why := why_no_practice(db, membership, problem):
        raise Conflict(why)
    if not db.scalar(
        select(StoredVariant.id).where(StoredVariant.id == wanted.id, nobodys_homework(db, membership, problem))
    ):
        raise NotFound(Message.of("not-found.variant", number=number))
    return wanted


def nobodys_homework(db: Session, membership: Membership, problem: CourseProblem) -> ColumnElement[bool]:
    """The condition that a member may practise on a variant without testing an answer for a classmate.

    Every assigned variant counts as someone's, since a student who joins tomorrow may get any of them.
    """
    if membership.is_staff or _unfinished(db, problem) is None:
        return true()
    return StoredVariant.question.not_in(
        assigned(problem.current).with_only_columns(StoredVariant.question).correlate(None)
    )


def why_no_practice(db: Session, membership: Membership, problem: CourseProblem) -> Message | None:
    """Why the member may not practise, or None. Practice has full feedback, so it waits while an exam hides its own."""
    if not _assigns_variants(db, problem.current) or not problem.current.parsed().variants.practice:
        return Message.of("no-practice.off")
    holders = [] if membership.is_staff else [each for each in assignments_with(db, problem) if not each.draft]
    at = now()
    for terms in terms_for(db, ((each, membership.user.id) for each in holders)).values():
        has_opened = terms.assignment.opens_at is None or terms.assignment.opens_at <= at
        if has_opened and not terms.is_closed(at) and terms.feedback(at) is None:
            return Message.of("no-practice.held", title=terms.assignment.title)
    if holders and (unfinished := _unfinished(db, problem)):
        drawn = select(func.count(), func.count().filter(nobodys_homework(db, membership, problem)))
        drawn = drawn.where(StoredVariant.version_id == problem.current.id, StoredVariant.number > MAX_ASSIGNED)
        total, free = db.execute(drawn).one()
        if total >= _ENOUGH_DRAWN and not free:
            return Message.of("no-practice.homework", title=unfinished.title)
    return None


def _assigns_variants(db: Session, version: ProblemVersion) -> bool:
    """Whether the version has variants to assign.

    One that was imported with a parameter that cannot be drawn has none.
    """
    return version.has_variants and (not version.faults or bool(assigned_numbers(db, version)))


def _unfinished(db: Session, problem: CourseProblem) -> Assignment | None:
    """A published assignment that holds the problem and has not closed for everyone, if there is one."""
    at = now()
    for assignment in (each for each in assignments_with(db, problem) if not each.draft):
        longest = (
            select(Extension).filter_by(assignment_id=assignment.id).order_by(Extension.due_at.desc().nulls_last())
        )
        if not Terms(assignment, db.scalar(longest.limit(1))).is_closed(at):
            return assignment
    return None
