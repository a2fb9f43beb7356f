"""Naive runs on one word. They confirm counterexamples, and so share no code with the searches."""

from grader.theory.budget import Budget
from grader.theory.regular import regex as rx
from grader.theory.regular.automaton import Automaton, Edge
from grader.theory.regular.transducer import Mealy, Transducer
from grader.theory.run import Run
from grader.theory.words import Symbol, Word


def run_automaton(automaton: Automaton, word: Word) -> Run:
    """Runs an automaton on a word by following every path at once, position by position. O(edges · length)."""
    leaving: dict[str, list[Edge]] = {}
    for edge in automaton.transitions:
        leaving.setdefault(edge.source, []).append(edge)
    reached = {0: {automaton.start}}
    for position in range(len(word) + 1):
        pending = list(reached.get(position, ()))
        for state in pending:
            for _, read, target in leaving.get(state, ()):
                end = position + len(read)
                if word[position:end] == read and target not in reached.setdefault(end, set()):
                    reached[end].add(target)
                    if not read:
                        pending.append(target)
        reached.pop(position, None)
    return Run("reject" if automaton.accepting.isdisjoint(pending) else "accept")


def run_regex(regex: rx.Regex, word: Word) -> Run:
    """Matches a regex against a word.

    Each part takes the positions at which it may begin, as bits, to those at which it may end.

    A repetition passes on each position once, as what follows it is always the same. That keeps nested stars from
    taking exponential time. Each copy of a power is a place of its own.
    """
    before: dict[Symbol, int] = {}
    for position, symbol in enumerate(word):
        before[symbol] = before.get(symbol, 0) | 1 << position
    passed: dict[tuple[int, ...], int] = {}

    def ends(node: rx.Regex, starts: int, place: tuple[int, ...]) -> int:
        found = 0
        match node:
            case rx.Letter():
                found = (starts & before.get(node.symbol, 0)) << 1
            case rx.AnySymbol():
                found = (starts & ~(1 << len(word))) << 1
            case rx.Epsilon():
                found = starts
            case rx.Option():
                found = starts | ends(node.inner, starts, place)
            case rx.Union():
                for index, part in enumerate(node.parts):
                    found |= ends(part, starts, (*place, index))
            case rx.Concat() | rx.Power():
                found = starts
                for index, part in enumerate(node.parts if isinstance(node, rx.Concat) else (node.inner,) * node.times):
                    found = found and ends(part, found, (*place, index))
            case rx.Star() | rx.Plus():
                inside = (*place, 0)
                fresh = starts if isinstance(node, rx.Star) else ends(node.inner, starts, inside)
                while fresh := fresh & ~passed.get(place, 0):
                    found |= fresh
                    passed[place] = passed.get(place, 0) | fresh
                    fresh = ends(node.inner, fresh, inside)
        return found

    return Run("accept" if ends(regex, 1, ()) >> len(word) else "reject")


def run_transducer(machine: Transducer, word: Word, budget: Budget | None = None) -> Run:
    """Runs a transducer on a word. Charges 1 for every 4 symbols of output, before they are written."""
    index = {edge[:2]: number for number, edge in enumerate(machine.transitions)}
    states, taken = [machine.start], []
    for symbol in word:
        if (states[-1], symbol) not in index:
            return Run("reject")
        taken.append(index[states[-1], symbol])
        states.append(machine.transitions[taken[-1]].target)
    if isinstance(machine, Mealy):
        pieces = [machine.transitions[number].output for number in taken]
    else:
        outputs = dict(zip(machine.states, machine.outputs, strict=True))
        heard = {"sequence": states, "skip-first": states[1:], "last": states[-1:]}[machine.output]
        pieces = [outputs[state] for state in heard]
    if budget is not None:
        budget.spend(sum(map(len, pieces)) // 4)
    return Run("accept", tuple(symbol for piece in pieces for symbol in piece))
