"""The search for automata of any size, whose subsets are lists of states.

The two automata are laid side by side as one, so that a pair of subsets is one list of states. Lists are never sorted:
their hash is a sum, and one equals the list just built if it is as long and all its states bear that step's mark.
"""

import numpy as np

from grader.theory.compiled import kernel
from grader.theory.regular.exploration import NEVER, NEW_PAIR, STATES_PER_UNIT, TOUCHES_PER_UNIT, Exploration
from grader.theory.regular.kernels.arrays import ACCEPTS, Indices, Longs, Symbols, graph_of, word_of
from grader.theory.regular.prepared import Prepared

# A pair's record in the store: these fields, then its states.
_PARENT, _SYMBOL, _NUMBER, _SIZE, _HEADER = range(5)
# Beside `MATTERS`, a state's flags.
_ANSWER_ACCEPTS, _REFERENCE_ACCEPTS = ACCEPTS, 2 * ACCEPTS
# Where a search stands between calls of `_advance`: indices into one array.
_AT, _NEXT_SYMBOL, _END, _PAIRS, _LEVEL_END, _DEPTH, _WORK, _STEPS, _MISSING, _EXTRA = range(10)
# Why `_advance` returned.
_COMPLETE, _FOUND, _SPENT, _FULL = range(4)

_MAX_WORK = 2**31 // STATES_PER_UNIT - 2**20
"""Beyond this the store would outgrow 32-bit offsets, and 8 GB."""


def explore_lists(answer: Prepared, reference: Prepared, allowance: int, directions: int) -> Exploration:
    ours, theirs = graph_of(answer), graph_of(reference)
    size, width = answer.size + reference.size, len(answer.alphabet)
    firsts = np.concatenate(([0], ours.degrees, theirs.degrees)).cumsum(dtype=np.uint32)
    symbols = np.concatenate((ours.symbols, theirs.symbols))
    targets = np.concatenate((ours.targets, theirs.targets + answer.size))
    flags = np.concatenate((ours.flags, theirs.flags + (theirs.flags & ACCEPTS)))

    start = [*answer.start, *(state + answer.size for state in reference.start)]
    store = np.empty(4096 + 2 * size, np.uint32)
    store[: _HEADER + len(start)] = [0, 0, 0, len(start), *start]
    slots, cells = np.zeros(1024, np.int64), np.empty(1024 if directions == NEVER else 0, np.uint32)
    end = _HEADER + len(start)
    at = np.array([0, 0, end, 0, end, 0, 0, 0, -1, -1], np.int64)
    limits = (width, min(allowance, _MAX_WORK), directions)
    while (ending := _advance(firsts, symbols, targets, flags, store, slots, cells, at, *limits)) == _FULL:
        if at[_END] + _HEADER + size > len(store):
            store = _grown(store, int(at[_END]))
        if 2 * at[_PAIRS] > len(slots):
            slots = _rehash(slots, np.zeros(4 * len(slots), np.int64))
        if at[_STEPS] == len(cells):
            cells = _grown(cells, len(cells))

    finished = ending == _COMPLETE or (ending == _FOUND and directions == 2)
    missing, extra = (word_of(int(at[side]), store[_PARENT:], store[_SYMBOL:]) for side in (_MISSING, _EXTRA))
    found = Exploration(int(at[_WORK]), None if finished else int(at[_DEPTH]), missing, extra)
    if directions != NEVER or not finished:
        return found
    accepting = _accepting(store, flags, at[_PAIRS]).nonzero()[0]
    return found._replace(cells=cells[: at[_STEPS]].tolist(), accepting=accepting.tolist())


def _grown(array: Indices, used: int) -> Indices:
    larger = np.empty(2 * len(array), np.uint32)
    larger[:used] = array[:used]
    return larger


@kernel
def _scatter(state: int) -> int:
    """31 bits that look random, and are not linear in `state`: sums of them must seldom meet."""
    bits = ((state + 1) * 0x45D9F3B) & 0x7FFFFFFF
    bits = ((bits ^ (bits >> 15)) * 0x2C1B3C6D) & 0x7FFFFFFF
    bits = ((bits ^ (bits >> 13)) * 0x297A2D39) & 0x7FFFFFFF
    return bits ^ (bits >> 15)


@kernel
def _rehash(slots: Longs, larger: Longs) -> Longs:
    """Copies the hash table into a larger one.

    A slot is 0, or holds a pair's hash in its upper half and 1 more than its record's offset in the lower.
    """
    mask = len(larger) - 1
    for entry in slots:
        if entry:
            slot = (entry >> 32) & mask
            while larger[slot]:
                slot = (slot + 1) & mask
            larger[slot] = entry
    return larger


@kernel
def _accepting(store: Indices, flags: Indices, pairs: int) -> Indices:
    accepts = np.zeros(pairs, np.uint32)
    record = 0
    for number in range(pairs):
        following = record + _HEADER + store[record + _SIZE]
        for index in range(record + _HEADER, following):
            accepts[number] |= flags[store[index]] & _ANSWER_ACCEPTS
        record = following
    return accepts


