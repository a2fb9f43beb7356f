"""Context-free languages: how deep the slices reach beside pyformlang, and what a whole grading costs.

Run as `python -m benchmarks.contextfree`. Peak memory needs Linux or macOS.
"""

import sys
import time
from concurrent.futures import ProcessPoolExecutor
from itertools import count
from multiprocessing import get_context
from resource import RUSAGE_SELF, getrusage
from typing import Any, NamedTuple

import grader
from benchmarks.timing import cpu_seconds, print_table, show_seconds
from grader.grading.spec import ProblemSpec
from grader.models.read import read
from grader.notation.parsed import Context
from grader.theory.budget import Budget, OutOfBudget
from grader.theory.contextfree.convert import pda_to_grammar
from grader.theory.contextfree.pda import Pda
from grader.theory.contextfree.slices import GrammarSlices
from grader.theory.grammar import Grammar, Variable
from grader.theory.slices.compare import Reference, compare
from grader.theory.slices.graph import MAX_LENGTH, Slice

SECONDS = 1.0
AMPLE = 1_500_000
"""More work than fits in that time."""


class Language(NamedTuple):
    name: str
    symbols: str
    reference: str
    answer: str
    """Correct, and shaped so unlike the reference that no proof settles it."""


EQUAL = Language("as many a as b", "ab", "S -> aSbS | bSaS | ε", "S -> SS | aSb | bSa | ε")
TWICE = Language(
    "twice as many a as b", "ab", "S -> SaSaSbS | SaSbSaS | SbSaSaS | ε", "S -> SS | aaSb | bSaa | aSbSa | ε"
)
BALANCED = Language("balanced, one kind of bracket", "()", "S -> (S)S | ε", "S -> SS | (S) | ε")
PALINDROMES = Language(
    "palindromes", "ab", "S -> aSa | bSb | a | b | ε", "S -> E | O\nE -> aEa | bEb | ε\nO -> aOa | bOb | a | b"
)
EXPRESSIONS = Language(
    "arithmetic expressions", "a+*()", "E -> E+T | T\nT -> T*F | F\nF -> (E) | a", "E -> E+E | E*E | (E) | a"
)
LANGUAGES = (
    EQUAL,
    TWICE,
    BALANCED,
    Language("balanced, two kinds", "()[]", "S -> (S)S | [S]S | ε", "S -> SS | (S) | [S] | ε"),
    PALINDROMES,
    Language(
        "not of the form ww",
        "ab",
        "S -> AB | BA | A | B\nA -> XAX | a\nB -> XBX | b\nX -> a | b",
        "S -> AB | BA | O\nA -> XAX | a\nB -> XBX | b\nO -> XXO | X\nX -> a | b",
    ),
    EXPRESSIONS,
)

COUNTER = """start: p
accept: f
stack: Z
p a, Z -> p, AZ
p a, A -> p, AA
p b, Z -> p, BZ
p b, B -> p, BB
p b, A -> p, ε
p a, B -> p, ε
p ε, Z -> f, Z"""

MIRROR = """start: p
accept: f
stack: Z
p a, ε -> p, A
p b, ε -> p, B
p ε, ε -> q, ε
p a, ε -> q, ε
p b, ε -> q, ε
q a, A -> q, ε
q b, B -> q, ε
q ε, Z -> f, Z"""

CORRECT = (
    (EQUAL, EQUAL.answer, EQUAL.answer),
    (EQUAL._replace(reference=EQUAL.answer), EQUAL.reference, EQUAL.reference),
    (EQUAL, "PDA", COUNTER),
    (PALINDROMES, "grammar", PALINDROMES.answer),
    (PALINDROMES, "PDA", MIRROR),
)

WRONG = (
    (EQUAL, "no concatenation", "S -> aSb | bSa | ε"),
    (EQUAL, "right up to length 5", "S -> Sab | Sba | bSa | aSb | ε"),
    (EQUAL, "PDA, a push forgotten", COUNTER.replace("p, BB", "p, B")),
    (TWICE, "right up to length 8", "S -> SS | aaSb | bSaa | aSba | abSa | ε"),
    (BALANCED, "no nesting after the first", "S -> (S) | ()S | ε"),
    (PALINDROMES, "even lengths only", "S -> aSa | bSb | ε"),
    (PALINDROMES, "PDA, accepts too soon", MIRROR.replace("accept: f", "accept: q")),
    (EXPRESSIONS, "empty brackets", "E -> E+E | E*E | (E) | () | a"),
)


