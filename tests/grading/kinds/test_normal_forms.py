import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import grader
from grader.grading.exercise import exercise_of
from grader.grading.grade import grade
from grader.grading.verify import load_verified
from grader.theory.budget import Budget
from grader.theory.contextfree import normal, properties
from grader.theory.words import words_up_to
from tests.grading.kinds.grammars import on_grammars, ruled_grammars, useful_grammars
from tests.grading.kinds.harness import fields_of, kind_test, mistake, posed, refused, text_of
from tests.grading.kinds.languages import peer_grammar
from tests.strategies import AB, pdas

PARTS = ("epsilon", "unit", "useless")
FORMS = {
    "clean": (
        lambda grammar, budget: normal.cleaned(grammar, PARTS, budget),
        lambda g: properties.epsilon_rule(g, strict=True) or properties.unit_rule(g) or properties.useless_variables(g),
    ),
    "chomsky": (normal.chomsky_form, lambda g: properties.not_cnf(g, strict=True)),
    "greibach": (normal.greibach_form, lambda g: properties.not_gnf(g, strict=True)),
    "recursion": (normal.without_left_recursion, properties.left_recursion),
    "factored": (normal.left_factored, lambda g: len(g.rules) - len({(r.left, r.right[:1]) for r in g.rules})),
}


def lightly(problems):
    """Less effort compares fewer lengths, and the grammars here differ on short words if at all."""
    return problems.map(lambda fields: fields | {"effort": 0.1})


def short_words(grammar):
    return set(filter(peer_grammar(grammar).contains, words_up_to(AB, 4)))


def keys(problem, text):
    result = grade(problem, text, explain=False)
    assert all(message.text("es") for message in result.messages)
    return result.verdict, [message.key for message in result.messages if message.code.startswith("require-")]


@settings(max_examples=40)
@given(useful_grammars())
def test_each_transformation_reaches_its_form_and_pyformlang_finds_the_same_words(grammar):
    words = short_words(grammar)
    for name, (transform, breach) in FORMS.items():
        result = transform(grammar, Budget(10**8))
        assert not breach(result), name
        assert len(result.rules) > 60 or short_words(result) == words, name


def agrees_on_the_variables(problem, task):
    peer = peer_grammar(exercise_of(problem).readings["grammar"].value)

    def names(symbols):
        return {symbol.value for symbol in symbols} - set(AB)

    useful = {rule.head for rule in peer.remove_useless_symbols().productions}
    assert {field.name: field.expected.example for field in task.fields} == {
        "nullable": names(peer.get_nullable_symbols()),
        "productive": names(peer.get_generating_symbols()),
        "reachable": names(peer.get_reachable_symbols()),
        "useless": names(peer.variables - useful),
    }


test_variable_sets_holds = kind_test(
    on_grammars("variable-sets", ruled_grammars(), sets=st.just(["nullable", "productive", "reachable", "useless"])),
    also=agrees_on_the_variables,
)


def test_a_wrong_set_of_variables_is_explained_and_a_terminal_is_no_variable():
    problem = posed("variable-sets", grammar="S -> AB | a\nA -> ε | a\nB -> bB", sets=["useless", "nullable"])
    assert grade(problem, "Anulables: A\nuseless: BA").verdict == "correct"
    assert mistake(problem, "nullable: A, S\nuseless: A B") == ({"field": "nullable"}, "wrong-variables.not-nullable")
    assert mistake(problem, "nullable: A\nuseless: B") == ({"field": "useless"}, "wrong-variables.more-useless")
    assert grade(problem, "nullable: a\nuseless: A B").messages[0].key == "bad-cell.variable"


def with_rules(*rights):
    """So that there is something to rewrite. `S` stands for the start."""

    def added(grammar):
        start = grammar.start
        more = (((start,), tuple(start if item == "S" else item for item in right)) for right in rights)
        return type(grammar)(start, tuple(dict.fromkeys((*grammar.rules, *map(grammar.rules[0]._make, more)))))

    return useful_grammars().map(added)


