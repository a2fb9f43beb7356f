"""Machines over alphabets of 10 and 26 symbols, each with one rule missing or changed, and whether it is still right.

Over so many symbols all words can be tried only up to length 3 or 4, so these faults hide from short words.
"""

from collections.abc import Callable, Iterator
from random import Random
from string import ascii_lowercase, digits
from typing import Any, NamedTuple

from grader.grading.compare.key import AnswerKey
from grader.grading.languages import read_answer
from grader.grading.loading import parse_problem
from grader.theory.budget import Budget
from grader.theory.words import words_up_to

KEYWORDS = {digits: ("12345", "31415926", "00700"), ascii_lowercase: ("while", "automata", "abracadabra")}
Table = dict[tuple[int, str], int]


class Known(NamedTuple):
    """An answer of which it is known, by other means than grading, whether it is right."""

    family: str
    problem: dict[str, Any]
    answer: str
    right: bool


def asks(model: str, reference: str, alphabet: str, **fields: Any) -> dict[str, Any]:
    return {"alphabet": list(alphabet), "answer": model, "reference": {"text": reference}, **fields}


def scanner(keyword: str, alphabet: str) -> Table:
    """The DFA for the words that contain the keyword. A state is how much of it has just been read."""

    def matched(text: str) -> int:
        return max(size for size in range(len(text) + 1) if text.endswith(keyword[:size]))

    return {(state, symbol): matched(keyword[:state] + symbol) for state in range(len(keyword)) for symbol in alphabet}


def as_turing_machine(table: Table, last: int, alphabet: str) -> str:
    rules = (f"q{state} {symbol} -> q{target} {symbol} R" for (state, symbol), target in table.items())
    return "\n".join([f"start: q0\naccept: q{last}", *rules])


def as_machine_that_rewinds(table: Table, last: int, alphabet: str) -> str:
    passes = (f"out {symbol} -> out {symbol} R\nback {symbol} -> back {symbol} L" for symbol in alphabet)
    machine = as_turing_machine(table, last, alphabet).replace("start: q0", "start: out")
    return "\n".join([machine, *passes, "out _ -> back _ L\nback _ -> q0 _ R"])


def as_two_stacks(table: Table, last: int, alphabet: str) -> str:
    moves = table | {(last, symbol): last for symbol in alphabet}
    rules = (f"q{state} {symbol}, ε, ε -> q{target}, ε, ε" for (state, symbol), target in moves.items())
    return "\n".join([f"model: two-stack\nstart: q0\naccept: q{last}", *rules])


_FORMS: tuple[tuple[str, Callable[[Table, int, str], str]], ...] = (
    ("tm", as_turing_machine),
    ("tm", as_machine_that_rewinds),
    ("two-stack", as_two_stacks),
)


def scanners(each: int) -> Iterator[Known]:
    """The DFA is minimal and each of its states can still accept, so every change makes it wrong."""
    rng = Random(0)
    for alphabet, keywords in KEYWORDS.items():
        for keyword, (model, written) in zip(keywords, _FORMS, strict=True):
            family, table = f"keyword scanner, {len(alphabet)} symbols", scanner(keyword, alphabet)
            problem = asks(model, f"Σ*{keyword}Σ*", alphabet)
            yield Known(family, problem, written(table, len(keyword), alphabet), True)
            for place in rng.sample(sorted(table), each):
                changed = {other: target for other, target in table.items() if other != place}
                if rng.random() < 0.5:
                    changed[place] = rng.choice([state for state in range(len(keyword)) if state != table[place]])
                yield Known(family, problem, written(changed, len(keyword), alphabet), False)


def palindrome_machine(alphabet: str) -> list[str]:
    rules = ["s _ -> yes _ S", "back _ -> s _ R"]
    for x in alphabet:
        rules += [f"s {x} -> go{x} _ R", f"go{x} _ -> at{x} _ L", f"at{x} _ -> yes _ S", f"at{x} {x} -> back _ L"]
        rules += [f"back {x} -> back {x} L", *(f"go{x} {y} -> go{x} {y} R" for y in alphabet)]
    return rules


def rotation_machine(alphabet: str) -> list[str]:
    """Moves the last symbol to the front."""
    rules = ["s _ -> take _ L", "take _ -> yes _ S"]
    for x in alphabet:
        rules += [f"s {x} -> s {x} R", f"take {x} -> go{x} _ L", f"go{x} _ -> yes {x} S"]
        rules += [f"go{x} {y} -> go{x} {y} L" for y in alphabet]
    return rules


def _machine(rules: list[str]) -> str:
    return "\n".join(["start: s\naccept: yes", *rules])


def shuttles(each: int) -> Iterator[Known]:
    """Machines with a state for each symbol. A mutant is run on all short words over the symbols of its change."""
    rng = Random(0)
    for alphabet in KEYWORDS:
        mirrored = "S -> ε" + "".join(f" | {x} | {x}S{x}" for x in alphabet)
        palindromes = asks("tm", "{ w | w = w^R }" if alphabet == digits else mirrored, alphabet)
        rotation = asks("tm", _machine(rotation_machine(alphabet)), alphabet, kind="function")
        for problem, rules in ((palindromes, palindrome_machine(alphabet)), (rotation, rotation_machine(alphabet))):
            family, key = f"machine with many passes, {len(alphabet)} symbols", AnswerKey(parse_problem(problem))
            yield Known(family, problem, _machine(rules), True)
            for rule in rng.sample([rule for rule in rules if "_" not in rule], each):
                source, read, _, target, _, move = rule.split()
                other = rng.choice([symbol for symbol in alphabet if symbol != read])
                changes = (
                    "",
                    f"{source} {read} -> {target} {other} {move}",
                    f"{source} {read} -> go{other} {read} {move}",
                )
                changed = rng.choice(changes)
                text = _machine([changed if kept == rule else kept for kept in rules])
                symbols = tuple(symbol for symbol in dict.fromkeys((source[-1], read, other)) if symbol in alphabet)
                yield Known(family, problem, text, _agrees(key, text, symbols))


def _agrees(key: AnswerKey, text: str, symbols: tuple[str, ...]) -> bool:
    semantics, function = key.semantics(read_answer(key, text, None).value), key.reference.criteria.function
    words = list(words_up_to(symbols, 6))
    runs = zip(semantics.runs(words, Budget(10**6), 10_000), map(key.reference.semantics.confirm, words), strict=True)
    if function:
        return all(expected.output in (None, got.output) for got, expected in runs)
    return all((got.outcome == "accept") == (expected.outcome == "accept") for got, expected in runs)
