"""`grader bank`: folders of problem files."""

from pathlib import Path
from typing import Annotated

import typer

from grader.cli.terminal import Lang, files_in, refuse, say
from grader.messages import Message

app = typer.Typer(help="Work with a folder of problem files.", no_args_is_help=True)


@app.command()
def check(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="A folder of TOML problems, or one such file.")],
    lang: Lang = "en",
) -> None:
    """Load every problem, and grade its examples and solutions. Exit 0 if all hold, 1 if not, 2 for a wrong call."""
    from grader.grading.errors import ProblemError
    from grader.grading.loading import read_problem
    from grader.grading.verify import Report, verify

    if not folder.exists():
        refuse(Message.of("no-such-path", name=str(folder)).text(lang))
    files = [file for file in files_in(folder) if file.suffix.lower() == ".toml"] if folder.is_dir() else [folder]
    if not files:
        refuse(Message.of("empty-folder.problems", name=str(folder)).text(lang))
    failed = 0
    for file in files:
        try:
            report = verify(read_problem(file))
        except ProblemError as error:
            report = Report(error.causes)
        for causes, color in ((report.causes, "red"), (report.notes, "yellow")):
            for cause in causes:
                say(f"{file}: {cause.text(lang)}", color=color)
        failed += bool(report.causes)
    say(Message.of("bank-checked", passed=len(files) - failed, failed=failed).text(lang))
    raise typer.Exit(1 if failed else 0)
