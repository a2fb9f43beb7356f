"""Turns a table's cells into rules. It has a row a state, a column a state, or a row a rule."""

from collections.abc import Collection, Sequence

from grader.messages import Message
from grader.notation.lexicon import fold, is_empty_word
from grader.notation.machines.draft import Draft, Output, Rule
from grader.notation.machines.grid import Grid, Row, transposed
from grader.notation.machines.marks import (
    OTHER_COLUMNS,
    bare,
    corner_axes,
    is_list_head,
    role_of,
    unmarked,
    without_variable,
    words_of,
)
from grader.notation.machines.sides import is_nothing
from grader.notation.machines.spans import Span, joined
from grader.theory.words import Symbol

_YES = ("yes", "y", "si", "s", "true", "verdadero", "1", "x", "*", "✓", "✔", "→", ">")
_NO = ("no", "n", "false", "falso", "0", "", "–", "—")
_SECOND_ROLE = {"source": "target", "read": "write"}


def read_table(draft: Draft, grid: Grid, symbols: Collection[Symbol], moore: bool) -> None:
    roles = [role_of(cell.text) for cell in grid.head]
    if is_list_head(roles):
        _read_list(draft, roles, grid.rows)
        return
    if _has_a_column_a_state(draft, grid, symbols):
        grid = transposed(grid)
    columns = [_column(head, symbols, moore) for head in grid.head[1:]]
    for row in grid.rows:
        _read_row(draft, row, columns, moore)


def _column(head: Span, symbols: Collection[Symbol], moore: bool) -> tuple[str, Span]:
    """What a column holds, and its label. A Moore machine has no ε-edges, so there λ heads the outputs."""
    if head.text in symbols:
        return "read", head
    role = "output" if moore and head.text in ("λ", "ω", "λ(q)") else role_of(head.text)
    if role is not None and role in OTHER_COLUMNS:
        return role, head
    return "read", head.part(len(head.text) - len(without_variable(head.text)))


def _state(draft: Draft, cell: Span) -> Span:
    state, marks = unmarked(cell)
    if not state.text:
        raise cell.error(Message.of("bad-table.no-state"))
    if (slash := state.mask.find("/")) > 0:
        state, output = state.cut(0, slash), state.cut(slash + 1)
        draft.outputs.append(Output(state, None, output))
    draft.rows.append(state)
    draft.marked += [(kind, state) for kind in marks]
    return state


def _read_row(draft: Draft, row: Row, columns: Sequence[tuple[str, Span]], moore: bool) -> None:
    """Adds a row's rules, outputs and marks. In a Mealy table, a column of outputs belongs to the symbol before it."""
    state, label = _state(draft, row[0]), None
    for (role, head), cell in zip(columns, row[1:], strict=True):
        if role == "read":
            label = head
            if cell.text:
                draft.rules.append(Rule(state, head, cell, "cell"))
        elif role == "output":
            if cell.text and not is_nothing(cell):
                draft.outputs.append(Output(state, None if moore else label, cell))
        elif role != "remark" and _is_yes(cell):
            draft.marked.append((role, state))


def _is_yes(cell: Span) -> bool:
    answer = fold(cell.text)
    if answer not in _YES + _NO:
        raise cell.error(Message.of("bad-table.yes-or-no", cell=cell.shown))
    return answer in _YES


def _read_list(draft: Draft, roles: Sequence[str | None], rows: Sequence[Row]) -> None:
    columns: dict[str | None, int] = {}
    for index, role in enumerate(roles):
        role = _SECOND_ROLE.get(role or "") if role in columns else role
        if role is None or role in columns:
            raise rows[0][index].error(Message.of("bad-table.headless-column", cell=rows[0][index].shown))
        columns[role] = index
    if "source" not in columns:
        raise rows[0][0].error(Message.of("bad-table.no-state"))
    for row in rows:
        state = _state(draft, row[columns["source"]])
        for kind in ("start", "accept"):
            if kind in columns and _is_yes(row[columns[kind]]):
                draft.marked.append((kind, state))
        left = [row[columns[role]] for role in ("read", "pop") if role in columns]
        right = [row[columns[role]] for role in ("target", "push", "write", "move", "output") if role in columns]
        if gap := next((cell for cell in left + right if not cell.text), None):
            raise gap.error(Message.of("bad-transition.gap"))
        if not is_nothing(right[0]):
            draft.rules.append(Rule(state, joined(left), joined(right), "cell"))


def _has_a_column_a_state(draft: Draft, grid: Grid, symbols: Collection[Symbol]) -> bool:
    """Whether the states head the columns. The first kind of evidence that favours one side decides."""
    across, down = grid.head[1:], [row[0] for row in grid.rows]
    starts = {word for value in draft.stated("start") for word in words_of(value.text)}
    targets = {word for row in grid.rows[:50] for cell in row[1:50] for word in words_of(cell.text)}
    axes = corner_axes(grid.head[0].text)

    def evidence(states: Row, labels: Row, axis: str) -> tuple[bool | int, ...]:
        names = {bare(cell.text) for cell in states}
        return (
            any(unmarked(cell)[1] and unmarked(cell)[0].text and cell.text not in symbols for cell in states),
            not starts.isdisjoint(names),
            all(cell.text in symbols or is_empty_word(cell.text) or role_of(cell.text) for cell in labels),
            len(targets & names),
            any(cell.text in symbols for cell in labels),
            axes == axis,
        )

    by_rows, by_columns = evidence(down, across, "rows"), evidence(across, down, "columns")
    if by_rows == by_columns and by_rows[1]:
        cells = [[cell.text for cell in row[1:]] for row in grid.rows]
        same_heads = [cell.text for cell in across] == [cell.text for cell in down]
        if not same_heads or cells != [list(column) for column in zip(*cells, strict=True)]:
            raise grid.head[0].error(Message.of("ambiguous.table-direction"))
    return by_columns > by_rows
