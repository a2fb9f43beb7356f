"""`grader play`: the server's side of a game, with no server."""

import json
from pathlib import Path
from typing import Annotated

import typer

from grader.cli.terminal import Lang, refuse, say
from grader.messages import Message


def play(
    problem: Annotated[Path, typer.Argument(help="The problem: a TOML or JSON file.")],
    moves: Annotated[
        list[str] | None, typer.Argument(metavar="[MOVE]...", help="Your moves so far, such as 'side: attack'.")
    ] = None,
    as_json: Annotated[bool, typer.Option("--json", help="The turns as JSON.")] = False,
    lang: Lang = "en",
    variant: Annotated[int | None, typer.Option(min=1, help="Which one, if the problem has variants.")] = None,
) -> None:
    """Show the server's turns in a game. Exit 0, 1 if a move is refused, and 2 for a wrong call or a bad problem."""
    from grader.grading.errors import ProblemError
    from grader.grading.exercise import exercise_of
    from grader.grading.kinds.base.game import Game
    from grader.grading.variants.checking import fit_variant
    from grader.grading.verify import load_verified

    try:
        loaded = load_verified(problem)
        loaded = fit_variant(loaded, variant)[1] if variant else loaded
        task = exercise_of(loaded).task if loaded.is_exercise else None
    except ProblemError as error:
        refuse(*(f"{problem}: {cause.text(lang)}" for cause in error.causes))
    if not isinstance(task, Game):
        refuse(Message.of("no-form.no-game").text(lang))
    reply = task.reply(loaded, "\n".join(moves or ()), lang)
    if as_json:
        typer.echo(json.dumps(reply))
    else:
        for turn in reply["turns"]:
            say(turn["text"])
            if turn["parts"]:
                say("  " + ", ".join(f"{part['name']} = {part['text']}" for part in turn["parts"]))
        if reply["error"]:
            say(reply["error"]["text"], color="red")
        if asked := reply["turns"][-1]["asks"]:
            options = next(move.cell.options for move in task.fields if move.name == asked)
            say(f"{asked}: {' | '.join(option.value for option in options) or '…'}", color="green")
    raise typer.Exit(1 if reply["error"] else 0)
