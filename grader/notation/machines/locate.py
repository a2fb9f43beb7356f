"""Finds where a table starts among loose lines: a title may stand above it, or there may be no table at all."""

import re
from collections.abc import Collection, Sequence

from grader.notation.lexicon import is_empty_word
from grader.notation.machines.grid import Grid, Row, cut_grid, tidied, transposed
from grader.notation.machines.marks import (
    OTHER_COLUMNS,
    bare,
    is_list_head,
    role_of,
    unmarked,
    without_variable,
    words_of,
)
from grader.notation.machines.spans import Span
from grader.theory.words import Symbol

TITLE_LINES = 12
_SAMPLE_LINES = 24
_SAMPLE_WIDTH = 2000
_NAME = re.compile(r"[^\s:;|]++(?: [^\s:;|]++){0,3}")
_IN_A_LABEL = re.compile(r"[\s,()]")


def find_table(lines: Sequence[Span], symbols: Collection[Symbol], states: Collection[str]) -> tuple[int, Grid] | None:
    """Tries each of the first lines as the head, and keeps the one that makes the most sense of those below it."""
    best: tuple[float, int, Grid] | None = None
    for index in range(min(TITLE_LINES, len(lines) - 1)):
        grid = cut_grid([line.part(0, _SAMPLE_WIDTH) for line in lines[index : index + _SAMPLE_LINES]], symbols)
        corner = bare(grid.head[0].text) if grid.head else ""
        is_a_state = not role_of(corner) and any(corner in words_of(line.text)[1:] for line in lines[: index + 1])
        score = 0 if is_a_state else _score(grid, symbols, states)
        if score > (best[0] if best else 0.35):
            best = score, index, grid
        if score == 1 or (best and unmarked(lines[index].cut())[1] and not lines[index].mask.startswith("**")):
            break
    if best is None:
        return None
    _, index, grid = best
    if len(lines) - index > _SAMPLE_LINES or any(len(line.text) > _SAMPLE_WIDTH for line in lines):
        grid = cut_grid(lines[index:], symbols)
    return index, tidied(grid)


def _score(grid: Grid, symbols: Collection[Symbol], states: Collection[str]) -> float:
    """How much the grid looks like a table, from 0 to 1. Rows that do not fit lower it, but do not hide the table."""
    if not grid.rows or len(grid.head) < 2:
        return 0
    if is_list_head([role_of(cell.text) for cell in grid.head if cell.text]):
        return 1
    fitting = sum(len(row) == len(grid.head) for row in grid.rows) / len(grid.rows)
    sense = _sense(grid, symbols, states)
    if sense < 1:
        sense = max(sense, _sense(transposed(grid), symbols, states))
    return sense * (2 + fitting) / 3


def _sense(grid: Grid, symbols: Collection[Symbol], states: Collection[str]) -> float:
    """A score for the grid with a row a state, from its heads that are symbols and its cells that lead to a state."""
    head, rows = grid
    names = [bare(row[0].text) for row in rows]
    known = {word for name in names for word in words_of(name)}.union(states)
    columns = [i for i, cell in enumerate(head) if i and role_of(cell.text) not in OTHER_COLUMNS]
    targets = [words[0] for row in rows for i in columns if i < len(row) and (words := words_of(row[i].text))]
    corner, labels = bare(head[0].text), [without_variable(cell.text) for cell in head[1:] if cell.text]
    only_symbols = all(label in symbols and label not in known for label in labels)
    if not (labels and rows) or (
        corner != "δ"
        and not only_symbols
        and (corner in states or (not role_of(corner) and corner in {*known, *targets}))
    ):
        return 0  # The line is itself a row, or a tuple without brackets.
    if not (role_of(corner) or _has_a_state(rows, names, {*states, *targets})):
        return 0
    symbolic = sum(_is_label(label, symbols, known) for label in labels) / len(labels)
    closed = sum(target in known for target in targets) / len(targets) if targets else 0.5
    named = len({name for name in names if _NAME.fullmatch(name)}) / len(names)
    return symbolic * (1 + closed) / 2 * (4 * named + 1) / 5 if symbolic else 0.5 * (closed == named == 1)


def _has_a_state(rows: Sequence[Row], names: Sequence[str], states: set[str]) -> bool:
    return any(not states.isdisjoint(words_of(name)) for name in names) or any(unmarked(row[0])[1] for row in rows)


def _is_label(text: str, symbols: Collection[Symbol], states: Collection[str]) -> bool:
    if text in symbols or is_empty_word(text) or role_of(text) in OTHER_COLUMNS:
        return True
    if bare(text) in states:
        return False
    if not symbols and " " not in text:
        return True
    return all(len(part) < 2 or part in symbols for part in _IN_A_LABEL.split(text))
