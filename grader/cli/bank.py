"""`grader bank`: folders of problem files."""

import os
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from grader.cli.terminal import Lang, files_in, refuse, say
from grader.messages import Message

app = typer.Typer(help="Work with a folder of problem files.", no_args_is_help=True)

_FILES_PER_PROCESS = 10
"""The fewest files that pay for starting a process."""
_MAX_PROCESSES = 8

Findings = tuple[list[str], list[str]]
"""A problem's faults, and its notes."""


@app.command()
def check(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="A folder of TOML problems, or one such file.")],
    lang: Lang = "en",
) -> None:
    """Load every problem, and grade its examples and solutions. Exit 0 if all hold, 1 if not, 2 for a wrong call."""
    if not folder.exists():
        refuse(Message.of("no-such-path", name=str(folder)).text(lang))
    files = [file for file in files_in(folder) if file.suffix.lower() == ".toml"] if folder.is_dir() else [folder]
    if not files:
        refuse(Message.of("empty-folder.problems", name=str(folder)).text(lang))
    failed = 0
    for file, (causes, notes) in zip(files, _each(partial(_findings, lang=lang), files), strict=True):
        for texts, color in ((causes, "red"), (notes, "yellow")):
            for text in texts:
                say(f"{file}: {text}", color=color)
        failed += bool(causes)
    say(Message.of("bank-checked", passed=len(files) - failed, failed=failed).text(lang))
    raise typer.Exit(1 if failed else 0)


def _findings(file: Path, lang: str) -> Findings:
    from grader.grading.errors import ProblemError
    from grader.grading.loading import read_problem
    from grader.grading.self_check import Report
    from grader.grading.verify import verify

    try:
        report = verify(read_problem(file))
    except ProblemError as error:
        report = Report(error.causes)
    return [cause.text(lang) for cause in report.causes], [note.text(lang) for note in report.notes]


def _each(work: Callable[[Path], Findings], files: Sequence[Path]) -> Iterator[Findings]:
    """Does the work for each file on all processors, and yields the findings in the files' order."""
    from concurrent.futures import ProcessPoolExecutor
    from multiprocessing import get_context

    processes = min(os.cpu_count() or 1, len(files) // _FILES_PER_PROCESS, _MAX_PROCESSES)
    if processes < 2:
        yield from map(work, files)
        return
    with ProcessPoolExecutor(processes, get_context("spawn")) as pool:
        yield from pool.map(work, files)