@kernel
def _advance(
    firsts: Indices,
    symbols: Symbols,
    targets: Indices,
    flags: Indices,
    store: Indices,
    slots: Longs,
    cells: Indices,
    at: Longs,
    width: int,
    allowance: int,
    directions: int,
) -> int:
    """Go on from `at` until the search ends or an array is full. The store is also the queue."""
    size, mask = len(flags), len(slots) - 1
    marks = np.full(size, -1, np.int64)
    reached, cursors, readers = np.empty(size, np.uint32), np.empty(size, np.uint32), np.empty(size, np.uint32)
    keys = np.empty(size, np.int64)
    for state in range(size):
        keys[state] = _scatter(state)
        readers[state] = firsts[state]  # its first edge that reads a symbol
        while readers[state] < firsts[state + 1] and symbols[readers[state]] < 0:
            readers[state] += 1

    if not at[_PAIRS]:
        key = accepts = 0
        for index in range(_HEADER, at[_END]):
            key, accepts = (key + keys[store[index]]) & 0x7FFFFFFF, accepts | flags[store[index]]
        slots[key & mask] = key << 32 | 1
        at[_PAIRS] = 1
        if _judge(accepts, 0, at) == directions:
            at[_DEPTH] = -1
            return _FOUND

    while at[_AT] < at[_END]:
        record = at[_AT]
        if record == at[_LEVEL_END]:
            at[_LEVEL_END] = at[_END]
            at[_DEPTH] += 1
        members, first_symbol = store[record + _SIZE], at[_NEXT_SYMBOL]
        for index in range(members):
            state = store[record + _HEADER + index]
            edge = readers[state]
            while first_symbol and edge < firsts[state + 1] and symbols[edge] < first_symbol:
                edge += 1
            cursors[index] = edge

        for symbol in range(first_symbol, width):
            end, step = at[_END], at[_STEPS]
            if end + _HEADER + size > len(store) or 2 * at[_PAIRS] > len(slots) or 0 < len(cells) == step:
                at[_NEXT_SYMBOL] = symbol
                return _FULL

            count, touches = 0, members
            for index in range(members):
                edge, last = cursors[index], firsts[store[record + _HEADER + index] + 1]
                while edge < last and symbols[edge] == symbol:
                    target = targets[edge]
                    if marks[target] != step:
                        marks[target] = step
                        reached[count] = target
                        count += 1
                    edge += 1
                    touches += 1
                cursors[index] = edge

            done = kept = key = accepts = 0
            while done < count:
                state = reached[done]
                done += 1
                if flags[state]:
                    store[end + _HEADER + kept] = state
                    kept, key, accepts = kept + 1, key + keys[state], accepts | flags[state]
                for edge in range(firsts[state], readers[state]):
                    target = targets[edge]
                    if marks[target] != step:
                        marks[target] = step
                        reached[count] = target
                        count += 1
                    touches += 1

            key &= 0x7FFFFFFF
            slot, number = key & mask, -1
            while number < 0 and slots[slot]:
                other = (slots[slot] & 0xFFFFFFFF) - 1
                if slots[slot] >> 32 == key and store[other + _SIZE] == kept:
                    index = 0
                    while index < kept and marks[store[other + _HEADER + index]] == step:
                        index += 1
                    if index == kept:
                        number = store[other + _NUMBER]
                slot = (slot + 1) & mask

            at[_WORK] += 1 + touches // TOUCHES_PER_UNIT + (NEW_PAIR + kept // STATES_PER_UNIT if number < 0 else 0)
            if at[_WORK] > allowance:
                return _SPENT
            if len(cells):
                cells[step] = at[_PAIRS] if number < 0 else number
            at[_STEPS] += 1
            if number < 0:
                store[end + _PARENT], store[end + _SYMBOL] = record, symbol
                store[end + _NUMBER], store[end + _SIZE] = at[_PAIRS], kept
                slots[slot] = key << 32 | (end + 1)
                at[_PAIRS] += 1
                at[_END] += _HEADER + kept
                if _judge(accepts, end, at) == directions:
                    return _FOUND
        at[_AT], at[_NEXT_SYMBOL] = record + _HEADER + members, 0
    return _COMPLETE


@kernel
def _judge(accepts: int, record: int, at: Longs) -> int:
    """Note a pair in which one side alone accepts, if it is the first such. Gives how many directions have one."""
    sides = accepts & (_ANSWER_ACCEPTS | _REFERENCE_ACCEPTS)
    if sides == _ANSWER_ACCEPTS and at[_EXTRA] < 0:
        at[_EXTRA] = record
    if sides == _REFERENCE_ACCEPTS and at[_MISSING] < 0:
        at[_MISSING] = record
    return int(at[_MISSING] >= 0) + int(at[_EXTRA] >= 0)