def grammar_of(language: Language, text: str) -> Grammar:
    value = read(text, ("cfg", "pda"), Context(tuple(language.symbols))).value
    assert isinstance(value, Grammar | Pda)
    return pda_to_grammar(value, Budget(AMPLE)) if isinstance(value, Pda) else value


def reference_of(language: Language) -> Reference:
    return Reference(GrammarSlices(grammar_of(language, language.reference), tuple(language.symbols)), Budget(AMPLE))


def problem_of(language: Language) -> ProblemSpec:
    fields: dict[str, Any] = {"alphabet": list(language.symbols), "answer": ["cfg", "pda"]}
    return grader.load_problem(fields | {"reference": {"model": "cfg", "text": language.reference}})


class TimedSlices(GrammarSlices):
    """Stops the comparison once the time is up. `reached` is the last length that was compared before that."""

    def __init__(self, grammar: Grammar, alphabet: tuple[str, ...]) -> None:
        super().__init__(grammar, alphabet)
        self.deadline = time.process_time() + SECONDS
        self.reached = -1

    def at(self, length: int, budget: Budget) -> Slice:
        if time.process_time() > self.deadline:
            raise OutOfBudget
        self.reached = length - 1
        return super().at(length, budget)


def depth_of_slices(language: Language) -> int:
    reference = reference_of(language)
    reference.at(MAX_LENGTH)
    answer = TimedSlices(grammar_of(language, language.answer), tuple(language.symbols))
    difference = compare(answer, reference, Budget(AMPLE), MAX_LENGTH)
    assert not difference.found and difference.checked_length is not None
    return difference.checked_length if time.process_time() <= answer.deadline else answer.reached


def depth_of_enumeration(language: Language) -> int:
    """pyformlang only has to list the answer's words: comparing them is left out of its time."""
    from pyformlang import cfg

    def convert(item: Variable | str) -> Any:
        return cfg.Variable(item.name) if isinstance(item, Variable) else cfg.Terminal(item)

    grammar = grammar_of(language, language.answer)
    rules = {cfg.Production(convert(head), list(map(convert, right))) for (head,), right in grammar.rules}
    for length in count():
        deadline = time.process_time() + SECONDS
        words = cfg.CFG(start_symbol=convert(grammar.start), productions=rules).get_words(length)
        if any(time.process_time() > deadline for _ in words) or time.process_time() > deadline:
            break
    return length - 1


def correct_answer(language: Language, shape: str, answer: str) -> list[object]:
    """For a new process. The first grading prepares the reference; the second differs by a blank line."""
    problem, start = problem_of(language), time.process_time()
    grader.grade(problem, answer)
    middle = time.process_time()
    result = grader.grade(problem, answer + "\n").to_dict()
    end = time.process_time()
    assert result["verdict"] == "correct", result
    megabytes = getrusage(RUSAGE_SELF).ru_maxrss / (1e6 if sys.platform == "darwin" else 1e6 / 1024)
    times = show_seconds(end - middle), show_seconds(middle - start)
    return [language.name, shape, result["checked_length"], *times, f"{megabytes:.0f} MB"]


def wrong_answer(language: Language, mistake: str, answer: str) -> list[object]:
    problem, reference, lines = problem_of(language), reference_of(language), count()

    def refute() -> None:
        slices = GrammarSlices(grammar_of(language, answer), tuple(language.symbols))
        assert compare(slices, reference, Budget(AMPLE), MAX_LENGTH, after=0).found

    result = grader.grade(problem, answer).to_dict()
    assert result["verdict"] == "incorrect", result
    whole = cpu_seconds(lambda: grader.grade(problem, f"{answer}\n// {next(lines)}"), rounds=3)
    word = result["counterexamples"][0]["word"]
    return [language.name, mistake, word or "ε", show_seconds(cpu_seconds(refute, rounds=3)), show_seconds(whole)]


def main() -> None:
    with ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1) as fresh:
        correct = [fresh.submit(correct_answer, *case).result() for case in CORRECT]
    print_table(
        f"Every word up to this length, compared in {SECONDS:g} s (slices stop at {MAX_LENGTH})",
        ("language", "slices", "pyformlang"),
        [(language.name, depth_of_slices(language), depth_of_enumeration(language)) for language in LANGUAGES],
    )
    print_table(
        "A correct answer at the default effort",
        ("language", "answer", "checked length", "time", "with a new reference", "peak memory of the process"),
        correct,
    )
    print_table(
        "A wrong answer, reading included",
        ("language", "mistake", "counterexample", "time to it", "whole result"),
        [wrong_answer(*case) for case in WRONG],
    )


if __name__ == "__main__":
    main()
