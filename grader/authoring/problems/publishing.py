"""Storing checked problems as versions, and showing, hiding and deleting them.

No student sees a draft. To keep that simple, an assignment that is no draft never holds one.
"""

from collections.abc import Mapping

from sqlalchemy.orm import Session

from grader.assignments import variant_assignment
from grader.assignments.access import assignments_with
from grader.authoring.problems.checking import Checked
from grader.authoring.problems.comments import comments_in, rewritten
from grader.authoring.problems.toml_writing import to_toml
from grader.bank import problems
from grader.bank.tables import CourseProblem, ProblemVersion, StoredVariant
from grader.courses.membership import Membership
from grader.courses.tables import Course
from grader.grading.errors import Cause
from grader.grading.loading import parse_problem
from grader.grading.parameters import Variant
from grader.grading.result import ENGINE
from grader.grading.spec import ProblemSpec
from grader.messages import Message
from grader.service.database import advisory_lock
from grader.service.edits import UNCHECKED, EditChecks, StaleEdit, shown, state_of
from grader.service.errors import Conflict
from grader.service.references import is_referred_to
from grader.workbench.tables import Draft

_LONGEST_SHOWN = 400


def publish(
    db: Session,
    membership: Membership,
    slug: str,
    checked: Checked,
    *,
    dialect: str | None,
    draft: bool,
    based_on: int | None = None,
    toml: str | None = None,
) -> tuple[CourseProblem, bool]:
    """Make this the current version, unless it is already. Also says whether the slug is new.

    `dialect` is the course's as it was when the problem was parsed, before the wait for its check.
    `based_on` is the version that the author started from, and 0 for a problem that is meant to be new.
    `toml` is the text that the problem came as. If it came as fields, it keeps the current version's comments.
    """
    lock(db, membership.course)
    if membership.course.dialect != dialect:
        raise Conflict(Message.of("changed-meanwhile"))
    known = db.scalar(problems.of_course(membership.course).where(CourseProblem.slug == slug))
    if known is not None and based_on == 0:
        raise Conflict(Message.of("slug-taken.problem", slug=slug))
    if known is not None and based_on is not None and based_on != known.current_number:
        message = Message.of("changed-meanwhile.problem", number=known.current_number)
        raise StaleEdit(message, _changes_since(db, known, based_on), str(known.current_number))
    problem = known or CourseProblem(course_id=membership.course.id, slug=slug, current_number=0, draft=True)
    db.add(problem)
    if toml is None and known is not None:
        toml = known.current.toml
    if known is None or known.current.faults or not _is_stored(checked.problem, toml, known.current):
        _add_version(db, membership, problem, checked, toml)
    set_draft(db, membership, problem, draft)
    return problem, known is None


def set_draft(db: Session, membership: Membership, problem: CourseProblem, draft: bool) -> None:
    """Hides a problem from students, or shows it. Call `lock` before reading the problem."""
    if problem.draft == draft:
        return
    if draft and (titles := [holder.title for holder in assignments_with(db, problem) if not holder.draft]):
        raise Conflict(Message.of("problem-assigned", slug=problem.slug, titles=titles))
    if not draft and problem.current.faults:
        raise Conflict(Message.of("problem-faulty", slug=problem.slug))
    problem.draft = draft
    key = "audit.problem-hidden" if draft else "audit.problem-published"
    membership.record(db, key, problem=problem.slug)


def delete(db: Session, membership: Membership, problem: CourseProblem) -> None:
    """Deletes a problem that has only versions and drafts of answers. Call `lock` before reading the problem."""
    if titles := [holder.title for holder in assignments_with(db, problem)]:
        raise Conflict(Message.of("problem-assigned", slug=problem.slug, titles=titles))
    if is_referred_to(db, problem, besides=[ProblemVersion, StoredVariant, Draft]):
        raise Conflict(Message.of("in-use.problem", slug=problem.slug))
    membership.record(db, "audit.problem-deleted", problem=problem.slug)
    db.delete(problem)


