"""`grader backup` and `grader restore`."""

import os
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from pathlib import Path
from typing import IO, Annotated

import typer

from grader.cli.running import Data, opened
from grader.cli.terminal import refuse

NewFile = Annotated[Path, typer.Argument(metavar="FILE", help="A new file, or - for standard output.")]

_STREAM = Path("-")


def backup(file: NewFile, data: Data = None) -> None:
    """Write the whole database to one file. The service may be running."""
    from grader.backups.saving import save

    with opened(data, migrated=False) as (_, database), new_private_file(file) as output:
        rows = save(database, output)
    typer.echo(f"Backed up {rows} rows. The file holds password hashes, LTI keys and webhook secrets.", err=True)


def restore(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="A backup, or - for standard input.")], data: Data = None
) -> None:
    """Fill an empty database, SQLite or PostgreSQL, from a backup of either."""
    from grader.backups import restoring

    try:
        source = nullcontext(sys.stdin.buffer) if file == _STREAM else file.open("rb")
        with source as packed, opened(data, migrated=False) as (_, database):
            restored = restoring.restore(database, packed)
    except OSError as error:
        refuse(f"Cannot read {file}: {error.strerror}.")
    typer.echo(f"Restored {restored.rows} rows, as they stood on {restored.made_at:%Y-%m-%d at %H:%M:%S} UTC.")


@contextmanager
def new_private_file(path: Path) -> Iterator[IO[bytes]]:
    """Only its owner can read it, and it gets its name only once it is whole and on the disk."""
    try:
        if path == _STREAM:
            if sys.stdout.isatty():
                refuse("This file is not text. Send it to a file or a program.")
            yield sys.stdout.buffer
            sys.stdout.buffer.flush()
            return
        _require_free(path)
        with tempfile.TemporaryDirectory(dir=path.parent, prefix=".unfinished-") as folder:
            draft = Path(folder) / "draft"
            draft.touch(0o600)
            with draft.open("wb") as file:
                yield file
                file.flush()
                os.fsync(file.fileno())
            _require_free(path)
            draft.rename(path)
    except OSError as error:
        refuse(f"Cannot write {path}: {error.strerror}.")


def _require_free(path: Path) -> None:
    if path.exists():
        refuse(f"{path} exists, and is never overwritten. Choose another name.")
