"""FIRST and FOLLOW: the terminals on which a predictive parser picks each rule."""

from collections.abc import Iterator, Sequence

from grader.theory.contextfree.numbered import START, Body, Numbered, nullable
from grader.theory.graphs import components
from grader.theory.words import Symbol


def lookaheads(grammar: Numbered) -> tuple[list[int], list[Symbol | None]]:
    """For each rule its terminals as bits, and the terminal of each bit. The last, None, is the end of the input."""
    vanishing = nullable(grammar)
    bits, first = _first(grammar, vanishing)

    follow = [0] * grammar.size
    follow[START] = 1 << len(bits)
    includes: list[list[int]] = [[] for _ in follow]
    starts = []
    for head, body in grammar.rules:
        after, at_end = 0, True
        for item in reversed(body):
            if isinstance(item, str):
                after, at_end = bits[item], False
                continue
            follow[item] |= after
            if at_end:
                includes[item].append(head)
            after, at_end = (after | first[item], at_end) if item in vanishing else (first[item], False)
        starts.append((head, after, at_end))
    follow = _spread(follow, includes)
    return [begin | follow[head] if empty else begin for head, begin, empty in starts], [*bits, None]


def beginnings(grammar: Numbered) -> Iterator[list[Symbol]]:
    """For each rule, the terminals in FIRST of its right side."""
    vanishing = nullable(grammar)
    bits, first = _first(grammar, vanishing)
    for _, body in grammar.rules:
        mask = 0
        for item in corners(body, vanishing):
            mask |= bits[item] if isinstance(item, str) else first[item]
        yield [symbol for symbol, bit in bits.items() if mask & bit]


def _first(grammar: Numbered, vanishing: set[int]) -> tuple[dict[Symbol, int], list[int]]:
    """The bit of each terminal, and FIRST of each variable."""
    terminals = dict.fromkeys(item for _, body in grammar.rules for item in body if isinstance(item, str))
    bits = {symbol: 1 << index for index, symbol in enumerate(terminals)}
    first = [0] * grammar.size
    includes: list[list[int]] = [[] for _ in first]
    for head, body in grammar.rules:
        for item in corners(body, vanishing):
            if isinstance(item, str):
                first[head] |= bits[item]
            else:
                includes[head].append(item)
    return bits, _spread(first, includes)


def corners(body: Body, vanishing: set[int]) -> Body:
    """The items that can stand first once the nullable variables before them have vanished."""
    return next((body[: place + 1] for place, item in enumerate(body) if item not in vanishing), body)


def _spread(sets: list[int], includes: Sequence[list[int]]) -> list[int]:
    """The least sets that hold their own bits and the sets that they include: one pass, component by component."""
    group = components(includes)
    merged = [0] * len(sets)
    for variable in sorted(range(len(sets)), key=group.__getitem__):
        merged[group[variable]] |= sets[variable]
        for other in includes[variable]:
            merged[group[variable]] |= merged[group[other]]
    return [merged[number] for number in group]
