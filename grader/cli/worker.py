"""`grader worker`, `grader scheduler` and `grader health`."""

from typing import Annotated, Literal

import typer

from grader.cli.running import Data, background, opened, stop_signal, wait_for


def worker(
    data: Data = None,
    concurrency: Annotated[int | None, typer.Option(min=1, help="Grading processes.", show_default="2 to 4")] = None,
    no_scheduler: Annotated[bool, typer.Option("--no-scheduler", help="Leave that to `grader scheduler`.")] = False,
) -> None:
    """Run grading workers, without the web server."""
    stopping = stop_signal()
    with opened(data) as (settings, database):
        processes = concurrency or settings.concurrency
        with background(settings, database, stopping, processes=processes, scheduler=not no_scheduler):
            typer.echo(f"Grading processes: {processes}. Ctrl-C stops them.")
            wait_for(stopping)


def scheduler(data: Data = None) -> None:
    """Run the scheduler alone: it takes jobs back from workers that died, and repeats lost wake-ups."""
    stopping = stop_signal()
    with opened(data) as (settings, database), background(settings, database, stopping, processes=0, scheduler=True):
        typer.echo("The scheduler is running. Ctrl-C stops it.")
        wait_for(stopping)


def health(duty: Literal["worker", "scheduler"], data: Data = None) -> None:
    """Exit with 0 if a worker, or a scheduler, on this machine has reported lately. For containers."""
    from grader.service import heartbeats

    with opened(data) as (_, database), database.reading() as db:
        alive = heartbeats.alive(db, duty, on_this_host=True)
    typer.echo(f"The {duty} is alive." if alive else f"No {duty} on this machine has reported lately.")
    raise typer.Exit(0 if alive else 1)