removals = st.lists(st.sampled_from(PARTS), min_size=1, unique=True).filter(lambda parts: parts != ["useless"])
test_clean_grammar_holds = kind_test(
    lightly(on_grammars("clean-grammar", with_rules("", "S"), remove=removals)), examples=6
)
test_chomsky_form_holds = kind_test(lightly(on_grammars("chomsky-form")), examples=6)
test_greibach_form_holds = kind_test(lightly(on_grammars("greibach-form")), examples=4)
test_left_recursion_holds = kind_test(lightly(on_grammars("left-recursion", with_rules("Sa"))), examples=6)
test_left_factoring_holds = kind_test(lightly(on_grammars("left-factoring", with_rules("ab", "aS"))), examples=6)


def is_as_pyformlang_converts_it(problem, task):
    peer = peer_grammar(exercise_of(problem).readings["grammar"].value).to_pda().to_cfg()
    worked = grader.read(task.worked, "pda", problem.dialect, problem.conventions, alphabet=AB)
    assert all((worked.run(word).outcome == "accept") == peer.contains(word) for word in words_up_to(AB, 3))


ways_to_accept = st.sampled_from(
    [{"dialect": "hopcroft"}, {"dialect": "navarro"}, {"conventions": {"pda_accept": "empty"}}, {}]
)
test_grammar_to_pda_holds = kind_test(
    lightly(st.builds(dict.__or__, on_grammars("grammar-to-pda"), ways_to_accept)),
    also=is_as_pyformlang_converts_it,
    examples=6,
)
accepting_pdas = pdas().map(
    lambda pda: type(pda)(pda.states, pda.start, frozenset(pda.states[-1:]), pda.transitions, ("Z",))
)
test_pda_to_grammar_holds = kind_test(
    lightly(accepting_pdas.map(lambda pda: fields_of("pda-to-grammar", pda=text_of("pda", pda)))), examples=6
)


def test_the_textbooks_results_are_computed():
    def solution(kind, grammar):
        return exercise_of(posed(kind, grammar=grammar)).solution()

    assert solution("left-recursion", "S -> Sa | b") == "S -> b S'\nS' -> a S' | ε"
    assert solution("left-factoring", "S -> aab | aaa | b") == "S -> a a S' | b\nS' -> b | a"
    assert solution("clean-grammar", "S -> aA | B\nA -> b | ε\nB -> bB") == "S -> aA | a\nA -> b"


def test_only_what_is_asked_for_must_go():
    problem = posed("clean-grammar", grammar="S -> A | aB\nA -> a | ε\nB -> bB", remove="useless")
    assert keys(problem, "S -> A\nA -> a | ε") == ("correct", [])
    assert keys(problem, "S -> A\nA -> a | ε\nB -> b") == ("incorrect", ["require-useful"])


def test_a_course_may_leave_the_empty_word_out_of_normal_forms():
    fields, answer = fields_of("chomsky-form", grammar="S -> aS | ε"), "S -> AS | a\nA -> a"
    assert keys(load_verified(fields), answer) == ("incorrect", [])
    lenient = load_verified(fields | {"conventions": {"normal_forms": "without-epsilon"}})
    assert keys(lenient, answer) == ("correct", [])
    assert "left out of the comparison" in exercise_of(lenient).form()["prompt"]


def test_a_shared_beginning_cannot_be_hidden_behind_a_variable():
    problem = posed("left-factoring", grammar="S -> aa | ab")
    assert keys(problem, "S -> aX\nX -> b | a") == ("correct", [])
    assert keys(problem, "S -> aa | ab") == ("incorrect", ["require-factored.shared"])
    assert keys(problem, "S -> aa | X\nX -> ab") == ("incorrect", ["require-factored.hidden"])
    hidden_already = posed("left-factoring", grammar="S -> aa | ab | A\nA -> a")
    assert keys(hidden_already, "S -> aX | A\nX -> a | b\nA -> a") == ("correct", [])


@pytest.mark.parametrize("kind", ["clean-grammar", "chomsky-form", "greibach-form", "left-recursion", "left-factoring"])
def test_a_grammar_with_nothing_to_do_or_no_words_is_refused(kind):
    assert refused(kind, grammar="S -> a | b") == ("given.grammar", "problem-given.in-form")
    assert refused(kind, grammar="S -> Sa | Sb") == ("given.grammar", "problem-given.no-words")
