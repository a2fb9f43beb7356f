"""A rightly worked exercise stays right however it is dressed, or its writer is asked. It is never marked wrong."""

import os
import random
from functools import cache
from pathlib import Path
from string import ascii_lowercase

import pytest

from grader.grading.exercise import exercise_of
from grader.grading.grade import grade
from grader.grading.loading import read_problem
from grader.grading.variants.checking import fit_variant
from tests.grading.kinds import dressing
from tests.grading.kinds.harness import posed

BANK = {path.stem: path for path in sorted(Path(__file__).parents[3].glob("problem_bank/*/*.toml"))}
ROUNDS, SEED = int(os.environ.get("DRESS_ROUNDS", "20")), os.environ.get("DRESS_SEED", "0")
SHAPES = ("fields", "table", "steps", "tree", "elimination")


@cache
def worked():
    """Each of the bank's exercises that is marked place by place, with its task, by its name."""
    problems = {slug: problem for slug, path in BANK.items() if (problem := read_problem(path)).is_exercise}
    problems = {
        slug: fit_variant(problem, 1)[1] if problem.has_variants else problem for slug, problem in problems.items()
    }
    tasks = {slug: (problem, exercise_of(problem).task) for slug, problem in problems.items()}
    return {slug: pair for slug, pair in tasks.items() if pair[1].shape in SHAPES}


def verdicts(way, rounds):
    rng = random.Random(SEED)
    for problem, task in worked().values():
        for _ in range(rounds):
            text = way(task.solution(), task, problem.alphabet, rng)
            yield grade(problem, text, explain=False).verdict, text


def shortest(texts, total):
    return f"{len(texts)} of {total}:\n\n" + "\n\n".join(sorted(texts, key=len)[:20])


def test_a_dressed_answer_is_correct_or_invalid():
    graded = list(verdicts(dressing.dressed, ROUNDS))
    wrong = [text for verdict, text in graded if verdict not in ("correct", "invalid")]
    assert not wrong, shortest(wrong, len(graded))
    assert sum(verdict == "correct" for verdict, _ in graded) > len(graded) / 3


@pytest.mark.parametrize("way", [dressing.numbered, dressing.bulleted, dressing.chained])
def test_numbers_bullets_and_signs_between_steps_are_simply_read(way):
    graded = list(verdicts(way, ROUNDS // 5))
    refused = [text for verdict, text in graded if verdict != "correct"]
    assert not refused, shortest(refused, len(graded))


OWN = {
    "blank-first": lambda: posed(
        "tm-run", "a", machine="tape: one-way\nstart: p\naccept: f\np a -> q _ R\nq a -> f a R", word="aa"
    ),
    "b-first": lambda: posed("tm-run", machine="start: p\naccept: f\np b -> f b R", word="b"),
    "letters": lambda: posed("word-examples", ascii_lowercase, language="a(b|c|d)*", inside=2, outside=0),
    "suffixes": lambda: posed("word-operation", "step", operation="suffixes", word="steps"),
    "binary": lambda: posed("word-examples", "01", language="001", inside=1, outside=0),
    "signs": lambda: posed("first-follow", "x,;", grammar="S -> x T\nT -> ',' x | ';'", columns=["first"]),
    "list": lambda: posed("parse-tree", "x,", grammar="S -> x ',' S | x", word="x,x"),
    "pair": lambda: posed("parse-tree", grammar="S -> AB\nA -> a\nB -> b", word="ab"),
    "digits": lambda: posed("derivation", "01", grammar="S -> 0S1 | ε", word="01"),
    "never-empty": lambda: posed("variable-sets", grammar="S -> aS | b", sets=["nullable", "productive"]),
    "loop": lambda: posed("arden-equations", "01", automaton="start: p\naccept: p\np 0 -> p"),
}


def graded(name, text):
    return grade(OWN[name]() if name in OWN else worked()[name][0], text)


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("blank-first", "p aa\n⊔q a\n⊔a f ⊔"),
        ("a-first-match", "1. 1, 2, 2"),
        ("a-first-match", "match:\n1) 1\n2) 2\n3) 2"),
        ("a-first-match", "1 - 2 - 2"),
        ("about-the-language-or-the-machine", "(a) and (d)"),
        ("suffixes", "ε, s, ps, 'eps', teps, steps"),
        ("signs", "S | x\nT | {',', ;}"),
        ("digits", "S\nS => 0S1 => 01"),
        ("digits", "S => 0S1 => 01\n01"),
        ("a-mix-of-linear-rules", "1. 2\n2. 1"),
        ("never-empty", "nullable:\nproductive: S"),
        ("loop", "X_p = 0X_p+ε\nXp = 0*"),
    ],
)
def test_what_is_plainly_meant_is_read(name, text):
    result = graded(name, text)
    assert result.verdict == "correct", result.to_dict()


