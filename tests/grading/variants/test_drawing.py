"""The generators, held against other libraries, and against the values that they gave in the first release."""

import hashlib
import json
from collections import Counter
from itertools import product

import pytest
from automata.fa.dfa import DFA
from automata.fa.nfa import NFA

import grader
from grader.grading.loading import parse_problem
from grader.grading.variants.drawing import draw
from grader.theory.contextfree import properties
from grader.theory.grammar import Variable

EVERY_SORT = {
    "k": {"type": "number", "min": 2, "max": 5},
    "x": {"type": "choice", "options": ["a", "b", 7]},
    "u": {"type": "word", "min": 4, "max": 6},
    "d": {"type": "dfa", "min": 3, "max": 4, "redundant": 1},
    "n": {"type": "nfa", "min": 3, "max": 4, "epsilon": 1},
    "e": {"type": "regex", "min": 4, "max": 5},
    "g": {"type": "cfg", "min": 2, "max": 3},
    "c": {"type": "cfg", "min": 2, "max": 3, "form": "cnf"},
    "l": {"type": "cfg", "min": 2, "max": 3, "form": "ll1"},
    "m": {"type": "cfg", "min": 3, "max": 3, "form": "messy"},
    "v": {"type": "word", "min": 5, "max": 7, "inside": "{{g}}"},
    "s": {"type": "words", "min": 3, "max": 5, "count": 4, "around": "{{e}}"},
}


def problem(parameters, alphabet="ab", **variants):
    fields = {"alphabet": list(alphabet), "answer": "dfa", "reference": "a"}
    return parse_problem(fields | {"parameters": parameters, "variants": variants})


def drawn(count=30, alphabet="ab", **parameter):
    family = problem({"p": parameter}, alphabet)
    return [draw(family, number)["p"] for number in range(1, count + 1)]


def peer(text):
    machine = grader.read(text, "nfa", alphabet="ab").reading.value
    moves = {state: {} for state in machine.states}
    for source, read, target in machine.transitions:
        moves[source].setdefault("".join(read), set()).add(target)
    parts = {"transitions": moves, "initial_state": machine.start, "final_states": set(machine.accepting)}
    return NFA(states=set(machine.states), input_symbols={"a", "b"}, **parts)


def minimal(nfa):
    dfa = DFA.from_nfa(nfa, minify=False).to_complete().minify()
    assert not dfa.isfinite() and not dfa.complement().isfinite()
    return dfa


def test_a_number_gives_the_same_values_in_every_release():
    """Students hold these on paper, and in stored answers. If this fails, mend the code and not the values."""
    family = problem(EVERY_SORT)
    assert draw(family, 1) == {
        "c": "S -> BB | b | SB\nA -> SS | a\nB -> SA | BA | AA",
        "d": "start: q0\naccept: q0\nq0 a -> q1\nq0 b -> q0\nq1 a -> q0\nq1 b -> q2\n"
        "q2 a -> q2\nq2 b -> q3\nq3 a -> q0\nq3 b -> q2",
        "e": "b|(a|b)a*",
        "g": "S -> BaA | bSb | aB\nA -> a | AbS\nB -> a | aAB",
        "k": 4,
        "l": "S -> aA | bS\nA -> aS | ε",
        "m": "S -> SaS | aSS | B\nA -> ε | B | BaB\nB -> b | aBB | Bb",
        "n": "states: q0, q1, q2, q3\nstart: q0\naccept: q1, q3\nq0 a -> q2\nq0 a -> q3\n"
        "q1 a,b -> q0\nq2 a -> q1\nq2 a,b -> q2\nq3 a -> q1\nq3 b -> q2\nq3 b -> q3\nq2 ε -> q3",
        "s": ["baaa", "aaa", "baa", "aaaab"],
        "u": "bbaa",
        "v": "bbaabb",
        "x": 7,
    }
    many = json.dumps([draw(family, number) for number in (*range(1, 21), 1001)])
    assert hashlib.sha256(many.encode()).hexdigest()[:16] == "443dcbe4b6074614"


def test_a_number_is_the_one_with_the_greatest_hash():
    expected = [
        max(range(2, 6), key=lambda k, number=number: hashlib.sha256(f'[{number}, 0, "p"]={k}'.encode()).digest())
        for number in range(1, 201)
    ]
    assert drawn(200, type="number", min=2, max=5) == expected
    assert min(Counter(expected).values()) > 35


