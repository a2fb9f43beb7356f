"""The run of a deterministic machine, with proofs that it never halts.

Most steps are taken blind. At steps 16, 32, 64, … the configuration is marked, and the next steps, an eighth as many
and 8 more, are watched for a recurrence in the sense of Lin and Rado: the same state, and on each tape the same cells
around the head as far as it can ever come to see. That covers a repeated configuration, and a run off over blanks
however it writes and zig-zags. A period p is found by about step 16p.
"""

from typing import NamedTuple

from grader.theory.turing.fast.ending import (
    CRAMPED,
    HANGS,
    LOOPS,
    NO_OUTPUT,
    RUNNING,
    SPENT,
    STEP_LIMIT,
    STUCK,
    halt,
    refusal,
)
from grader.theory.turing.fast.table import ACCEPTING, BLANK, FALLS_OFF, TWO_WAY, Integers, Table, link, zeros

MAX_ROOM = 1 << 23
"""Cells on all tapes together."""

FIRST_MARK = 16
WATCH_COST = 2
"""What a watched step costs more, for each tape."""

HEAD, LOW, HIGH, MARKED_HEAD, LEAST, MOST, FIRST, LAST, BUMPED, REGISTERS = range(10)
"""A tape's registers. LOW and HIGH bound the cells in use, LEAST and MOST those visited since the mark, FIRST and LAST
what was written at the mark. BUMPED says that the head has met the left end since."""


class Space(NamedTuple):
    """The working memory of a run. Blank between runs. Each tape has `room` cells, with its cell 0 in the middle."""

    room: int
    cells: Integers
    marked: Integers
    registers: Integers


def allocate(tapes: int, room: int) -> Space:
    return Space(room, zeros(tapes * room), zeros(tapes * room), zeros(tapes * REGISTERS))


