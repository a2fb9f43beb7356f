"""`grader backup` and `grader restore`."""

import sys
from contextlib import nullcontext
from pathlib import Path
from typing import Annotated

import typer

from grader.cli.files import STREAM, NewFile, new_private_file
from grader.cli.running import DELIVERIES_HELD, Data, opened
from grader.cli.terminal import refuse


def backup(file: NewFile, data: Data = None) -> None:
    """Write the whole database to one file. The service may be running."""
    from grader.backups.saving import save

    with opened(data, migrated=False) as (_, database), new_private_file(file) as output:
        rows = save(database, output)
    typer.echo(f"Backed up {rows} rows. The file holds password hashes, LTI keys and webhook secrets.", err=True)


def restore(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="A backup, or - for standard input.")], data: Data = None
) -> None:
    """Fill an empty database, SQLite or PostgreSQL, from a backup of either. Its deliveries start held."""
    from grader.backups import restoring

    try:
        source = nullcontext(sys.stdin.buffer) if file == STREAM else file.open("rb")
        with source as packed, opened(data, migrated=False) as (_, database):
            restored = restoring.restore(database, packed)
    except OSError as error:
        refuse(f"Cannot read {file}: {error.strerror}.")
    typer.echo(f"Restored {restored.rows} rows, as they stood on {restored.made_at:%Y-%m-%d at %H:%M:%S} UTC.")
    typer.echo(DELIVERIES_HELD)
