"""The `grader` command. Each subcommand imports what it needs when it runs, so that all start quickly."""

import gc
import io
import sys

import typer

from grader.cli import backup, bank, check, convert, deliveries, play, run, serve, user, worker

# At import, so that it also holds in the processes that a command spawns. Python's default of 700 slows every start.
gc.set_threshold(20_000)

app = typer.Typer(
    help="Grades theory-of-computation homework.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
)
app.command()(check.check)
app.command()(run.run)
app.command()(play.play)
app.command()(convert.convert)
app.add_typer(bank.app, name="bank")
app.command()(serve.serve)
app.command()(worker.worker)
app.command()(worker.scheduler)
app.command()(worker.health)
app.command()(backup.backup)
app.command()(backup.restore)
app.add_typer(deliveries.app, name="deliveries")
app.add_typer(user.app, name="user")


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # a console that lacks ε still gets the verdict
    app()
