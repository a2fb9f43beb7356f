"""A whole installation on loopback, with an exam under way."""

import os
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path

from sqlalchemy import func, insert, select

from benchmarks.load.answers import path_of
from grader.accounts.secrets import digest, new_secret
from grader.accounts.tables import ApiToken, User
from grader.courses.tables import Course, Member
from grader.service import heartbeats
from grader.service.columns import new_id
from grader.service.jobs import Job
from tests.service.classroom import Classroom, in_days
from tests.service.fixtures import BACKENDS
from tests.service.programs import Postgres, Redis, eventually
from tests.service.sites import Process, Site

EMBEDDED, FULL = BACKENDS
PROCESSES = "2"


class Installation:
    """A web server and so many workers, of two processes each. With none, `grader serve` grades too."""

    def __init__(self, site: Site, postgres: Postgres | None, workers: int) -> None:
        self.site, self.postgres = site, postgres
        self.workers = [site.start("grader", "worker", "--concurrency", PROCESSES) for _ in range(workers)]
        self.web = self.start_web()
        eventually(lambda: self._grading_processes() == int(PROCESSES) * max(1, workers), "the workers", 300)
        self.room = Classroom(site)

    def start_web(self) -> Process:
        return self.site.serve("--workers", "0" if self.workers else PROCESSES)

    def worker_of(self, pid: int) -> Process | None:
        """None if the process has died."""
        try:
            group = os.getpgid(pid)
        except ProcessLookupError:
            return None
        return next((each for each in self.workers if each.popen.pid == group and each.popen.poll() is None), None)

    def set_exam(self, problems: Sequence[str], *, attempt_limit: int = 100) -> None:
        for problem in problems:
            self.publish(problem, path_of(problem).read_text())
        self.room.assign("exam", problems, due_at=in_days(1), attempt_limit=attempt_limit)

    def publish(self, slug: str, toml: str) -> None:
        address, headers = f"{self.room.path}/problems/{slug}", {"Content-Type": "application/toml"}
        self.room.teacher.put(address, content=toml, headers=headers).raise_for_status()

    def enrol(self, number: int) -> list[str]:
        """The API tokens of so many new students."""
        tokens = {new_id(): new_secret() for _ in range(number)}
        with self.site.database.writing() as db:
            course = db.scalar(select(Course.id).filter_by(slug=self.room.slug))
            db.execute(insert(User), [{"id": user, "email": f"{user}@example.org"} for user in tokens])
            db.execute(insert(Member), [{"course_id": course, "user_id": user, "role": "student"} for user in tokens])
            db.execute(insert(ApiToken), [{"user_id": user, "digest": digest(token)} for user, token in tokens.items()])
        return list(tokens.values())

    def jobs_left(self) -> int:
        with self.site.database.reading() as db:
            return db.execute(select(func.count()).select_from(Job)).scalar_one()

    def drain(self) -> None:
        def is_empty() -> bool:
            graders = self.workers or [self.web]
            if all(each.popen.poll() is not None for each in graders):
                raise RuntimeError("\n".join(["every worker has ended", *(each.output for each in graders)]))
            return not self.jobs_left()

        eventually(is_empty, "the queue to empty", 900)

    def cpu_seconds(self) -> dict[str, float]:
        """Spent so far, by each part. It reads Linux's /proc."""
        roots = {"web": self.web.popen.pid} | ({"worker": self.workers[0].popen.pid} if self.workers else {})
        return cpu_seconds(roots | ({"PostgreSQL": self.postgres.pid} if self.postgres else {}))

    def _grading_processes(self) -> int:
        with self.site.database.reading() as db:
            return heartbeats.alive(db, "worker")


@contextmanager
def installed(backend: str, *, workers: int | None = None, **settings: object) -> Iterator[Installation]:
    """As its operator would run it, unless `workers` is given: one worker with Redis, and embedded none apart."""
    with ExitStack() as cleanup:
        postgres = redis = None
        if backend == FULL:
            postgres = Postgres(durable=True)
            cleanup.callback(postgres.remove)
            redis = Redis()
            cleanup.callback(redis.stop)
            settings |= {"database_url": postgres.new_database(), "broker_url": redis.url}
        site = Site(Path(cleanup.enter_context(tempfile.TemporaryDirectory())), redis=redis, **settings)
        cleanup.callback(site.close)
        yield Installation(site, postgres, workers or int(backend == FULL))


def cpu_seconds(roots: dict[str, int]) -> dict[str, float]:
    """Of each of these processes with its descendants, living or ended."""
    return {name: _ticks(pid) / os.sysconf("SC_CLK_TCK") for name, pid in roots.items()}


def _ticks(pid: int) -> int:
    try:
        own = sum(map(int, Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[11:15]))
        children = [
            int(child) for file in Path(f"/proc/{pid}/task").glob("*/children") for child in file.read_text().split()
        ]
    except (FileNotFoundError, ProcessLookupError):
        return 0
    return own + sum(map(_ticks, children))
