"""What tables write around their states and symbols: marks for start and acceptance, and words that head a column."""

import re
from collections.abc import Sequence
from functools import lru_cache

from grader.notation.lexicon import ARROW, STARS, fold, plain_name
from grader.notation.machines.spans import Span

_STAR = rf"\\?[{''.join(STARS)}]"
_BOTH = r"↔|⇄|⇆|<->|<=>"
_START = rf"{ARROW.pattern}|[>▶►➤]"
_MARKS = re.compile(rf"(?:(?:{_BOTH}|{_START}|{_STAR})\s*+)*+")
_LAST_STAR = re.compile(rf"(?<=[^\s\\]) ?{_STAR}$")
_MEANINGS = {"start": re.compile(f"{_BOTH}|{_START}"), "accept": re.compile(f"{_BOTH}|{_STAR}")}
_WORD = re.compile(r"[\w']+")
_VARIABLE = re.compile(r"(?:[^\W\d]|input|entrada) ?= ?(?=\S)", re.IGNORECASE)

_ROLE_WORDS = {
    "source": "δ, delta, q, state, states, estado, estados, from, source, origen, desde, current state, present state, "
    "current, present, estado actual, actual, from state, estado origen",
    "read": "σ, read, reads, symbol, symbols, input, inputs, on, input symbol, current symbol, read symbol, lee, "
    "leido, simbolo, simbolos, entrada, entradas, simbolo leido",
    "pop": "pop, pops, top, stack top, desapila, tope, cima",
    "target": "to, target, next, next state, new state, to state, destination, destino, hacia, siguiente, "
    "estado siguiente, nuevo estado, estado destino",
    "push": "push, pushes, apila",
    "write": "write, writes, new symbol, write symbol, escribe, escrito, simbolo escrito",
    "move": "move, moves, direction, dir, mueve, movimiento, direccion",
    "output": "output, outputs, out, salida, salidas",
    "remark": "note, notes, remark, remarks, comment, comments, meaning, description, nota, notas, comentario, "
    "comentarios, significado, descripcion, observaciones",
    "start": "start, initial, inicial, inicio, start state, estado inicial",
    "accept": "accept, accepting, accepts, final, finales, accept state, final state, acepta, aceptacion, estado final",
}
OTHER_COLUMNS = ("output", "start", "accept", "remark")
"""What may stand beside the columns of symbols."""

_ROLES = {word: role for role, words in _ROLE_WORDS.items() for word in words.split(", ")}
_DIAGONAL = re.compile(r"\s*[\\/]+\s*")


@lru_cache(maxsize=512)
def role_of(text: str) -> str | None:
    """What a column holds, by the word at its head. A corner such as `Q \\ Σ` counts as the head of the states."""
    if not text or len(text) > 40:
        return None
    word = fold(text).rstrip("?:").lstrip("¿")
    if word.startswith("δ(") or corner_axes(word):
        return "source"
    return _ROLES.get(word)


def corner_axes(text: str) -> str | None:
    """Whether a corner such as `state/input` puts the states in `rows` or in `columns`."""
    halves = ["read" if half == "γ" else _ROLES.get(half) for half in _DIAGONAL.split(fold(text[:40]))]
    return "rows" if halves == ["source", "read"] else "columns" if halves == ["read", "source"] else None


def is_mark(text: str) -> bool:
    return not text.isalnum() and text != "" and _MARKS.fullmatch(text) is not None


def unmarked(cell: Span) -> tuple[Span, list[str]]:
    """The state that a cell names, and which of `start` and `accept` its marks say."""
    if cell.mask.isalnum():
        return cell, []
    before, last = _MARKS.match(cell.mask), _LAST_STAR.search(cell.mask)
    start = before.end() if before else 0
    end = last.start() if last and last.start() > start else len(cell.mask)
    marks = cell.mask[:start] + cell.mask[end:]
    return cell.cut(start, end), [kind for kind, pattern in _MEANINGS.items() if pattern.search(marks)]


def bare(text: str) -> str:
    """A state's name without marks, output and subscript: enough to recognise it elsewhere in a text."""
    if text.isascii() and text.isalnum():
        return text
    name = unmarked(Span(text, text, 0, 0))[0].text
    return plain_name(name.partition("/")[0].strip() or name)


def words_of(text: str) -> list[str]:
    """The names in a text, or in the start of a long one."""
    return [text] if text.isascii() and text.isalnum() else [bare(word) for word in _WORD.findall(text[:2000])]


def is_list_head(roles: Sequence[str | None]) -> bool:
    """Whether these columns give a rule a row: state, symbol, next state, and so on."""
    return len(roles) > 2 and all(roles) and "read" in roles and ("target" in roles or roles.count("source") == 2)


def without_variable(text: str) -> str:
    """A column's head without its variable: `0` for `x = 0`."""
    return text[found.end() :] if (found := _VARIABLE.match(text)) else text
