"""The search for small automata, whose subsets are single machine words. A step looks up each byte in a table."""

from typing import NamedTuple

import numpy as np

from grader.theory.compiled import kernel
from grader.theory.regular.exploration import NEVER, NEW_PAIR, STATES_PER_UNIT, TOUCHES_PER_UNIT, Exploration
from grader.theory.regular.kernels.arrays import ACCEPTS, Indices, Longs, Symbols, graph_of, word_of
from grader.theory.regular.prepared import Prepared

MAX_STATES = 63

# A pair's record.
_OURS, _THEIRS, _PARENT, _SYMBOL, _FIELDS = range(5)
# An entry of a table: what one byte of a subset adds.
_REACHED, _TOUCHES = range(2)
_KEPT, _EMPTY_EDGES = range(2)


class Tables(NamedTuple):
    moves: Longs
    """By symbol, byte and the byte's value: `_REACHED`, closed under ε-edges, and `_TOUCHES`."""
    costs: Longs
    """By byte and value, of the states reached: `_KEPT` and `_EMPTY_EDGES`."""
    matter: int
    accepting: int


def explore_bits(answer: Prepared, reference: Prepared, allowance: int, directions: int) -> Exploration:
    width = len(answer.alphabet)
    ours, theirs = _tables(*graph_of(answer), width), _tables(*graph_of(reference), width)
    starts = [sum(1 << state for state in side.start) for side in (answer, reference)]
    work, finished, depth, missing, extra, flat, cells = _search(
        ours, theirs, starts[0], starts[1], width, min(allowance, 2**31), directions
    )
    pairs = flat.reshape(-1, _FIELDS)
    links = pairs[:, _PARENT], pairs[:, _SYMBOL]
    found = Exploration(work, None if finished else depth, word_of(missing, *links), word_of(extra, *links))
    if directions != NEVER or not finished:
        return found
    return found._replace(cells=cells.tolist(), accepting=(pairs[:, _OURS] & ours.accepting).nonzero()[0].tolist())


