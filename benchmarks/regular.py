"""Regular answers, beside automata-lib: `python -m benchmarks.regular`.

Each side has its reference prepared beforehand, and starts from the answer's text. Ours is the whole of
`grader.grade`. automata-lib reads no notation for automata, so it gets them as JSON, the quickest text that Python
reads. It can compare as NFAs or as DFAs; the faster way counts, for each answer.
"""

import json
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from automata.fa.dfa import DFA
from automata.fa.nfa import NFA

import grader
from benchmarks.timing import cpu_seconds, print_table, show_ratio, show_seconds, side_by_side
from grader.theory.regular import kernel

ALPHABET = ["a", "b"]


class Machine(NamedTuple):
    """The first edge's source starts. An edge is its source, its symbol (ε for none) and its target."""

    accepting: list[str]
    edges: list[list[str]]

    def as_text(self) -> str:
        rules = (f"{source} {symbol} -> {target}" for source, symbol, target in self.edges)
        return "\n".join([f"start: {self.edges[0][0]}", f"accept: {', '.join(self.accepting)}", *rules])

    def as_json(self, model: str) -> str:
        table: dict[str, dict] = {state: {} for edge in self.edges for state in edge[::2]}
        for source, symbol, target in self.edges:
            if model == "dfa":
                table[source][symbol] = target
            else:
                table[source].setdefault(symbol.strip("ε"), []).append(target)
        return json.dumps([self.edges[0][0], self.accepting, table])


class Case(NamedTuple):
    name: str
    model: str
    reference: str
    answer: str | Machine


def machine(accepting: str, edges: str) -> Machine:
    return Machine(accepting.split(), [edge.split() for edge in edges.split(",")])


def from_the_end(position: int) -> Case:
    rest = position - 1
    return Case(f"{position}th symbol from the end", "regex", "(a|b)*a" + "(a|b)" * rest, "(b*a)*b*a" + "(b|a)" * rest)


SUFFIXES = [first + second + third for first in "ab" for second in "ab" for third in "ab"][::-1]
LAST_THREE = Machine(SUFFIXES[4:], [[state, symbol, state[1:] + symbol] for state in SUFFIXES for symbol in "ab"])

CLASS_SIZE = [
    Case("ends in abb", "regex", "(a|b)*abb", "(b*a)*b*abb"),
    Case("no aab", "regex", "(b|ab)*a*", "b*(abb*)*a*"),
    Case("even a, even b", "regex", "(aa|bb|(ab|ba)(aa|bb)*(ab|ba))*", "((ab|ba)(bb|aa)*(ba|ab)|bb|aa)*"),
    Case("contains aba", "dfa", "(a|b)*aba(a|b)*", machine("s", "p a q,p b p,q a q,q b r,r a s,r b p,s a s,s b s")),
    Case("3rd from the end", "dfa", "(a|b)*a(a|b)(a|b)", LAST_THREE),
    Case("3rd from the end", "nfa", "(a|b)*a(a|b)(a|b)", machine("s", "p a p,p b p,p a q,q a r,q b r,r a s,r b s")),
    Case("blocks ab and aba", "nfa", "(ab|aba)*", machine("p", "p a q,q b r,r ε p,r a p")),
]


def peer_read(model: str, text: str) -> DFA | NFA:
    if model == "regex":
        return NFA.from_regex(text, input_symbols=set(ALPHABET))
    start, accepting, table = json.loads(text)
    if model == "nfa":
        table = {state: {symbol: set(targets) for symbol, targets in row.items()} for state, row in table.items()}
    parts = {"initial_state": start, "final_states": set(accepting), "transitions": table}
    return (DFA if model == "dfa" else NFA)(states=set(table), input_symbols=set(ALPHABET), **parts)


def peer_ways(case: Case) -> list[Callable[[], bool]]:
    text = case.answer if isinstance(case.answer, str) else case.answer.as_json(case.model)
    read = partial(peer_read, case.model, text)
    nfa = peer_read("regex", case.reference)
    dfa = DFA.from_nfa(nfa)
    if case.model == "dfa":
        return [lambda: read() == dfa]
    return [lambda: read() == nfa, lambda: DFA.from_nfa(read(), minify=False) == dfa]


def row(case: Case, rounds: int) -> list[str]:
    reference = {"model": "regex", "text": case.reference}
    problem = grader.load_problem({"alphabet": ALPHABET, "answer": case.model, "reference": reference})
    ours = partial(grader.grade, problem, case.answer if isinstance(case.answer, str) else case.answer.as_text())
    if (result := ours()).verdict != "correct" or result.certainty != "proved":
        raise SystemExit(f"{case.name}: not proved correct: {result.to_dict()}")

    def checked(way: Callable[[], bool]) -> None:
        if not way():
            raise SystemExit(f"{case.name}: automata-lib disagrees")

    peer = min(peer_ways(case), key=lambda way: cpu_seconds(partial(checked, way), rounds=1))
    our_time, peer_time = side_by_side(ours, peer, rounds=rounds)
    return [case.name, case.model, show_seconds(our_time), show_seconds(peer_time), show_ratio(peer_time / our_time)]


def main() -> None:
    kernel.warm()
    header = ["language", "answer", "grader.grade", "automata-lib", "ratio"]
    print_table("Correct answers of class size, reading included", header, [row(case, 7) for case in CLASS_SIZE])
    print_table("Large searches", header, [row(from_the_end(position), 3) for position in (12, 16)])


if __name__ == "__main__":
    main()
