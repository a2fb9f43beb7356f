"""The runs of a nondeterministic machine: breadth first, each configuration once.

A tape is its scanned symbol and a stack on each side. Equal stacks are one node of a tree, so a configuration is a few
integers however long its tapes, and a step takes constant time and memory. A run loops where the graph of
configurations has a cycle, or where it has no choice but to drift off over blanks.
"""

from typing import NamedTuple

from grader.theory.turing.fast.ending import (
    ACCEPT,
    CRAMPED,
    HANGS,
    LOOPS,
    NO_OUTPUT,
    REJECT,
    RUNNING,
    SPENT,
    STEP_LIMIT,
    halt,
    refusal,
)
from grader.theory.turing.fast.table import (
    ACCEPTING,
    BLANK,
    FALLS_OFF,
    LEFTWARD,
    RIGHTWARD,
    TWO_WAY,
    Integers,
    Table,
    link,
    zeros,
)

MAX_ROOM = 1_200_000
"""Steps of all runs together, times the tapes: about 80 MB."""

STEP_COST = 3
CACHED = 1 << 15
FAR_COST = 18
"""What a step costs more once there are more than CACHED configurations, which outgrow the processor's cache."""

EMPTY = 0
TOP, BELOW, CHILD, SIBLING, NODE = range(5)
"""A stack's fields. The stacks that are one symbol higher are listed from CHILD through SIBLING."""

STATE, LEFT, SCANNED, RIGHT = range(4)
"""A configuration's fields. The last three stand again for each further tape."""

NODES, PROBES = range(2)


class Space(NamedTuple):
    room: int
    stacks: Integers
    configurations: Integers
    slots: Integers
    """A hash table of configurations. It is never cleared: an entry counts only if `homes` points back at it."""
    homes: Integers
    edges: Integers
    edges_end: Integers
    entries: Integers
    cells: Integers
    counts: Integers


def allocate(tapes: int, room: int) -> Space:
    stacks, configurations = zeros(NODE * (tapes * room + 2)), zeros((1 + 3 * tapes) * (room + 2))
    homes, edges, edges_end, entries, cells = (zeros(room + 2) for _ in range(5))
    return Space(
        room, stacks, configurations, zeros(2 << room.bit_length()), homes, edges, edges_end, entries, cells, zeros(2)
    )


def run(
    table: Table, space: Space, word: Integers, limit: int, allowance: int, written: Integers, at: int
) -> tuple[int, int, int, int]:
    """Runs a nondeterministic machine, and returns what `loop.run` does.

    Where no run accepts, the outcome is the worst that one of them has.
    """
    room = space.room - len(word) - 2
    if room < 0:
        return CRAMPED, 0, 0, NO_OUTPUT
    width, weight = 1 + 3 * table.tapes, table.weight + STEP_COST * table.tapes
    _lay_out(table, space, word)
    _find(space, 0, width)
    worst, current, count, edges, depth, level_end, cost = REJECT, 0, 1, 0, 0, 1, 0
    while current < count:
        if current == level_end:
            depth, level_end = depth + 1, count
        here = current * width
        rule = state = space.configurations[here + STATE]
        for own in range(here, here + width - 1, 3):
            if rule >= 0:
                rule = link(table, rule, space.configurations[own + SCANNED])
        if table.kinds[state] == ACCEPTING:
            head, high = _unfold(space, here)
            cost += high // 2
            outcome, size = halt(table, space.cells, 0, high, head, written, at)
            if outcome == ACCEPT:
                return ACCEPT, depth, cost, size
            worst = max(worst, outcome)
        elif rule < 0:
            worst = max(worst, refusal(table, state))
        elif depth == limit:
            worst = STEP_LIMIT
        else:
            for choice in range(rule, rule + table.choices[rule]):
                if room == 0:
                    return CRAMPED, depth, cost, NO_OUTPUT
                room -= 1
                space.counts[PROBES] = 0
                status = _apply(table, space, choice, here, count * width)
                cost += weight + space.counts[PROBES] // 2 + (FAR_COST if count > CACHED else 0)
                if status == RUNNING:
                    space.edges[edges] = _find(space, count, width)
                    count += space.edges[edges] == count
                    edges += 1
                else:
                    worst = max(worst, status)
        if cost > allowance:
            return SPENT, depth, cost, NO_OUTPUT
        space.edges_end[current] = edges
        current += 1
    if worst < LOOPS and edges >= count and _has_cycle(space, count, edges):
        worst = LOOPS
    return worst, depth, cost, NO_OUTPUT


def _lay_out(table: Table, space: Space, word: Integers) -> None:
    first = space.configurations
    space.counts[NODES], space.counts[PROBES], space.stacks[EMPTY + CHILD] = NODE, 0, EMPTY
    for field in range(1 + 3 * table.tapes):
        first[field] = 0
    if table.head_after:
        first[LEFT] = _push(space, EMPTY, BLANK, table.left_end == TWO_WAY)
        for offset in range(len(word)):
            first[LEFT] = _push(space, first[LEFT], word[offset], table.left_end == TWO_WAY)
    elif len(word) > 0:
        first[SCANNED] = word[0]
        for offset in range(len(word) - 1, 0, -1):
            first[RIGHT] = _push(space, first[RIGHT], word[offset], True)