def test_changing_the_parameters_moves_as_few_values_as_it_can():
    narrow, wide = drawn(type="number", min=2, max=5), drawn(type="number", min=2, max=6)
    assert 6 in wide and all(after in (before, 6) for before, after in zip(narrow, wide, strict=True))
    assert drawn(type="choice", options=["x", "y", "z"]) == drawn(type="choice", options=["z", "x", "y"])
    more = problem({"a": EVERY_SORT["u"], "p": {"type": "number", "min": 2, "max": 5}})
    assert [draw(more, number)["p"] for number in range(1, 31)] == narrow


def test_where_holds_of_every_variant_or_the_problem_is_refused():
    numbers = {"k": EVERY_SORT["k"], "r": EVERY_SORT["k"]}
    values = [draw(problem(numbers, where="r < k"), number) for number in range(1, 61)]
    assert {(each["r"], each["k"]) for each in values} == {(r, k) for k in range(2, 6) for r in range(2, k)}
    with pytest.raises(grader.ProblemError, match="where: No values"):
        draw(problem(numbers, where="r > k + 3"), 1)


@pytest.mark.parametrize("redundant", [0, 2])
def test_minimising_a_dfa_removes_just_its_redundant_states(redundant):
    for text in drawn(type="dfa", min=5, max=5, redundant=redundant):
        machine = peer(text)
        assert len(DFA.from_nfa(machine, minify=False).states) == len(machine.states) == 5
        assert len(minimal(machine).states) == 5 - redundant


def test_an_nfa_has_a_choice_and_needs_three_states_as_a_dfa():
    for text in drawn(type="nfa", min=4, max=4, epsilon=1):
        machine = peer(text)
        rows = machine.transitions.values()
        assert text.count("ε") == 1 and any(len(targets) > 1 for row in rows for targets in row.values())
        assert 4 < len(DFA.from_nfa(machine, minify=False).to_complete().states) <= 8
        assert len(minimal(machine).states) >= 3


def test_an_expression_has_each_operator_and_needs_three_states():
    for text in drawn(type="regex", min=5, max=5):
        assert text.count("a") + text.count("b") == 5 and "*" in text and "|" in text
        assert len(minimal(NFA.from_regex(text, input_symbols={"a", "b"})).states) >= 3


@pytest.mark.parametrize("form", ["plain", "cnf", "ll1", "messy"])
def test_a_grammar_has_its_form_and_some_of_the_short_words(form):
    for text in drawn(8, type="cfg", min=3, max=3, form=form):
        thing = grader.read(text, "cfg", alphabet="ab")
        grammar, words = thing.reading.value, ("".join(w) for n in range(6) for w in product("ab", repeat=n))
        assert 4 <= sum(thing.run(word).outcome == "accept" for word in words) <= 31
        assert len(grammar.variables) == 3 and bool(properties.useless_variables(grammar)) == (form == "messy")
        assert ("ε" in text) == (form in ("ll1", "messy"))
        assert form != "cnf" or properties.not_cnf(grammar, strict=False) is None
        assert form != "ll1" or properties.ll1_conflict(grammar) is None


@pytest.mark.parametrize("alphabet", [["S", "A"], ["id", "+"], ["#", ","], ["(", ")"], ["*", "|"]])
@pytest.mark.parametrize("model", ["dfa", "nfa", "regex", "cfg"])
def test_what_is_drawn_reads_back_over_any_alphabet(model, alphabet):
    inside = {"type": "word", "min": 3, "max": 6, "inside": "{{m}}"}
    values = draw(problem({"m": {"type": model, "min": 3, "max": 3}, "u": inside}, alphabet), 1)
    thing = grader.read(values["m"], model, alphabet=alphabet)
    assert thing.run(values["u"]).outcome == "accept"
    assert model != "cfg" or not set(map(Variable, alphabet)) & set(thing.reading.value.variables)


def test_words_differ_and_lie_on_the_side_that_is_asked_for():
    def is_balanced(word):
        return word == "a" * (len(word) // 2) + "b" * (len(word) // 2)

    language = "{ a^n b^n }"
    assert set(drawn(type="word", min=3, max=8, inside=language)) == {"aabb", "aaabbb", "aaaabbbb"}
    assert not any(map(is_balanced, drawn(type="word", min=3, max=8, outside=language)))
    for words in drawn(type="words", min=2, max=8, around=language):
        assert len(set(words)) == 6 and 2 <= sum(map(is_balanced, words)) <= 4
    assert all(set(word) == {"a", "c"} for word in drawn(alphabet="abc", type="word", min=2, max=3, symbols=["a", "c"]))
    with pytest.raises(grader.ProblemError, match="p: No values"):
        drawn(1, type="word", min=3, max=3, inside=language)
