"""Learning where in the LMS's gradebook a target's grades go."""

from sqlalchemy import Select, or_, select
from sqlalchemy.orm import Session

from grader.courses.tables import Course
from grader.lms.lti import changes, roles
from grader.lms.lti.claims import one_line
from grader.lms.lti.constants import LINE_ITEM_SCOPE
from grader.lms.lti.launches import Launch
from grader.lms.lti.tables import Column, Context, Registration
from grader.lms.lti.targets import LinkTarget
from grader.messages import Message
from grader.service import audit
from grader.service.errors import or_not_found


def of_course(course: Course) -> Select[Column]:
    return select(Column).join(Context).where(Context.course_id == course.id)


def column(db: Session, course: Course, column_id: str) -> Column:
    return or_not_found(db.scalar(of_course(course).where(Column.id == column_id)), Message.of("not-found.lti-column"))


def known(db: Session, context: Context, link_id: str | None, url: str | None) -> list[Column]:
    """The context's columns that have this resource link or this line item."""
    same = [each == value for each, value in ((Column.link_id, link_id), (Column.url, url)) if value]
    return list(db.scalars(select(Column).filter_by(context_id=context.id).where(or_(*same)).order_by(Column.id)))


def update_from_launch(
    db: Session, context: Context, registration: Registration, launch: Launch, target: LinkTarget | None
) -> None:
    """Makes or updates a launch's column.

    One that follows its link to a new target keeps its scores, to take them back.
    """
    if launch.link is None:
        return
    service, url = launch.grades, launch.grades.lineitem or None
    found = known(db, context, launch.link.id, url)
    same = [each for each in found if LinkTarget(each.assignment, each.problem) == target]
    if same != found and _student_may_have_chosen(context, launch):
        return
    kept = next(iter(same or found), None) if target else None
    for each in found:
        if each is not kept:
            db.delete(each)
    # Moodle and Canvas give a line item to each link that the teacher wants graded. Others may leave it to us.
    is_ours_to_make = LINE_ITEM_SCOPE in service.scope and context.platform.product not in ("moodle", "canvas")
    if target is None or not (kept or url or (service.lineitems and is_ours_to_make)):
        return
    label = one_line(launch.link.title)
    column = kept or add(db, context, registration.id, target, label, url, launch.link.id)
    column.link_id, column.label = launch.link.id, label or column.label
    column.line_items_url = service.lineitems or column.line_items_url
    if kept and not same:
        column.assignment, column.problem = target.assignment, target.problem
        audit.record(db, context.course, None, "audit.lti-column-moved", label=column.label, title=target.title("en"))
        changes.note(db, context.course_id, changes.ChangeScope(column_id=column.id, retry=True))
    if (column.registration_id, column.url) != (registration.id, url or column.url):
        column.registration_id, column.url = registration.id, url or column.url
        changes.note(db, context.course_id, changes.ChangeScope(column_id=column.id, retry=True, resend=True))


def _student_may_have_chosen(context: Context, launch: Launch) -> bool:
    """Whether a student could have chosen the launch's target. Canvas takes it from the reader's own request."""
    is_by_address = not (launch.custom.assignment or launch.custom.problem)
    return roles.role_of(launch.roles) == "student" and (is_by_address or context.platform.product == "canvas")


def add(
    db: Session,
    context: Context,
    registration_id: str,
    target: LinkTarget,
    label: str,
    url: str | None,
    link_id: str | None,
) -> Column:
    """Adds a column, and has the grades that students have already earned sent to it."""
    made = Column(context=context, registration_id=registration_id, link_id=link_id, url=url)
    made.assignment, made.problem, made.label = target.assignment, target.problem, label or target.title("en")
    db.add(made)
    db.flush()
    changes.note(db, context.course_id, changes.ChangeScope(column_id=made.id))
    return made
