"""Where the features are plugged into the service. Their routers are listed in `grader.web.app`."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from importlib import import_module
from typing import Any

from grader.accounts import login_throttle
from grader.authoring.problems.checking import CHECK
from grader.authoring.problems.importing import IMPORT
from grader.authoring.problems.previewing import PREVIEW
from grader.authoring.problems.rechecking import RECHECK, start_rechecks
from grader.grades.events import on_graded, on_roles_changed
from grader.lms import listener
from grader.lms.lti import tickets
from grader.lms.lti.dispatch import dispatch
from grader.lms.lti.roster_sync import SYNC_ROSTER
from grader.lms.lti.sending import SEND_SCORES
from grader.lms.webhooks import deliveries, sending
from grader.regrades.grading import REGRADE
from grader.review.queue import RETRY
from grader.service import leases
from grader.service.database import Database
from grader.service.events import Listener
from grader.service.jobs import JobKind
from grader.service.settings import Settings
from grader.submissions.grading import GRADE
from grader.uploads.grading import GRADE_FILE
from grader.workbench.jobs import WORKBENCH
from grader.workbench.practice import DRAW


@dataclass(frozen=True)
class PeriodicTask:
    """A short piece of database work that a scheduler repeats.

    Several may run it at once; anything slow it leaves to a job.
    """

    every_seconds: float
    run: Callable[[Database], None]


TABLES = (
    "grader.service.jobs",
    "grader.service.delivery_hold",
    "grader.service.heartbeats",
    "grader.service.metrics",
    "grader.accounts.tables",
    "grader.courses.tables",
    "grader.bank.tables",
    "grader.assignments.tables",
    "grader.submissions.tables",
    "grader.workbench.tables",
    "grader.service.audit",
    "grader.grades.tables",
    "grader.regrades.tables",
    "grader.uploads.tables",
    "grader.lms.lti.tables",
    "grader.lms.webhooks.tables",
)

_KINDS: tuple[JobKind[Any], ...] = (
    *(CHECK, RECHECK, IMPORT, PREVIEW),
    *(GRADE, RETRY, REGRADE, GRADE_FILE, DRAW, WORKBENCH),
    *(SEND_SCORES, SYNC_ROSTER, sending.SEND),
)
JOB_KINDS = {kind.name: kind for kind in _KINDS}

PERIODIC_TASKS = (
    PeriodicTask(600, start_rechecks),
    PeriodicTask(600, login_throttle.sweep),
    PeriodicTask(600, tickets.sweep),
    PeriodicTask(0.5, dispatch),
    PeriodicTask(1, partial(leases.sweep, kinds=JOB_KINDS)),
    PeriodicTask(0.5, sending.dispatch),
    PeriodicTask(3600, deliveries.purge),
)

LISTENERS: tuple[Listener, ...] = (listener.on_event, on_graded, on_roles_changed)
"""The functions that are told of each event, such as `Graded`, in the transaction that causes it."""


def open_database(settings: Settings) -> Database:
    for module in TABLES:
        import_module(module)
    return Database(settings, LISTENERS)
