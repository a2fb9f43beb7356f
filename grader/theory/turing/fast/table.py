"""A machine as flat arrays of integers."""

from array import array
from collections.abc import MutableSequence
from typing import NamedTuple

from grader.theory.turing.machine import Transition, TuringMachine
from grader.theory.words import Alphabet, Symbol, Word

Integers = MutableSequence[int]
"""An `array` in plain code, and a numpy view of it in compiled code."""

MAX_DENSE = 1 << 19
"""The most entries in a table with a column for every symbol. A larger one keeps only what it holds, sorted."""

BLANK = 0
WORKING, ACCEPTING, REJECTING = range(3)
TWO_WAY, STAYS_PUT, FALLS_OFF = range(3)
TRIMMED, FROM_HEAD, EXACT = range(3)
LEFTWARD, RIGHTWARD = 1, 2

_SHIFTS = {"L": -1, "S": 0, "R": 1}
_WAYS = {"L": LEFTWARD, "S": 0, "R": RIGHTWARD}


class Table(NamedTuple):
    """A machine whose states, symbols and rules are numbers. The start is state 0, and the blank symbol 0.

    Rules are found in a trie: a state is a node, each tape's symbol leads on to the next node, and the last to a rule.
    """

    tapes: int
    symbols: int
    left_end: int
    head_after: bool
    output: int
    answers: tuple[int, int, int]
    """The symbols S, Y and N; all -1 unless halting on them is how the machine decides."""
    weight: int
    """What a step costs."""
    kinds: Integers
    keys: Integers
    """`node * symbols + symbol` for each entry of `links`. Empty where `links` is indexed by that itself."""
    links: Integers
    """-1 where there is no rule."""
    targets: Integers
    writes: Integers
    """At `rule * tapes + tape`, as are `shifts` and `drifts`."""
    shifts: Integers
    choices: Integers
    """How many rules, from this one on, apply to the same state and symbols."""
    drifts: Integers
    """For a rule that, over blanks, leaves no choice but to go on for ever: the way each head goes. Else -1."""
    packed: Integers
    """For one tape, at `state * symbols + symbol`: `target * symbols << 32 | write << 2 | shift + 1`, or -1."""


def zeros(count: int) -> Integers:
    return array("i", [0]) * count


def tabulate(machine: TuringMachine, alphabet: Alphabet) -> tuple[Table, dict[Symbol, int]]:
    """The table, and the number of each symbol."""
    stops = machine.stops
    groups: dict[tuple[str, Word], list[Transition]] = {}
    for rule in dict.fromkeys(machine.transitions):
        if rule.source not in stops:
            groups.setdefault((rule.source, rule.read), []).append(rule)
    rules = [rule for group in groups.values() for rule in group]
    states = _numbered([machine.start, *(state for rule in rules for state in (rule.source, rule.target))])
    codes = _numbered(
        [machine.blank, *alphabet, *(symbol for rule in rules for symbol in rule.read + rule.write), *"SYN"]
    )

    trie: dict[int, int] = {}
    nodes, number = len(states), 0
    for (state, read), group in groups.items():
        node = states[state]
        for symbol in read[:-1]:
            node = trie.setdefault(node * len(codes) + codes[symbol], nodes)
            nodes += node == nodes
        trie[node * len(codes) + codes[read[-1]]] = number
        number += len(group)

    keys, packed, weight = array("q"), array("q"), 1 + machine.tapes
    if trie and nodes * len(codes) > MAX_DENSE:
        keys.extend(sorted(trie))
        links = array("i", [trie[key] for key in keys])
        weight += machine.tapes * len(keys).bit_length() // 2
    else:
        links = array("i", [-1]) * (nodes * len(codes))
        for key, leads_to in trie.items():
            links[key] = leads_to
        if machine.tapes == 1:
            packed, weight = array("q", [-1]) * len(links), 1
            for key, leads_to in trie.items():
                _, _, target, (write,), (move,) = rules[leads_to]
                packed[key] = states[target] * len(codes) << 32 | codes[write] << 2 | _SHIFTS[move] + 1

    kinds = [ACCEPTING if name in machine.accepting else REJECTING if name in stops else WORKING for name in states]
    table = Table(
        tapes=machine.tapes,
        symbols=len(codes),
        left_end={"two-way": TWO_WAY, "one-way": STAYS_PUT, "one-way-hang": FALLS_OFF}[machine.tape],
        head_after=machine.head == "after",
        output={"tape": TRIMMED, "from-head": FROM_HEAD, "exact": EXACT}[machine.output],
        answers=(codes["S"], codes["Y"], codes["N"]) if machine.accept == "answer" else (-1, -1, -1),
        weight=weight,
        kinds=array("i", kinds),
        keys=keys,
        links=links,
        targets=array("i", [states[rule.target] for rule in rules]),
        writes=array("i", [codes[symbol] for rule in rules for symbol in rule.write]),
        shifts=array("i", [_SHIFTS[move] for rule in rules for move in rule.move]),
        choices=array("i", [left for group in groups.values() for left in range(len(group), 0, -1)]),
        drifts=array("i", [] if machine.is_deterministic else _drifts(machine, rules, groups)),
        packed=packed,
    )
    return table, codes


def _numbered(names: list[str]) -> dict[str, int]:
    return {name: number for number, name in enumerate(dict.fromkeys(names))}


def _drifts(
    machine: TuringMachine, rules: list[Transition], groups: dict[tuple[str, Word], list[Transition]]
) -> list[int]:
    """For each rule, the ways in which the heads go on to move.

    Each rule takes on the ways of the one that must follow it over blanks. A head going both ways spoils it.
    """
    both = LEFTWARD | RIGHTWARD
    ways = {rule: [_WAYS[move] for move in rule.move] for rule in rules}
    leading: dict[Transition, list[Transition]] = {rule: [] for rule in rules}
    for rule in rules:
        seen = tuple(write if move == "S" else machine.blank for write, move in zip(rule.write, rule.move, strict=True))
        following = groups.get((rule.target, seen), [])
        if len(following) != 1 or ("L" in rule.move and machine.tape != "two-way"):
            ways[rule] = [both] * machine.tapes
        else:
            leading[following[0]].append(rule)
    changed = list(rules)
    while changed:
        rule = changed.pop()
        for earlier in leading[rule]:
            joined = [own | later for own, later in zip(ways[earlier], ways[rule], strict=True)]
            if joined != ways[earlier]:
                ways[earlier] = joined
                changed.append(earlier)
    return [way for rule in rules for way in ([-1] * machine.tapes if both in ways[rule] else ways[rule])]


def link(table: Table, node: int, symbol: int) -> int:
    """Where a symbol leads from a node of the trie, or -1."""
    key = node * table.symbols + symbol
    if len(table.keys) == 0:
        return table.links[key]
    low, high = 0, len(table.keys) - 1
    while low < high:
        middle = (low + high) >> 1
        if table.keys[middle] < key:
            low = middle + 1
        else:
            high = middle
    return table.links[low] if table.keys[low] == key else -1