def _push(space: Space, below: int, symbol: int, endless: bool) -> int:
    """The stack with the symbol on top. On an endless side of a tape, the empty stack is all blanks already."""
    if endless and below == EMPTY and symbol == BLANK:
        return EMPTY
    stacks = space.stacks
    node = stacks[below + CHILD]
    while node != EMPTY and stacks[node + TOP] != symbol:
        node = stacks[node + SIBLING]
        space.counts[PROBES] += 1
    if node == EMPTY:
        node = space.counts[NODES]
        space.counts[NODES] += NODE
        stacks[node + TOP], stacks[node + BELOW], stacks[node + CHILD] = symbol, below, EMPTY
        stacks[node + SIBLING] = stacks[below + CHILD]
        stacks[below + CHILD] = node
    return node


def _apply(table: Table, space: Space, rule: int, here: int, there: int) -> int:
    """Write at `there` what the rule makes of the configuration at `here`, unless that run hangs or loops."""
    fields, stacks = space.configurations, space.stacks
    drifts = True
    for tape in range(table.tapes):
        way, own = table.drifts[rule * table.tapes + tape], here + 3 * tape
        if (
            way < 0
            or (way == LEFTWARD and fields[own + LEFT] != EMPTY)
            or (way == RIGHTWARD and fields[own + RIGHT] != EMPTY)
        ):
            drifts = False
    if drifts:
        return LOOPS
    fields[there + STATE] = table.targets[rule]
    for tape in range(table.tapes):
        left, right = fields[here + 3 * tape + LEFT], fields[here + 3 * tape + RIGHT]
        scanned, shift = table.writes[rule * table.tapes + tape], table.shifts[rule * table.tapes + tape]
        if shift > 0:
            left = _push(space, left, scanned, table.left_end == TWO_WAY)
            scanned, right = stacks[right + TOP], stacks[right + BELOW]
        elif shift < 0 and (left != EMPTY or table.left_end == TWO_WAY):
            right = _push(space, right, scanned, True)
            scanned, left = stacks[left + TOP], stacks[left + BELOW]
        elif shift < 0 and table.left_end == FALLS_OFF:
            return HANGS
        own = there + 3 * tape
        fields[own + LEFT], fields[own + SCANNED], fields[own + RIGHT] = left, scanned, right
    return RUNNING


def _find(space: Space, count: int, width: int) -> int:
    """The number of the configuration that stands after the `count` known ones: `count` itself if it is new."""
    fields, there, mask, digest = space.configurations, count * width, len(space.slots) - 1, 0
    for field in range(width):
        digest = ((digest + fields[there + field]) & 0x7FFFFFFF) * 0x5BD1E995
        digest ^= digest >> 29
    slot = digest & mask
    while space.slots[slot] < count and space.homes[space.slots[slot]] == slot:
        other, field = space.slots[slot] * width, 0
        while field < width and fields[other + field] == fields[there + field]:
            field += 1
        if field == width:
            return space.slots[slot]
        slot = (slot + 1) & mask
    space.slots[slot], space.homes[count] = count, slot
    return count


def _unfold(space: Space, here: int) -> tuple[int, int]:
    """Lay the first tape out in `cells`. Returns where its head and its last cell are."""
    head, node = 0, space.configurations[here + LEFT]
    while node != EMPTY:
        head, node = head + 1, space.stacks[node + BELOW]
    node = space.configurations[here + LEFT]
    for cell in range(head - 1, -1, -1):
        space.cells[cell], node = space.stacks[node + TOP], space.stacks[node + BELOW]
    space.cells[head] = space.configurations[here + SCANNED]
    high, node = head, space.configurations[here + RIGHT]
    while node != EMPTY:
        high += 1
        space.cells[high], node = space.stacks[node + TOP], space.stacks[node + BELOW]
    return head, high


def _has_cycle(space: Space, count: int, edges: int) -> bool:
    """Whether the configurations form a cycle, by Kahn's algorithm.

    The search is over, so `homes` is free to be the queue.
    """
    entries, queue = space.entries, space.homes
    for number in range(count):
        entries[number] = 0
    for edge in range(edges):
        entries[space.edges[edge]] += 1
    queue[0], done, freed = 0, 0, 1 if entries[0] == 0 else 0
    while done < freed:
        source = queue[done]
        done += 1
        for edge in range(space.edges_end[source - 1] if source > 0 else 0, space.edges_end[source]):
            target = space.edges[edge]
            entries[target] -= 1
            if entries[target] == 0:
                queue[freed] = target
                freed += 1
    return freed < count


PARTS = (run, _lay_out, _push, _apply, _find, _unfold, _has_cycle)
