"""Counts and durations for the whole installation. Each process adds up its own, and adds them to a table in batches.

So noting one costs no query, and any web server can report for all machines. A killed process loses its last batch.
"""

import json
import threading
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from math import inf

from sqlalchemy import UniqueConstraint, select
from sqlalchemy.dialects import postgresql, sqlite
from sqlalchemy.exc import SQLAlchemyError
from sqlalchemy.orm import Mapped, Session

from grader.service.columns import Row
from grader.service.database import Database

BOUNDS = (0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1.0, 2.5, 5.0, 10.0, 30.0, 60.0, 300.0, inf)
"""The upper ends of a duration's buckets, in seconds. Stored rows name them, so add to them and take none away."""

_BATCH_SECONDS = 2

Labels = tuple[str, ...]

_lock = threading.Lock()
_unsaved: defaultdict[tuple[str, Labels, str], float] = defaultdict(float)


class StoredMetric(Row):
    __tablename__ = "tallies"
    __table_args__ = (UniqueConstraint("name", "labels", "part"),)

    name: Mapped[str]
    labels: Mapped[str]
    """The values of the labels, as a JSON list."""
    part: Mapped[str]
    """`count`, `sum`, or the upper end of a bucket."""
    value: Mapped[float]


@dataclass(frozen=True)
class Histogram:
    """The distribution of the durations that have one set of labels."""

    seconds: float
    up_to: dict[float, int]
    """For each of `BOUNDS`, how many took no longer."""

    @property
    def count(self) -> int:
        return self.up_to[inf]


@dataclass(frozen=True)
class MetricSeries:
    name: str
    meaning: str
    labels: Labels
    """The names of its labels. Their values must come from a small set that the code fixes, never from a user."""

    def _stored(self, db: Session) -> dict[Labels, dict[str, float]]:
        parts: dict[Labels, dict[str, float]] = defaultdict(dict)
        for row in db.scalars(select(StoredMetric).filter_by(name=self.name)):
            parts[tuple(json.loads(row.labels))][row.part] = row.value
        return dict(sorted(parts.items()))


class Counts(MetricSeries):
    def add(self, *labels: str) -> None:
        with _lock:
            _unsaved[self.name, labels, "count"] += 1

    def read(self, db: Session) -> dict[Labels, int]:
        return {labels: int(parts["count"]) for labels, parts in self._stored(db).items()}


class Durations(MetricSeries):
    def add(self, seconds: float, *labels: str) -> None:
        with _lock:
            _unsaved[self.name, labels, str(BOUNDS[bisect_left(BOUNDS, seconds)])] += 1
            _unsaved[self.name, labels, "sum"] += seconds

    def read(self, db: Session) -> dict[Labels, Histogram]:
        histograms = {}
        for labels, parts in self._stored(db).items():
            seconds = parts.pop("sum")
            up_to = {bound: int(sum(n for end, n in parts.items() if float(end) <= bound)) for bound in BOUNDS}
            histograms[labels] = Histogram(seconds, up_to)
        return histograms


GRADING = Durations("grading_seconds", "Time that the engine took over a submission.", ("kind", "model"))
JOBS = Durations("job_seconds", "Time from a job's queueing to its stored output.", ("job", "lane"))
REQUESTS = Durations("request_seconds", "Time to answer an HTTP request.", ("method", "status"))
JOB_FAILURES = Counts("job_failures", "Tries of a job that ended with no output.", ("job", "cause"))
DELIVERY_FAILURES = Counts("delivery_failures", "Failed tries to send a webhook, or a grade to an LMS.", ("channel",))


def save(database: Database) -> None:
    """Adds this process's unsaved measurements to the table.

    While the database is away, they are kept for the next time.
    """
    with _lock:
        batch = sorted(_unsaved.items())  # in one order, so that two processes cannot deadlock
        _unsaved.clear()
    if not batch:
        return
    rows = [{"name": name, "labels": json.dumps(labels), "part": part, "value": n} for (name, labels, part), n in batch]
    new = sqlite.insert(StoredMetric) if database.is_sqlite else postgresql.insert(StoredMetric)
    added = {"value": StoredMetric.value + new.excluded.value}
    try:
        with database.writing() as db:
            db.connection().execute(
                new.on_conflict_do_update(index_elements=("name", "labels", "part"), set_=added), rows
            )
    except SQLAlchemyError:
        with _lock:
            for key, amount in batch:
                _unsaved[key] += amount


def keep_saving(database: Database, until: threading.Event | None = None) -> None:
    """Starts a thread that saves the measurements every few seconds."""
    stopping = until or threading.Event()

    def repeat() -> None:
        while not stopping.wait(_BATCH_SECONDS):
            with suppress(MemoryError):  # a job in this process has met the cap
                save(database)

    threading.Thread(target=repeat, name="metrics", daemon=True).start()


@contextmanager
def saving(database: Database) -> Iterator[None]:
    """Saves the measurements every few seconds during the block, and once more at its end."""
    ended = threading.Event()
    keep_saving(database, ended)
    try:
        yield
    finally:
        ended.set()
        save(database)
