"""What the service's commands share. They import the service only when run, so that `grader check` starts quickly."""

import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

if TYPE_CHECKING:
    from grader.service.database import Database
    from grader.service.heartbeats import Duty
    from grader.service.settings import Settings

DELIVERIES_HELD = (
    "Deliveries are held: no grade goes to an LMS, and no webhook is called. "
    "If this is the installation in use, and no other copy of it runs, release them with: grader deliveries release"
)

Data = Annotated[
    Path | None,
    typer.Option(metavar="DIR", help="The folder of the embedded database.", show_default="./data, or GRADER_DATA"),
]


@contextmanager
def opened(data: Path | None, *, migrated: bool = True) -> Iterator[tuple["Settings", "Database"]]:
    """Opens the settings and the database. What the operator must mend is printed plainly, with exit code 2."""
    from grader.features import open_database
    from grader.service.errors import Refusal, SetupError
    from grader.service.logs import configure_logs
    from grader.service.schema import migrate
    from grader.service.settings import load_settings

    try:
        settings = load_settings(data)
        configure_logs(settings)
        database = open_database(settings)
        if migrated:
            migrate(database)
        try:
            yield settings, database
        finally:
            database.close()
    except SetupError as error:
        typer.echo(error, err=True)
        raise typer.Exit(2) from None
    except Refusal as refusal:
        typer.echo("\n".join(cause.text() for cause in refusal.causes) or refusal.message.text(), err=True)
        raise typer.Exit(2) from None


def stop_signal() -> threading.Event:
    """An event that Ctrl-C or SIGTERM sets. From now on they do nothing else."""
    stopping = threading.Event()
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda *_: stopping.set())
    return stopping


def wait_for(stopping: threading.Event) -> None:
    """Waits for the event, in short steps, since on Windows Ctrl-C does not interrupt a wait."""
    while not stopping.wait(0.5):
        pass


@contextmanager
def sending_heartbeats(database: "Database", duty: "Duty") -> Iterator[None]:
    """Say that this process is alive, during the block."""
    from sqlalchemy.exc import OperationalError

    from grader.service import heartbeats
    from grader.service.columns import new_id
    from workers.repeating import RepeatingThread

    name = new_id()

    def beat() -> float:
        with database.writing() as db:
            heartbeats.beat(db, duty, name)
        return heartbeats.BEAT_SECONDS

    thread = RepeatingThread("heartbeats", beat)
    thread.start()
    try:
        yield
    finally:
        thread.stop()
        with suppress(OperationalError), database.writing() as db:
            heartbeats.leave(db, name)


@contextmanager
def background(
    settings: "Settings", database: "Database", stopping: threading.Event, *, processes: int, scheduler: bool
) -> Iterator[Callable[[], None] | None]:
    """Run a worker and a scheduler, or either, during the block. A worker that fails stops the command, with code 1.

    Gives what tells the worker of a new job.
    """
    import structlog

    from grader.service import delivery_hold, metrics
    from workers.scheduler import Scheduler
    from workers.worker import Worker

    with database.reading() as db:
        if delivery_hold.is_held(db):
            structlog.get_logger(__name__).warning(DELIVERIES_HELD)
    failed = threading.Event()

    def on_worker_exit() -> None:
        if not stopping.is_set():
            failed.set()
            stopping.set()

    worker = Worker(settings, database, processes, on_worker_exit) if processes else None
    parts: list[Scheduler | Worker] = [Scheduler(settings, database)] if scheduler else []
    parts += [worker] if worker else []
    with metrics.saving(database), ExitStack() as running:
        for part in parts:
            part.start()
            running.callback(part.stop)
        running.callback(stopping.set)
        yield worker.hurry if worker else None
    if failed.is_set():
        raise typer.Exit(1)
