"""What the commands that need no server share: their options, and how they print."""

import re
from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, Any, Literal, NoReturn

import typer

from grader.messages import Message

Lang = Annotated[Literal["en", "es"], typer.Option(help="The language of the messages.")]

_CONTROL = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f]")


def say(text: str, *, color: str | None = None, err: bool = False) -> None:
    """Prints a line. Control characters are replaced, so no escape sequence in an answer reaches the terminal."""
    typer.secho(_CONTROL.sub("\N{REPLACEMENT CHARACTER}", text), fg=color, err=err)


def refuse(*lines: str) -> NoReturn:
    """Prints why the call or its input is wrong, and exits with code 2."""
    for line in lines:
        say(line, err=True)
    raise typer.Exit(2)


def placed(message: Message, lang: str) -> str:
    place = message.place(lang)
    return f"{place}: {message.text(lang)}" if place else message.text(lang)


def read_file(path: Path, lang: str) -> bytes:
    """An answer's bytes, but no more of them than it takes to see that it is too large."""
    from grader.notation.limits import MAX_ANSWER_BYTES

    try:
        with path.open("rb") as file:
            return file.read(MAX_ANSWER_BYTES + 1)
    except OSError as error:
        refuse(Message.of("problem-file.unreadable", name=str(path), reason=error.strerror or "").text(lang))


def files_in(folder: Path) -> list[Path]:
    """The files under a folder at any depth, without the hidden ones that editors and archivers leave."""
    found = (path for path in folder.rglob("*") if path.is_file())
    return sorted(
        p for p in found if not any(part.startswith((".", "__MACOSX")) for part in p.relative_to(folder).parts)
    )


def trace_lines(trace: Mapping[str, Any]) -> list[str]:
    """A trace as one line for each step. The scanned cell of a tape is in brackets."""
    return [f"{step['number']:>5}  {'  '.join(_parts(step))}" for step in trace.get("steps", ())]


def _parts(step: Mapping[str, Any]) -> list[str]:
    parts = [", ".join(step["states"])] if "states" in step else []
    parts += [f"@{step['read']}"] if "read" in step else []
    for tape in step.get("tapes", ()):
        parts.append(" ".join(f"[{cell}]" if at == tape["head"] else cell for at, cell in enumerate(tape["cells"])))
    parts += [f"[{' '.join(store)}]" for store in step.get("stores", ())]
    parts += [f"» {', '.join(''.join(word) or 'ε' for word in step['printed'][-3:])}"] if step.get("printed") else []
    return parts + [" ".join(step[name]) or "ε" for name in ("stack", "output", "form") if name in step]
