"""What shortcuts and near misses earn in partial credit. Run: python -m benchmarks.credit [MUTANTS_A_PROBLEM [TOPIC]]

Requirements and limits on form are dropped, since breaking one scores 0 whatever the language.
"""

import sys
from collections import defaultdict
from itertools import pairwise
from statistics import mean

from benchmarks.timing import print_table
from grader.grading.compare.key import AnswerKey
from grader.grading.grade import grade
from grader.models.write import write
from grader.notation.parsed import ModelName, Value
from grader.theory.contextfree.pda import Move, Pda
from grader.theory.grammar import Grammar, Rule, Variable
from grader.theory.machine import Direction
from grader.theory.regular import regex as rx
from grader.theory.regular.automaton import Automaton, Edge
from grader.theory.regular.two_way import Shift, TwoWay
from grader.theory.turing.enumerator import Enumerator
from grader.theory.turing.machine import Transition, TuringMachine
from grader.theory.turing.stores import StoreMachine, StoreMove
from grader.theory.words import Alphabet, Word
from tests.grading.answers.mutants import bank, changed, mutants

MUTANTS, OF_FUNCTIONS = "other one-edit mutants", "one-edit mutants that compute a function"
COPYING = {"fst": "start: p\np σ -> p / σ", "mealy": "start: p\np σ -> p / σ", "function-grammar": "S -> ε"}


def listing(words: list[Word], alphabet: Alphabet, *, everything: bool = False) -> Automaton:
    """A complete DFA of just these words, or of all."""
    prefixes = {
        prefix: f"q{n}" for n, prefix in enumerate(sorted({(), *(w[:n] for w in words for n in range(len(w) + 1))}))
    }
    states = (*prefixes.values(), "rest")
    edges = [
        Edge(state, (s,), prefixes.get((*prefix, s), "rest")) for prefix, state in prefixes.items() for s in alphabet
    ]
    edges += [Edge("rest", (symbol,), "rest") for symbol in alphabet]
    return Automaton(states, "q0", frozenset(states if everything else map(prefixes.__getitem__, words)), tuple(edges))


def printing(words: list[Word]) -> Enumerator:
    """Writes each word, prints it and erases it; then halts."""
    actions: list[tuple[str, str, Direction]] = []
    shown = []
    for word in words:
        actions += [("_", symbol, "R") for symbol in word]
        shown.append(f"q{len(actions)}")
        actions += [("_", "_", "L"), *((symbol, "_", "L") for symbol in reversed(word))]
    rules = [Transition(f"q{n}", (old,), f"q{n + 1}", (new,), (move,)) for n, (old, new, move) in enumerate(actions)]
    states = tuple(f"q{n}" for n in range(len(actions) + 1))
    return Enumerator(TuringMachine(states, "q0", frozenset(), tuple(rules)), frozenset(shown))


def counting(alphabet: Alphabet) -> Enumerator:
    """Prints every word, in order."""
    first = alphabet[0]
    rules = [Transition("carry", (old,), "back", (new,), ("R",)) for old, new in pairwise(("_", *alphabet))]
    rules += [
        Transition("carry", alphabet[-1:], "carry", (first,), ("L",)),
        Transition("back", (first,), "back", (first,), ("R",)),
        Transition("back", ("_",), "show", ("_",), ("S",)),
        Transition("show", ("_",), "carry", ("_",), ("L",)),
    ]
    return Enumerator(TuringMachine(("show", "carry", "back"), "show", frozenset(), tuple(rules)), frozenset({"show"}))


def shortcuts(model: ModelName, key: AnswerKey) -> dict[str, str]:
    if key.problem.kind == "function":
        return {"copying the input": COPYING[model]} if model in COPYING else {}
    shown = [key.example("", text) for text in key.problem.examples.accept]
    values = {
        "accepting nothing": as_model(model, [], key),
        "accepting everything": as_model(model, [], key, everything=True),
        "accepting the examples shown": as_model(model, shown, key),
    }
    return {kind: write(model, value, key.context) for kind, value in values.items()}


def as_model(model: ModelName, words: list[Word], key: AnswerKey, *, everything: bool = False) -> Value:
    dfa, settings = listing(words, key.alphabet, everything=everything), key.problem.settings
    finals = sorted(dfa.accepting)
    if model == "regex":
        parts = (rx.Concat((rx.Epsilon(), rx.Epsilon(), *map(rx.Letter, word))) for word in words)
        return rx.Star(rx.AnySymbol()) if everything else rx.Union((rx.EmptySet(), rx.EmptySet(), *parts))
    if model in ("cfg", "grammar"):
        name = {state: Variable(f"Q{number}") for number, state in enumerate(dfa.states)}
        rules = [Rule((name[source],), (*read, name[target])) for source, read, target in dfa.transitions]
        return Grammar(name[dfa.start], (*rules, *(Rule((name[state],), ()) for state in finals)))
    if model == "pda":
        moves = [Move(source, read, (), target, ()) for source, read, target in dfa.transitions]
        moves += [Move(state, (), ("Z",), "end", ()) for state in finals]
        return Pda((*dfa.states, "end"), dfa.start, frozenset({"end"}), tuple(moves), ("Z",), settings.pda_accept)
    if model == "two-way":
        shifts = (Shift(source, read[0], target, "R") for source, read, target in dfa.transitions)
        return TwoWay(dfa.states, dfa.start, dfa.accepting, tuple(shifts))
    if model in ("two-stack", "queue"):
        idle: tuple[Word, ...] = ((),) * (1 if model == "queue" else 2)
        reads = (StoreMove(source, read, idle, target, idle) for source, read, target in dfa.transitions)
        return StoreMachine(dfa.states, dfa.start, dfa.accepting, tuple(reads), idle, settings.pda_accept)
    if model == "enumerator":
        return counting(key.alphabet) if everything else printing(words)
    if model == "tm":
        steps = [Transition(source, read, target, read, ("R",)) for source, read, target in dfa.transitions]
        steps += [Transition(state, ("_",), "end", ("_",), ("S",)) for state in finals]
        return TuringMachine((*dfa.states, "end"), dfa.start, frozenset({"end"}), tuple(steps))
    return dfa


def main(each: int, topic: str = "*") -> None:
    scores: dict[str, list[float]] = defaultdict(list)
    for name, original in bank(topic):
        problem = changed(original, require=[], limits={}, partial=True)
        key = AnswerKey(problem)
        sort = MUTANTS if problem.kind == "language" else OF_FUNCTIONS
        answers = [(sort, mutant.reading.model, mutant.text) for mutant in mutants(problem, each)]
        for model in problem.answer:
            answers += [(kind, model, text) for kind, text in shortcuts(model, key).items()]
        for kind, model, text in answers:
            result = grade(problem, text, model, explain=False)
            if result.verdict == "invalid":
                raise ValueError(f"{name}: {result.messages[0].text()}\n{text}")
            trivial = kind == MUTANTS and any(message.key == "score.trivial" for message in result.messages)
            if result.verdict == "incorrect" and result.score is not None:
                scores["mutants that accept nothing or everything" if trivial else kind].append(result.score)
    rows = [(kind, len(found), f"{mean(found):.2f}", f"{max(found):.2f}") for kind, found in sorted(scores.items())]
    print_table("Partial credit on the bank's problems", ("wrong answer", "answers", "mean", "most"), rows)


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 15, *sys.argv[2:3])
