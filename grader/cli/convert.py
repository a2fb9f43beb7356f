"""`grader convert`: write a machine, grammar or expression in another format."""

from pathlib import Path
from typing import Annotated

import typer

from grader.cli.source import Dialect, File, ModelName, Settings, Symbols, open_thing
from grader.cli.terminal import Lang, placed, refuse, say
from grader.messages import Message
from grader.models.export import Format, export


def convert(
    file: File,
    to: Annotated[Format, typer.Option(help="JFLAP 7, Graphviz, LaTeX, or the canonical text.")],
    model: ModelName = None,
    dialect: Dialect = None,
    settings: Settings = None,
    alphabet: Symbols = None,
    function: Annotated[
        bool, typer.Option("--function", help="Make a Turing machine leave its output where JFLAP looks for it.")
    ] = False,
    out: Annotated[Path | None, typer.Option("--out", "-o", help="The file to write.", show_default="stdout")] = None,
    lang: Lang = "en",
) -> None:
    """Write a machine, grammar or expression in another format. Exit 2 if it cannot be read, or said in that one."""
    from grader.notation.errors import NotationError

    thing = open_thing(file, model, dialect, settings, alphabet, lang)
    if out and out.exists() and out.samefile(file):
        refuse(Message.of("bad-option.same-file", name=str(out)).text(lang))
    try:
        data = export(thing.reading, thing.context, to, function=function, lang=lang).encode(errors="replace")
    except NotationError as error:
        refuse(f"{file}: {placed(error.message, lang)}")
    for note in thing.messages:
        say(f"{file}: {placed(note, lang)}", color="yellow", err=True)
    if out is None:
        typer.echo(data, nl=False)  # As bytes, so that a redirected file is UTF-8 on any console.
        return
    try:
        out.write_bytes(data)
    except OSError as error:
        refuse(Message.of("bad-option.unwritable", name=str(out), reason=error.strerror or "").text(lang))
