"""Bringing many problems into a course. A worker checks each one, and stores it as a draft.

One that fails its check is stored too, with what to mend: an earlier release may have taken and exported it.
"""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import count

from sqlalchemy import Select, select
from sqlalchemy.orm import Session, selectinload

from grader.accounts import users
from grader.accounts.tables import User
from grader.authoring.problems import checking, publishing
from grader.authoring.problems.archive import ProblemFile
from grader.authoring.problems.checking import Checked
from grader.bank import bundled, problems
from grader.bank.tables import CourseProblem, IfTaken, Import, ImportItem, ItemStatus
from grader.courses.membership import Membership
from grader.courses.tables import Course
from grader.grading.errors import Cause, ProblemError
from grader.grading.loading import parse_problem
from grader.grading.parameters import Variant
from grader.grading.spec import ProblemSpec
from grader.grading.variants.filling import variant_of
from grader.grading.verify import verify
from grader.messages import Message
from grader.service.database import Database
from grader.service.errors import or_not_found
from grader.service.jobs import Failure, Job, JobKind, Lane, enqueue
from grader.service.settings import Settings

_HOLDING_A_SLUG = ("added", "replaced", "unchanged", "faulty")


@dataclass(frozen=True)
class _Outcome:
    dialect: str | None
    """The course's dialect when the check began."""
    checked: Checked | None
    causes: Sequence[Cause] = ()


def begin(
    db: Session,
    settings: Settings,
    membership: Membership,
    entries: Sequence[ProblemFile],
    if_taken: IfTaken,
    *,
    is_bundled: bool = False,
) -> Import:
    batch = Import(
        course_id=membership.course.id, author_id=membership.user.id, if_taken=if_taken, is_bundled=is_bundled
    )
    db.add(batch)
    for position, entry in enumerate(entries):
        batch.items.append(item := ImportItem(position=position, name=entry.name, slug=entry.slug))
        problem, toml = entry.unpacked()
        if problem is None:
            _end(item, "refused" if entry.slug else "ignored", entry.causes)
            continue
        item.status, item.source, item.toml = "waiting", problem.source_mapping(), toml
        db.flush()
        db.expire(item, ["source", "toml"])  # so that only one problem is in memory at a time
        lane = checking.lane_for(problem) if len(entries) == 1 else Lane.BULK
        seconds = settings.seconds_for(problem.effort)
        enqueue(db, IMPORT, {"item": item.id}, lane=lane, owner=membership.user.id, time_limit=seconds)
    db.flush()
    return batch


def add_bundled(
    db: Session, settings: Settings, membership: Membership, slugs: Sequence[str], if_taken: IfTaken
) -> Import:
    """Starts an import of bundled problems. It reveals their solutions, so it needs a teaching account."""
    users.require_teaching_account(membership.user)
    entries = [ProblemFile.of(slug, slug, bundled.problem(slug)) for slug in dict.fromkeys(slugs)]
    return begin(db, settings, membership, entries, if_taken, is_bundled=True)


def of_course(course: Course) -> Select[Import]:
    return select(Import).where(Import.course_id == course.id).options(selectinload(Import.items))


def named(db: Session, course: Course, import_id: str) -> Import:
    return or_not_found(db.scalar(of_course(course).where(Import.id == import_id)), Message.of("not-found.import"))


def _check(database: Database, job: Job) -> _Outcome:
    with database.reading() as db:
        item = db.get_one(ImportItem, job.payload["item"])
        source, is_bundled = item.source or {}, item.batch.is_bundled
        dialect = db.get_one(Course, item.batch.course_id).dialect
    try:
        outcome = _Outcome(dialect, _checked(parse_problem(source, dialect=dialect)))
    except ProblemError as error:
        outcome = _Outcome(dialect, None, error.causes)
    if not is_bundled or dialect is None or (outcome.checked and not outcome.checked.faults):
        return outcome
    as_written = _checked(parse_problem({"dialect": "default", **source}))
    return _Outcome(dialect, replace(as_written, notes=[Cause("", Message.of("import-note.own-conventions"))]))


def _checked(problem: ProblemSpec) -> Checked:
    report = verify(problem)
    if not report.causes:
        return Checked(problem, report.light_models, report.notes, report.variants)
    to_show: list[Variant] = []
    with suppress(ProblemError):
        to_show = [variant_of(problem, 1)[0]] if problem.has_variants else []
    return Checked(problem, (), variants=to_show, faults=report.causes)


def _store(db: Session, job: Job, outcome: _Outcome) -> None:
    item = db.get_one(ImportItem, job.payload["item"])
    course = db.get_one(Course, item.batch.course_id)
    publishing.lock(db, course)
    if course.dialect != outcome.dialect:
        enqueue(db, IMPORT, job.payload, lane=Lane(job.lane), owner=job.owner, time_limit=job.time_limit)
    elif outcome.checked is None:
        _end(item, "refused", outcome.causes)
    else:
        _place(db, Membership(db.get_one(User, item.batch.author_id), course, "teacher"), item, outcome.checked)


def _place(db: Session, membership: Membership, item: ImportItem, checked: Checked) -> None:
    slug = item.slug or ""
    known = db.scalar(problems.of_course(membership.course).where(CourseProblem.slug == slug))
    status: ItemStatus = "added"
    if known is not None:
        if known.current.parsed().digest == checked.problem.digest:
            return _end(item, "unchanged")
        if item.batch.if_taken == "skip":
            return _end(item, "skipped", [Cause("", Message.of("import-note.taken", slug=slug))])
        # A file never replaces its namesake of the same import, as from another folder. A faulty one replaces none.
        namesakes = select(ImportItem.id).filter_by(import_id=item.import_id, slug=slug)
        is_own = db.scalar(namesakes.where(ImportItem.status.in_(_HOLDING_A_SLUG)).limit(1))
        if item.batch.if_taken == "rename" or is_own or checked.faults:
            status, slug, known = "renamed", _free_slug(db, membership.course, slug), None
        else:
            status = "replaced"
    publishing.publish(
        db,
        membership,
        slug,
        checked,
        dialect=membership.course.dialect,
        draft=known is None or known.draft,
        toml=item.toml,
    )
    item.slug = slug
    return _end(item, "faulty" if checked.faults else status, checked.faults or checked.notes)


def _free_slug(db: Session, course: Course, slug: str) -> str:
    taken = set(db.scalars(select(CourseProblem.slug).where(CourseProblem.course_id == course.id)))
    return next(free for number in count(2) if (free := f"{slug[:90]}-{number}") not in taken)


def _give_up(db: Session, job: Job, failure: Failure) -> None:
    message = Message.of("too-much-work") if failure in ("time", "memory") else Message.of("job-failed")
    if (item := db.get(ImportItem, job.payload["item"])) is not None:
        _end(item, "refused", [Cause("", message)])


def _end(item: ImportItem, status: ItemStatus, causes: Sequence[Cause] = ()) -> None:
    item.status, item.causes = status, [cause.to_record() for cause in causes]
    item.source = item.toml = None


IMPORT = JobKind("import-problem", _check, store=_store, give_up=_give_up, tries=2)
