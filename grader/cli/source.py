"""The file that `grader run` and `grader convert` work on, and the options that say how to read it."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from grader.cli.terminal import placed, read_file, refuse
from grader.messages import Message

if TYPE_CHECKING:
    from grader.grading.runnable import RunnableAnswer

File = Annotated[Path, typer.Argument(help="A machine, grammar or expression: text, or a JFLAP file.")]
ModelName = Annotated[str | None, typer.Option("--model", help="Its model, if it should not be told from the file.")]
Dialect = Annotated[str | None, typer.Option(help="The textbook whose conventions hold, such as sipser.")]
Settings = Annotated[
    list[str] | None,
    typer.Option("--convention", metavar="NAME=VALUE", help="One convention, such as pda_accept=empty. May repeat."),
]
Symbols = Annotated[str | None, typer.Option("--alphabet", help="The input symbols: ab, or a,b or 'id + ,'.")]


def open_thing(
    file: Path, model: str | None, dialect: str | None, settings: list[str] | None, alphabet: str | None, lang: str
) -> "RunnableAnswer":
    from grader.grading.runnable import read
    from grader.notation.errors import NotationError

    conventions = {}
    for setting in settings or ():
        name, sign, value = setting.partition("=")
        if not sign:
            refuse(Message.of("bad-option.convention", text=setting).text(lang))
        conventions[name.strip()] = value
    symbols = None if alphabet is None else _symbols(alphabet)
    if symbols == []:
        refuse(Message.of("bad-option.alphabet").text(lang))
    try:
        return read(read_file(file, lang), model, dialect, conventions, alphabet=symbols)
    except NotationError as error:
        refuse(f"{file}: {placed(error.message, lang)}")


def _symbols(text: str) -> list[str]:
    """The symbols of a text, parted by spaces if there are any, else by commas if there are any, else one for each
    character.
    """
    text = text.strip()
    if len(text) > 2 and text[0] + text[-1] == "{}" and "," in text:
        text = text[1:-1]
    if len(pieces := text.split()) > 1:
        return [symbol for piece in pieces for symbol in _listed(piece) or [piece]]
    return _listed(text) if "," in text else list(text.strip())


def _listed(text: str) -> list[str]:
    return [symbol for symbol in text.strip().split(",") if symbol]