def run(
    table: Table, space: Space, word: Integers, limit: int, allowance: int, written: Integers, at: int
) -> tuple[int, int, int, int]:
    """The outcome, the steps, their cost, and the length of the output, which is copied to `written` from `at` on."""
    if len(word) + 4 > space.room // 2:
        return CRAMPED, 0, 0, NO_OUTPUT
    registers = space.registers
    _lay_out(table, space, word)
    status, state, steps, cost, mark = RUNNING, 0, 0, 0, FIRST_MARK
    while status == RUNNING:
        if cost > allowance:
            status = SPENT
        elif steps == limit:
            status = STUCK if _rule(table, space, state) < 0 else STEP_LIMIT
        elif steps == mark:
            cost += _mark(table, space)
            count = min(mark // 8 + 8, limit - steps)
            status, state, taken, work = _walk(table, space, state, count, allowance - cost, True)
            steps, cost, mark = steps + taken, cost + work, 2 * mark
        elif len(table.packed) > 0:
            status, state, taken = _sprint(table, space, state, min(min(mark, limit) - steps, allowance - cost + 1))
            steps, cost = steps + taken, cost + taken
        else:
            status, state, taken, work = _walk(table, space, state, min(mark, limit) - steps, allowance - cost, False)
            steps, cost = steps + taken, cost + work
    size = NO_OUTPUT
    if status == STUCK and table.kinds[state] == ACCEPTING:
        status, size = halt(table, space.cells, registers[LOW], registers[HIGH], registers[HEAD], written, at)
    elif status == STUCK:
        status = refusal(table, state)
    for own in range(0, len(registers), REGISTERS):
        for cell in range(registers[own + LOW], registers[own + HIGH] + 1):
            space.cells[cell] = space.marked[cell] = BLANK
    return status, steps, cost, size


def _lay_out(table: Table, space: Space, word: Integers) -> None:
    registers = space.registers
    for tape in range(table.tapes):
        own = tape * REGISTERS
        registers[own + HEAD] = registers[own + LOW] = registers[own + HIGH] = tape * space.room + space.room // 2
    start = registers[LOW] + (1 if table.head_after else 0)
    for offset in range(len(word)):
        space.cells[start + offset] = word[offset]
    registers[HIGH] = start + len(word)
    if table.head_after:
        registers[HEAD] = registers[HIGH]


def _rule(table: Table, space: Space, state: int) -> int:
    node = state
    for own in range(0, len(space.registers), REGISTERS):
        node = link(table, node, space.cells[space.registers[own + HEAD]])
        if node < 0:
            break
    return node


def _sprint(table: Table, space: Space, state: int, count: int) -> tuple[int, int, int]:
    """Up to `count` blind steps on one tape: the status, the state and the steps taken."""
    packed, cells, registers = table.packed, space.cells, space.registers
    head, low, high = int(registers[HEAD]), int(registers[LOW]), int(registers[HIGH])
    status, row, taken = RUNNING, state * table.symbols, 0
    while taken < count:
        entry = packed[row + cells[head]]
        if entry < 0:
            status = STUCK
            break
        cells[head] = (entry & 0xFFFFFFFF) >> 2
        head += (entry & 3) - 1
        if head < low or head > high:
            if head < low and table.left_end == FALLS_OFF:
                status = HANGS
                break
            if head < 0 or head >= space.room:
                status = CRAMPED
                break
            if head < low and table.left_end != TWO_WAY:
                head = low
            low, high = min(low, head), max(high, head)
        row = entry >> 32
        taken += 1
    registers[HEAD], registers[LOW], registers[HIGH] = head, low, high
    return status, row // table.symbols, taken


def _walk(table: Table, space: Space, state: int, count: int, allowance: int, watch: bool) -> tuple[int, int, int, int]:
    """Up to `count` steps on any tapes: the status, the state, the steps taken and their cost."""
    cells, registers = space.cells, space.registers
    weight = table.weight + (WATCH_COST * table.tapes if watch else 0)
    marked_rule = rule = _rule(table, space, state)
    taken = cost = 0
    while taken < count and cost <= allowance:
        if rule < 0:
            return STUCK, state, taken, cost
        for tape in range(table.tapes):
            own = tape * REGISTERS
            head = int(registers[own + HEAD])
            cells[head] = table.writes[rule * table.tapes + tape]
            head += table.shifts[rule * table.tapes + tape]
            if head < registers[own + LOW] and table.left_end != TWO_WAY:
                if table.left_end == FALLS_OFF:
                    return HANGS, state, taken, cost
                head += 1
                registers[own + BUMPED] = 1
            elif head < registers[own + LOW] or head > registers[own + HIGH]:
                if not 0 <= head - tape * space.room < space.room:
                    return CRAMPED, state, taken, cost
                registers[own + (LOW if head < registers[own + LOW] else HIGH)] = head
            registers[own + HEAD] = head
            if watch:
                registers[own + LEAST] = min(registers[own + LEAST], head)
                registers[own + MOST] = max(registers[own + MOST], head)
        state = table.targets[rule]
        rule = _rule(table, space, state)
        taken += 1
        cost += weight
        if watch and rule == marked_rule and _may_recur(table, space):
            recurs, compared = _recurs(space)
            cost += compared // 4
            if recurs:
                return LOOPS, state, taken, cost
    return RUNNING, state, taken, cost


def _mark(table: Table, space: Space) -> int:
    """Keep a copy of the tapes. Returns the cost."""
    registers, copied = space.registers, 0
    for own in range(0, len(registers), REGISTERS):
        first = last = head = registers[own + HEAD]
        for cell in range(registers[own + LOW], registers[own + HIGH] + 1):
            space.marked[cell] = space.cells[cell]
            if space.cells[cell] != BLANK:
                first, last = min(first, cell), max(last, cell)
        registers[own + MARKED_HEAD] = registers[own + LEAST] = registers[own + MOST] = head
        registers[own + FIRST], registers[own + LAST], registers[own + BUMPED] = first, last, 0
        copied += registers[own + HIGH] - registers[own + LOW]
    return table.tapes + copied // 4


def _may_recur(table: Table, space: Space) -> bool:
    """Loop tests that need no scan: the left end, and whether the far end of the writing has moved with the head."""
    registers = space.registers
    for own in range(0, len(registers), REGISTERS):
        shift = registers[own + HEAD] - registers[own + MARKED_HEAD]
        if shift != 0:
            if (shift > 0 and registers[own + BUMPED] != 0) or (shift < 0 and table.left_end != TWO_WAY):
                return False
            end, beyond = (registers[own + LAST], 1) if shift > 0 else (registers[own + FIRST], -1)
            if space.marked[end] != _cell(space, own, end + shift) or _cell(space, own, end + shift + beyond) != BLANK:
                return False
    return True


def _recurs(space: Space) -> tuple[bool, int]:
    """Whether each tape is as it was at the mark, wherever its head can come to; and how many cells it took to tell."""
    registers, compared = space.registers, 0
    for own in range(0, len(registers), REGISTERS):
        shift = registers[own + HEAD] - registers[own + MARKED_HEAD]
        least, most = registers[own + LEAST], registers[own + MOST]
        if shift < 0:
            cells = range(min(registers[own + FIRST], least - shift), most + 1, 1)
        else:
            cells = range(max(registers[own + LAST], most - shift) if shift > 0 else most, least - 1, -1)
        for cell in cells:
            compared += 1
            if space.marked[cell] != _cell(space, own, cell + shift):
                return False, compared
    return True, compared


def _cell(space: Space, own: int, cell: int) -> int:
    return space.cells[cell] if space.registers[own + LOW] <= cell <= space.registers[own + HIGH] else BLANK


PARTS = (run, _lay_out, _rule, _sprint, _walk, _mark, _may_recur, _recurs, _cell)
