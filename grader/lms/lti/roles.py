"""Turning the roles that an LMS states into one of ours."""

from collections.abc import Iterable

from grader.courses.tables import Role
from grader.lms.lti.tables import Product

_MEMBERSHIP = "http://purl.imsglobal.org/vocab/lis/v2/membership"
_COURSE_ROLES = {
    f"{_MEMBERSHIP}/Instructor#TeachingAssistant": "TeachingAssistant",
    **{f"{_MEMBERSHIP}#{name}": name for name in ("Learner", "Instructor", "Administrator")},
    **{name: name for name in ("Learner", "Instructor", "Administrator")},  # as Moodle's roster has them
}
_RANKS: tuple[Role, ...] = ("student", "assistant", "teacher")


def role_of(stated: Iterable[str]) -> Role | None:
    """Our role for those that an LMS states.

    Only course roles count: an institution's `#Instructor` may teach elsewhere. Canvas calls an assistant an Instructor
    too. Open edX calls a student who moderates a forum an assistant too.
    """
    names = {_COURSE_ROLES.get(role) for role in stated}
    if "Administrator" in names:
        return "teacher"
    if "TeachingAssistant" in names and ("Instructor" in names or "Learner" not in names):
        return "assistant"
    if "Instructor" in names:
        return "teacher"
    return "student" if "Learner" in names else None


def reconciled(product: Product, launched: Role | None, listed: Role | None, latest: Role) -> Role:
    """The role of someone whom a launch and the roster may each have given one. `latest` is the newer of the two.

    Moodle has no word for an assistant, and answers the two by different permissions. A non-editing teacher launches
    as an Instructor and is listed as a Learner. A teacher who has switched her role to student does the opposite.
    """
    if product != "moodle" or launched is None or listed is None:
        return latest
    return "assistant" if listed == "student" and launched != "student" else listed


def highest(roles: Iterable[Role]) -> Role | None:
    return max(roles, key=_RANKS.index, default=None)