@pytest.mark.parametrize(
    ("name", "text", "key", "line"),
    [
        ("b-first", "p b\nB f", "blank", 2),
        ("blank-first", "p aa\nλ q a\n_a f", "blank-or-nothing", 2),
        ("decidable-questions", "a, b, e (bad)", "letters", 1),
        ("derive-from-the-right", "S\n-> (L) (S -> (L))", "aside", 2),
        ("a-first-match", "1, 2, 2 (3)", "pair-numbers", 1),
        ("about-the-language-or-the-machine", "b) a, d", "label", 1),
        ("image-of-a-word", "01 110 01\n0111001", "next-line", 2),
        ("image-of-a-word", "0111000 = 0111001", "two-values", 1),
        ("examples-of-a-set", "in: a^2b a^3b a^4b\nout: a, b, ba", "words", 1),
        ("examples-of-a-set", "in: aab aaab, aaaab\nout: a, b, ba", "words", 1),
        ("letters", "ab, ac and ad", "words", 1),
        ("suffixes", "eps, s, ps, teps, steps", "spelled-word", 1),
        ("binary", "0^21", "power", 1),
        ("quotient-of-finite-languages", "{, a, b, aa, ba}", "separator", 1),
        ("signs", "S | x\nT | {,, ;}", "separator", 2),
        ("classes-of-an-ending", "∈ | a | b\na | aa | ε", "headings", 1),
        ("every-subset-is-needed", "*p | q | ∅ | no", "star", 1),
        ("every-subset-is-needed", "p | q | ∅ | yes\nF = {q, r}", "cells", 2),
        ("every-subset-is-needed", "p,q q,r p", "cells", 1),
        ("a-table-for-nested-lists", "S | x | | (L)\nR      +SR      ε", "cells", 2),
        ("mark-the-pairs", "B ✗\nC ✗ ✗\nD ✓ ✗ ✗\nE ✗ ✗ ✓ ✗", "marks", 4),
        ("mark-the-pairs", "B 1\nC 1 1\nD 0 1 1\nE 1 1 0 1", "marks", 4),
        ("a-word-for-each-pair", "q 10\nr 0 0\ns - - -\nt = 10 0 -", "no-word", 3),
        ("split-until-stable", "{A, B, C, D}\n{E}", "blocks", None),
        ("digits", "S\n0S1 S -> 0S1\n01 S -> ε", "step", 2),
        ("digits", "S => 0S1\nS => 01", "step", 2),
        ("digits", "S\n0S1    1\n01", "aside", 2),
        ("loop", "Xp = 0Xp + ε (1)\nXp = 0*", "aside", 1),
        ("loop", "Xp = 0Xp | ε\nXp = [01]*", "class", 2),
        ("remove-three-states", "remove p\nQ -> F: b", "new-state", 2),
        ("keyword-or-name", "DO do to", "words", 1),
        ("pair", "S\n  A B\n    a\n    b", "parent", 3),
        ("pair", "S\n  A\n    a\n   B\n    b", "parent", 4),
        ("pair", "S\n\tA\n\t\ta\n    B\n        b", "parent", 2),
        ("list", "S[x, ',', S[x]]", "comma-leaf", 1),
    ],
)
def test_two_readings_are_asked_about(name, text, key, line):
    result = graded(name, text)
    assert (result.verdict, result.messages[0].key, result.messages[0].line) == ("invalid", f"ambiguous.{key}", line)
    assert result.messages[0].text("es")


@pytest.mark.parametrize(
    ("name", "text"),
    [("blank-first", "⊔p aa\n⊔ q a\n⊔a f ⊔"), ("a-first-match", "1. 2. 2. 1."), ("digits", "S\n0S1\n0S1\n01")],
)
def test_nothing_is_dropped_to_make_a_wrong_answer_right(name, text):
    assert graded(name, text).verdict == "incorrect"


def test_a_rule_in_other_letter_case_is_not_the_grammar_s_rule():
    problem = posed("chomsky-hierarchy", grammar="S -> aSb | Ab | λ\nA -> a")
    answers = (f"type: 2\nrule: S -> {right}" for right in ("a S b", "ASb"))
    assert [grade(problem, answer).verdict for answer in answers] == ["correct", "invalid"]


def test_numbers_that_may_be_the_states_are_not_dropped():
    problem = posed("epsilon-closure", automaton="start: 1\naccept: 3\n1 ε -> 2\n2 a -> 3")
    answers = (f"1{sign} 1 2\n2{sign} 2\n3{sign} 3" for sign in ":.")
    assert [grade(problem, answer).verdict for answer in answers] == ["correct", "invalid"]
