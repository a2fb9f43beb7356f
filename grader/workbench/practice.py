"""Variants for endless practice, numbered after those that are assigned.

They are drawn and checked when first asked for, and serve the whole course, so the table grows only as far as its
keenest student has come.
"""

from dataclasses import asdict
from itertools import islice

from sqlalchemy import func, select
from sqlalchemy.orm import Session

from grader.assignments import variant_assignment
from grader.bank.tables import CourseProblem, ProblemVersion, StoredVariant
from grader.courses.membership import Membership
from grader.grading.parameters import MAX_ASSIGNED, Variant
from grader.grading.variants.checking import fit_variants
from grader.service.database import Database, advisory_lock
from grader.service.errors import Conflict
from grader.service.jobs import Job, JobKind, Payload
from grader.submissions.tables import Submission

_AT_ONCE = 8


def next_variant(
    db: Session, membership: Membership, problem: CourseProblem, after: int | None
) -> StoredVariant | None:
    """The next practice variant that is nobody's homework and differs from `after`. None if none is drawn yet.

    Where the problem has only one other question, that one comes again.
    """
    if why := variant_assignment.why_no_practice(db, membership, problem):
        raise Conflict(why)
    version, mine = problem.current, variant_assignment.own(db, problem, membership.user.id)
    if after is None:
        after = db.scalar(
            select(func.max(Submission.variant_seed)).filter_by(user_id=membership.user.id, problem_id=problem.id)
        )
    last = db.scalar(variant_assignment.of_version(version).filter_by(number=after))
    later = variant_assignment.of_version(version).where(
        StoredVariant.number > max(last.number if last else 0, MAX_ASSIGNED)
    )
    later = later.where(variant_assignment.nobodys_homework(db, membership, problem))
    found = db.scalars(later.where(StoredVariant.question != mine.question).limit(_AT_ONCE)).all()
    fresh = (each for each in found if last is None or each.question != last.question)
    return next(fresh, found[0] if len(found) == _AT_ONCE else None)


def last_number(db: Session, version: ProblemVersion) -> int:
    return max(MAX_ASSIGNED, db.scalar(select(func.max(StoredVariant.number)).filter_by(version_id=version.id)) or 0)


def request_for(db: Session, version: ProblemVersion) -> Payload:
    return {"version": version.id, "first": last_number(db, version) + 1}


def keep(db: Session, asked: Payload, drawn: Payload) -> None:
    """Stores the drawn variants that another request has not stored meanwhile."""
    advisory_lock(db, f"variants of {asked['version']}")
    version = db.get_one(ProblemVersion, asked["version"])
    last = last_number(db, version)
    variant_assignment.store(db, version, (Variant(**each) for each in drawn["variants"] if each["number"] > last))


def _draw(database: Database, job: Job) -> Payload:
    with database.reading() as db:
        problem = db.get_one(ProblemVersion, job.payload["version"]).parsed()
    return {"variants": [asdict(each) for each in islice(fit_variants(problem, job.payload["first"]), _AT_ONCE)]}


DRAW = JobKind("draw-variants", _draw, tries=1)
