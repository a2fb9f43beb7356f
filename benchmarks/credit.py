"""What shortcuts and near misses earn in partial credit. Run: python -m benchmarks.credit [MUTANTS_A_PROBLEM]

Requirements and limits on form are dropped, since breaking one scores 0 whatever the language.
"""

import sys
from collections import defaultdict
from statistics import mean

from benchmarks.mutants import bank, changed, mutants
from benchmarks.timing import print_table
from grader.grading.grade import grade
from grader.grading.key import Key
from grader.notation.reading import Model, Value
from grader.notation.write import write
from grader.theory.contextfree.pda import Move, Pda
from grader.theory.grammar import Grammar, Rule, Variable
from grader.theory.machines.turing import Transition, TuringMachine
from grader.theory.regular import regex as rx
from grader.theory.regular.automaton import Automaton, Edge
from grader.theory.words import Alphabet, Word

MUTANTS = "other one-edit mutants"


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


def as_model(model: Model, words: list[Word], key: Key, *, everything: bool = False) -> Value:
    dfa, settings = listing(words, key.alphabet, everything=everything), key.problem.settings
    finals = sorted(dfa.accepting)
    if model == "regex":
        parts = (rx.Concat((rx.Epsilon(), rx.Epsilon(), *map(rx.Letter, word))) for word in words)
        return rx.Star(rx.AnySymbol()) if everything else rx.Union((rx.EmptySet(), rx.EmptySet(), *parts))
    if model in ("cfg", "grammar"):
        name = {state: Variable(f"Q{number}") for number, state in enumerate(dfa.states)}
        rules = [Rule((name[source],), (*read, name[target])) for source, read, target in dfa.edges]
        return Grammar(name[dfa.start], (*rules, *(Rule((name[state],), ()) for state in finals)))
    if model == "pda":
        moves = [Move(source, read, (), target, ()) for source, read, target in dfa.edges]
        moves += [Move(state, (), ("Z",), "end", ()) for state in finals]
        return Pda((*dfa.states, "end"), dfa.start, frozenset({"end"}), tuple(moves), ("Z",), settings.pda_accept)
    if model == "tm":
        steps = [Transition(source, read, target, read, ("R",)) for source, read, target in dfa.edges]
        steps += [Transition(state, ("_",), "end", ("_",), ("S",)) for state in finals]
        return TuringMachine((*dfa.states, "end"), dfa.start, frozenset({"end"}), tuple(steps))
    return dfa


def main(each: int) -> None:
    scores: dict[str, list[float]] = defaultdict(list)
    for name, original in bank():
        if original.kind != "language":
            continue
        problem = changed(original, require=[], limits={}, partial=True)
        key = Key(problem)
        shown = [key.example("", text) for text in problem.examples.accept]
        answers = [(MUTANTS, mutant.reading.model, mutant.text) for mutant in mutants(problem, each)]
        for model in problem.answer:
            shortcuts = {
                "accepting nothing": as_model(model, [], key),
                "accepting everything": as_model(model, [], key, everything=True),
                "accepting the examples shown": as_model(model, shown, key),
            }
            answers += [(kind, model, write(model, value, key.context)) for kind, value in shortcuts.items()]
        for kind, model, text in answers:
            result = grade(problem, text, model, explain=False)
            if result.verdict == "invalid":
                raise ValueError(f"{name}: {result.messages[0].text()}\n{text}")
            trivial = kind == MUTANTS and any(message.key == "score.trivial" for message in result.messages)
            if result.verdict == "incorrect" and result.score is not None:
                scores["mutants that accept nothing or everything" if trivial else kind].append(result.score)
    rows = [(kind, len(found), f"{mean(found):.2f}", f"{max(found):.2f}") for kind, found in sorted(scores.items())]
    print_table("Partial credit on the bank's language problems", ("wrong answer", "answers", "mean", "most"), rows)


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 60)