@kernel
def _tables(degrees: Indices, symbols: Symbols, targets: Indices, flags: Indices, width: int) -> Tables:
    size = len(degrees)
    sources = np.repeat(np.arange(size), degrees.astype(np.int64))
    closures = 1 << np.arange(size)
    for edge in range(len(sources)):
        if symbols[edge] < 0:
            closures[sources[edge]] |= 1 << np.int64(targets[edge])
    for middle in range(size):
        for state in range(size):
            if closures[state] >> middle & 1:
                closures[state] |= closures[middle]

    moves, costs = np.zeros((width, (size + 7) // 8, 256, 2), np.int64), np.zeros(((size + 7) // 8, 256, 2), np.int64)
    matter = accepting = 0
    for state in range(size):
        moves[:, state // 8, 1 << state % 8, _TOUCHES] = 1
        if flags[state]:
            costs[state // 8, 1 << state % 8, _KEPT] = 1
            matter |= 1 << state
        if flags[state] & ACCEPTS:
            accepting |= 1 << state
    for edge in range(len(sources)):
        byte, bit = sources[edge] // 8, 1 << sources[edge] % 8
        if symbols[edge] < 0:
            costs[byte, bit, _EMPTY_EDGES] += 1
        else:
            moves[symbols[edge], byte, bit, _REACHED] |= closures[targets[edge]]
            moves[symbols[edge], byte, bit, _TOUCHES] += 1

    for byte in range(len(costs)):
        for value in range(1, 256):
            low, rest = value & -value, value & (value - 1)
            for field in range(2):
                costs[byte, value, field] = costs[byte, low, field] + costs[byte, rest, field]
            for symbol in range(width):
                row = moves[symbol, byte]
                row[value, _REACHED] = row[low, _REACHED] | row[rest, _REACHED]
                row[value, _TOUCHES] = row[low, _TOUCHES] + row[rest, _TOUCHES]
    return Tables(moves, costs, matter, accepting)


@kernel
def _step(tables: Tables, subset: int, symbol: int) -> tuple[int, int, int]:
    """The next subset, its size, and the touches that `Prepared.step` counts."""
    moves, costs, matter, _ = tables
    reached = kept = touches = 0
    for byte in range(len(costs)):
        reached |= moves[symbol, byte, subset >> 8 * byte & 255, _REACHED]
        touches += moves[symbol, byte, subset >> 8 * byte & 255, _TOUCHES]
    for byte in range(len(costs)):
        kept += costs[byte, reached >> 8 * byte & 255, _KEPT]
        touches += costs[byte, reached >> 8 * byte & 255, _EMPTY_EDGES]
    return reached & matter, kept, touches


@kernel
def _slot(slots: Indices, pairs: Longs, ours: int, theirs: int) -> int:
    """The slot that holds 1 more than the pair's number, or else the free one where that belongs."""
    key = (ours ^ ours >> 31) * 0x2545F4914F6CDD1D + (theirs ^ theirs >> 29) * 0x5851F42D4C957F2D
    slot = key >> 31 & (len(slots) - 1)
    while slots[slot]:
        record = (slots[slot] - 1) * _FIELDS
        if pairs[record + _OURS] == ours and pairs[record + _THEIRS] == theirs:
            break
        slot = (slot + 1) & (len(slots) - 1)
    return slot


@kernel
def _grown(array: Longs, used: int, needed: int) -> Longs:
    larger = np.empty(2 * needed, np.int64)
    for index in range(used):
        larger[index] = array[index]
    return larger


@kernel
def _search(
    answer: Tables, reference: Tables, ours: int, theirs: int, width: int, allowance: int, directions: int
) -> tuple[int, bool, int, int, int, Longs, Longs]:
    """The work; whether nothing is left to find; the depth; the first pair in each direction; the pairs; the table."""
    pairs, cells, slots = np.zeros(_FIELDS, np.int64), np.zeros(0, np.int64), np.zeros(1, np.uint32)
    pairs[_OURS], pairs[_THEIRS] = ours, theirs
    missing = 0 if theirs & reference.accepting and not ours & answer.accepting else -1
    extra = 0 if ours & answer.accepting and not theirs & reference.accepting else -1
    if directions == 1 and max(missing, extra) == 0:
        return 0, False, -1, missing, extra, pairs, cells

    work, count, parent, depth, level_end = 0, 1, 0, 0, 1
    while parent < count:
        if parent == level_end:
            depth, level_end = depth + 1, count
        if (count + width) * _FIELDS > len(pairs):
            pairs = _grown(pairs, count * _FIELDS, (count + width) * _FIELDS)
        if directions == NEVER and (parent + 1) * width > len(cells):
            cells = _grown(cells, parent * width, (parent + 1) * width)
        while 2 * (count + width) > len(slots):
            slots = np.zeros(4 * len(slots), np.uint32)
            for pair in range(count if 2 * (count + width) <= len(slots) else 0):
                slots[_slot(slots, pairs, pairs[pair * _FIELDS + _OURS], pairs[pair * _FIELDS + _THEIRS])] = pair + 1

        for symbol in range(width):
            ours, our_size, our_touches = _step(answer, pairs[parent * _FIELDS + _OURS], symbol)
            theirs, their_size, their_touches = _step(reference, pairs[parent * _FIELDS + _THEIRS], symbol)
            slot = _slot(slots, pairs, ours, theirs)
            work += 1 + (our_touches + their_touches) // TOUCHES_PER_UNIT
            if not slots[slot]:
                work += NEW_PAIR + (our_size + their_size) // STATES_PER_UNIT
            if work > allowance:
                return work, False, depth, missing, extra, pairs, cells
            if not slots[slot]:
                record = count * _FIELDS
                pairs[record + _OURS], pairs[record + _THEIRS] = ours, theirs
                pairs[record + _PARENT], pairs[record + _SYMBOL] = parent, symbol
                if missing < 0 and theirs & reference.accepting and not ours & answer.accepting:
                    missing = count
                if extra < 0 and ours & answer.accepting and not theirs & reference.accepting:
                    extra = count
                count += 1
                slots[slot] = count
                if int(missing >= 0) + int(extra >= 0) == directions:
                    return work, directions == 2, depth, missing, extra, pairs, cells
            if directions == NEVER:
                cells[parent * width + symbol] = slots[slot] - 1
        parent += 1
    return work, True, depth, missing, extra, pairs[: count * _FIELDS], cells[: count * width]
