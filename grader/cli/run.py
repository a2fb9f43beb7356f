"""`grader run`: try words on a machine, grammar or expression."""

import json
from typing import TYPE_CHECKING, Annotated

import typer

from grader.cli.source import Dialect, File, ModelName, Settings, Symbols, open_thing
from grader.cli.terminal import Lang, placed, refuse, say, trace_lines
from grader.messages import Message

if TYPE_CHECKING:
    from grader.grading.runnable import WordRun

_OUTCOMES = {
    "accept": (Message.of("run-outcome.accept"), "green"),
    "reject": (Message.of("run-outcome.reject"), "red"),
    "loops": (Message.of("run-outcome.loops"), "yellow"),
    "hangs": (Message.of("run-outcome.hangs"), "yellow"),
    "step-limit": (Message.of("run-outcome.step-limit"), "yellow"),
}


def run(
    file: File,
    words: Annotated[list[str], typer.Argument(metavar="WORD...", help="The words to try; '' or ε is the empty one.")],
    model: ModelName = None,
    dialect: Dialect = None,
    settings: Settings = None,
    alphabet: Symbols = None,
    trace: Annotated[bool, typer.Option("--trace", help="Show each step, or the derivation.")] = False,
    as_json: Annotated[bool, typer.Option("--json", help="One result a line, as JSON.")] = False,
    lang: Lang = "en",
) -> None:
    """Try words on a machine, grammar or expression. Exit 0 whatever it does with them, and 2 on bad input."""
    from grader.notation.errors import NotationError

    thing = open_thing(file, model, dialect, settings, alphabet, lang)
    for note in thing.messages:
        if note.code != "wildcards-expanded":  # Each word's own symbols are added to them.
            say(f"{file}: {placed(note, lang)}", color="yellow", err=True)
    try:
        runs = [thing.run("" if word == "ε" and "ε" not in (alphabet or "") else word, trace=trace) for word in words]
    except NotationError as error:
        refuse(error.message.text(lang))
    for word, result in zip(words, runs, strict=True):
        if as_json:
            typer.echo(json.dumps({"word": word, **result.to_dict()}))
        else:
            _show(word, result, lang)


def _show(word: str, result: "WordRun", lang: str) -> None:
    outcome, color = _OUTCOMES[result.outcome]
    output = "" if result.output is None else f", {Message.of('run-output', output=result.output).text(lang)}"
    if result.outputs:
        output = f", {Message.of('run-outputs', first=result.outputs[0], second=result.outputs[1]).text(lang)}"
    say(f"{word or 'ε'}: {outcome.text(lang)}{output}", color=color)
    if result.trace:
        for line in trace_lines(result.trace):
            say(line)
        if "dies_at" in result.trace:
            say(f"  {Message.of('run-stuck', read=result.trace['dies_at']).text(lang)}")