def copy_all(db: Session, course: Course, into: Membership) -> dict[str, CourseProblem]:
    """Copies the current versions as drafts, and returns them by their originals' ids. They need no new check."""
    copies = {}
    for row in db.scalars(problems.with_sources(course)).all():
        stored = db.scalars(variant_assignment.assigned(row.current)).all() if row.current.has_variants else []
        variants = [Variant(each.number, each.drawn, each.question) for each in stored]
        problem = parse_problem(row.current.source, dialect=course.dialect)
        checked = Checked(problem, row.current.light_models, (), variants, row.current.faults)
        copies[row.id], _ = publish(
            db, into, row.slug, checked, dialect=course.dialect, draft=True, toml=row.current.toml
        )
        if row.current.faults or row.current.checked_by != ENGINE:
            copies[row.id].current.checked_by = None  # It will be checked again, and marked like its original.
    return copies


def affected_by(db: Session, course: Course, dialect: str | None) -> dict[str, ProblemSpec]:
    """By slug, the problems that would read otherwise under this dialect, as they would then read."""
    rows = db.scalars(problems.with_sources(course))
    reread = ((row, parse_problem(row.current.source, dialect=dialect)) for row in rows)
    return {row.slug: problem for row, problem in reread if problem.digest != row.current.parsed().digest}


def change_dialect(
    db: Session,
    membership: Membership,
    dialect: str | None,
    checked: Mapping[str, Checked],
    edit: EditChecks = UNCHECKED,
) -> None:
    """Stores the course's new dialect together with the new versions. `checked` holds what `affected_by` gave."""
    lock(db, membership.course)
    edit.check(state_of(membership.course, "dialect"))
    affected = {slug: problem.digest for slug, problem in affected_by(db, membership.course, dialect).items()}
    if affected != {slug: each.problem.digest for slug, each in checked.items()}:
        raise Conflict(Message.of("changed-meanwhile"))
    if membership.course.dialect != dialect:
        membership.record(db, "audit.course-dialect", dialect=dialect or "default")
    membership.course.dialect = dialect
    for slug, each in checked.items():
        row = problems.named(db, membership.course, slug)
        _add_version(db, membership, row, each, row.current.toml)


def lock(db: Session, course: Course) -> None:
    """Locks a course's problems and assignments until the transaction ends, and reads the course afresh."""
    advisory_lock(db, f"problems of {course.id}")
    db.refresh(course)


def _changes_since(db: Session, problem: CourseProblem, number: int) -> list[Cause]:
    """Each field that is not as it was in that version, with the start of its present TOML."""
    then = problems.version(db, problem, number).source if number < problem.current_number else {}
    now = problem.current.source
    changed = [name for name in now | then if now.get(name) != then.get(name)]
    texts = {name: to_toml({name: now[name]}).strip() if name in now else "" for name in changed}
    return [
        Cause(name, shown(text if len(text) <= _LONGEST_SHOWN else f"{text[:_LONGEST_SHOWN]}…"))
        for name, text in texts.items()
    ]


def _is_stored(problem: ProblemSpec, toml: str | None, version: ProblemVersion) -> bool:
    is_same = version.parsed().digest == problem.digest and version.source == problem.source_mapping()
    return is_same and comments_in(toml) == comments_in(version.toml)


def _add_version(db: Session, membership: Membership, row: CourseProblem, checked: Checked, toml: str | None) -> None:
    row.current_number += 1
    db.flush()
    version = ProblemVersion(
        problem_id=row.id,
        number=row.current_number,
        author_id=membership.user.id,
        digest=checked.problem.digest,
        definition=checked.problem.to_mapping(),
        source=checked.problem.source_mapping(),
        toml=rewritten(toml, checked.problem.source_mapping()) if comments_in(toml) else None,
        models=list(checked.problem.answer),
        light_models=list(checked.light_models),
        effort=checked.problem.effort,
        fault_records=[fault.to_record() for fault in checked.faults] or None,
    )
    db.add(version)
    membership.record(db, "audit.problem-version", problem=row.slug, number=version.number)
    db.flush()
    variant_assignment.store(db, version, checked.variants)
    db.refresh(row)
