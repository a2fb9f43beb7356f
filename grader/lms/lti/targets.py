"""What a link in an LMS leads to. It names slugs, which mean something only within the link's own course."""

from dataclasses import dataclass
from typing import Self
from urllib.parse import parse_qsl, urlsplit

from sqlalchemy import select
from sqlalchemy.orm import Session

from grader.assignments.tables import Assignment
from grader.bank.tables import CourseProblem
from grader.courses.tables import Course
from grader.lms.lti.claims import one_line
from grader.lms.lti.launches import Launch

_PREFIX = "automata-grader:"


@dataclass(frozen=True)
class TargetSlugs:
    """The slug of an assignment, of a problem, both or neither."""

    assignment: str = ""
    problem: str = ""

    @classmethod
    def by(cls, launch: Launch) -> Self:
        """What a launch names: by its custom parameters, or else by the query of the link's address."""
        if launch.custom.assignment or launch.custom.problem:
            return cls(launch.custom.assignment.strip(), launch.custom.problem.strip())
        query = dict(parse_qsl(urlsplit(launch.target_link_uri).query))
        return cls(query.get("assignment", ""), query.get("problem", ""))

    @classmethod
    def from_resource_id(cls, resource_id: str) -> Self:
        assignment, _, problem = resource_id.removeprefix(_PREFIX).partition("/")
        return cls(assignment, problem) if resource_id.startswith(_PREFIX) else cls()

    @property
    def resource_id(self) -> str:
        """The resource id of its line item."""
        return f"{_PREFIX}{self.assignment}/{self.problem}"

    @property
    def custom(self) -> dict[str, str]:
        return {name: slug for name, slug in (("assignment", self.assignment), ("problem", self.problem)) if slug}


@dataclass(frozen=True)
class LinkTarget:
    """An assignment, a problem, or a problem that the assignment holds or once held."""

    assignment: Assignment | None
    problem: CourseProblem | None

    @property
    def named(self) -> TargetSlugs:
        return TargetSlugs(self.assignment.slug if self.assignment else "", self.problem.slug if self.problem else "")

    @property
    def points(self) -> float:
        """The points that we suggest for it. Scores are scaled to whatever the teacher sets in the LMS."""
        held = self.assignment.problems if self.assignment else []
        return sum(each.weight for each in held if self.problem in (None, each.problem)) or 1

    def title(self, lang: str) -> str:
        if self.problem is not None:
            return one_line(self.problem.title_in(lang))
        return self.assignment.title if self.assignment else ""

    def path(self, course: Course) -> str:
        named, home = self.named, f"/courses/{course.slug}"
        if not named.problem:
            return f"{home}#assignment-{named.assignment}"
        return f"{home}/problems/{named.problem}" + (f"?assignment={named.assignment}" if named.assignment else "")


def resolve(db: Session, course_id: str, named: TargetSlugs) -> LinkTarget | None:
    """The target that the slugs name. None if they name nothing, or something that the course does not have."""
    assignment = db.scalar(select(Assignment).filter_by(course_id=course_id, slug=named.assignment))
    problem = db.scalar(select(CourseProblem).filter_by(course_id=course_id, slug=named.problem))
    target = LinkTarget(assignment, problem)
    if target.named != named or not named.custom:
        return None
    is_held = assignment is None or problem is None or any(each.problem is problem for each in assignment.problems)
    return target if is_held else None
