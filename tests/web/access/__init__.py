"""Who may call which route: one module a feature, each with

- `ROUTES`, from "METHOD /path" to the least rank that is let in, or to a `Call`. They are called in this order, each
  by the ranks in rising order, so put what destroys last.
- `prepare(scene)`, if it needs more than a `Scene` has. It adds the values of its path parameters to `scene.names`.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from tests.service.classroom import RIGHT, Classroom, ok

RANKS = ("stranger", "outsider", "student", "assistant", "teacher", "admin")
"""An outsider is a student of another course. What belongs to one student belongs to `scene.other`."""

PAGES = "/courses/{course}"
COURSE = f"/api/v1{PAGES}"


@dataclass(frozen=True)
class Call:
    least: str
    json: Any = None
    """The body, or a function from the scene to it. `{}` if there is none and the method takes one."""
    request: dict | Callable | None = None
    """More arguments for httpx, such as `params`, `files` or `content`; or a function from the scene to them."""
    also: tuple[int, ...] = ()
    """What counts as being let in, besides success: such as 409, where only the first caller can succeed."""
    only: bool = False
    """Higher ranks are refused too: it is the caller's own."""


class Scene(Classroom):
    """A new course for each module, with an assignment, and another student's submission to its one problem."""

    def __init__(self, site):
        super().__init__(site)
        self.assistant, self.other = self.enrol("assistant"), self.enrol("student")
        self.problem = "contains-aba"  # the bundled bank has one of this name too
        self.publish(slug=self.problem)
        self.assign(problems=[self.problem])
        accepted = self.submit(RIGHT, self.problem, by=self.other)
        self.done(accepted, by=self.other)
        self.names = {
            "course": self.slug,
            "slug": self.problem,
            "assignment": "hw",
            "user_id": self.other.id,
            "submission_id": ok(accepted, 202)["id"],
        }
