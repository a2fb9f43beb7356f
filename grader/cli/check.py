"""`grader check`: grade answer files with no server."""

import json
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from grader.cli.terminal import Lang, files_in, placed, read_file, refuse, say
from grader.messages import Message

if TYPE_CHECKING:
    from grader.grading.result import Result

_COLORS = {"correct": "green", "incorrect": "red"}


def check(
    problem: Annotated[Path, typer.Argument(help="The problem: a TOML or JSON file.")],
    answers: Annotated[list[Path], typer.Argument(metavar="ANSWER...", help="Answer files, or folders of them.")],
    as_json: Annotated[bool, typer.Option("--json", help="One result a line, as JSON.")] = False,
    lang: Lang = "en",
    model: Annotated[str | None, typer.Option(help="The answers' model, if it should not be told from each.")] = None,
    variant: Annotated[
        int | None,
        typer.Option(min=1, help="The variant answered, if each path does not name its own, as variant-7.jff does."),
    ] = None,
) -> None:
    """Grade answer files. Exit 0 if all are correct, 1 if not, and 2 for a wrong call or a bad problem."""
    from grader.grading.errors import ProblemError
    from grader.grading.grade import grade
    from grader.grading.variants.checking import fit_variant
    from grader.grading.verify import load_verified

    files = _answer_files(answers, problem, lang)
    try:
        loaded = load_verified(problem)
        numbers = {
            file: variant or _variant_of(file, lang) if variant or loaded.has_variants else None for file in files
        }
        posed = {number: fit_variant(loaded, number)[1] if number else loaded for number in set(numbers.values())}
    except ProblemError as error:
        refuse(*(f"{problem}: {cause.text(lang)}" for cause in error.causes))
    if model and model.lower() not in loaded.answer:
        refuse(Message.of("model-not-allowed", model=model, allowed=loaded.answer).text(lang))
    all_correct = True
    for file in files:
        result = grade(posed[numbers[file]], read_file(file, lang), model, lang)
        all_correct &= result.verdict == "correct"
        if as_json:
            which = {"variant": numbers[file]} if loaded.has_variants else {}
            typer.echo(json.dumps({"file": str(file), **which, **result.to_dict()}))
        else:
            _show(file, result, lang)
    raise typer.Exit(0 if all_correct else 1)


def _answer_files(paths: list[Path], problem: Path, lang: str) -> list[Path]:
    files = []
    for path in paths:
        if not path.exists():
            refuse(Message.of("no-such-path", name=str(path)).text(lang))
        found = [file for file in files_in(path) if file.resolve() != problem.resolve()] if path.is_dir() else [path]
        if not found:
            refuse(Message.of("empty-folder.answers", name=str(path)).text(lang))
        files += found
    return files


def _variant_of(file: Path, lang: str) -> int:
    from grader.grading.variants.file_names import variant_named

    return variant_named(str(file)) or refuse(Message.of("no-variant-named", name=str(file)).text(lang))


def _show(file: Path, result: "Result", lang: str) -> None:
    verdict, *certainty = (Message(f"term.{term}").text(lang) for term in (result.verdict, result.certainty) if term)
    say(f"{file}: {verdict}{''.join(f' ({how})' for how in certainty)}", color=_COLORS.get(result.verdict, "yellow"))
    for message in result.messages:
        say(f"  {placed(message, lang)}")
