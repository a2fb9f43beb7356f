"""Files that a command writes, and that may hold secrets."""

import os
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Annotated

import typer

from grader.cli.terminal import refuse

NewFile = Annotated[Path, typer.Argument(metavar="FILE", help="A new file, or - for standard output.")]

STREAM = Path("-")


@contextmanager
def new_private_file(path: Path) -> Iterator[IO[bytes]]:
    """Opens a new file that only its owner can read. It gets its name only once it is whole and on the disk."""
    try:
        if path == STREAM:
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
