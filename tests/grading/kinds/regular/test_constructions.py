import pytest
from automata.fa.dfa import DFA
from automata.fa.nfa import NFA
from hypothesis import strategies as st

import grader
from grader.grading.exercise import exercise_of
from grader.grading.grade import grade
from grader.grading.verify import load_verified
from grader.models.read import read
from grader.notation.parsed import Context
from grader.notation.regex.writer import write_regex
from grader.theory.grammar import Grammar, Rule, Variable
from grader.theory.regular.simulate import run_automaton, run_regex
from grader.theory.words import words_up_to
from grader.workbench import instructions
from tests.grading.kinds.harness import fields_of, kind_test, posed, refused, text_of
from tests.grading.kinds.languages import peer_has
from tests.grading.kinds.regular.machines import (
    complete_dfas,
    from_peer,
    given_value,
    on,
    passes,
    peer_dfa,
    peer_nfa,
    silent_nfas,
)
from tests.strategies import AB, distinct, mealy_machines, moore_machines, nfas, regexes, words

SHORT = list(words_up_to(AB, 4))
FORMS = st.sampled_from([{}, {"require": ["no-epsilon"]}, {"answer": ["dfa"]}])


def worked(task):
    return grader.read(task.worked, alphabet=AB)


def accepts_what(has, task):
    machine = worked(task)
    assert [machine.run(word).outcome == "accept" for word in SHORT] == [has(word) for word in SHORT]


test_regex_to_nfa_holds = kind_test(
    st.builds(
        lambda regex, form: fields_of("regex-to-nfa", regex=write_regex(regex, AB)) | form, regexes(leaves=4), FORMS
    ),
    also=lambda problem, task: accepts_what(
        lambda w: run_regex(given_value(problem, "regex"), w).outcome == "accept", task
    ),
    examples=12,
)


def test_the_automaton_of_automata_lib_passes_for_an_expression():
    passes(posed("regex-to-nfa", regex="(a|bb)*a?"), from_peer(DFA.from_nfa(NFA.from_regex("(a|bb)*a?"))))


@st.composite
def linear_grammars(draw):
    variables = [Variable(name) for name in "SA"]
    order = draw(st.sampled_from([1, -1]))
    body = st.tuples(words(most=2), words(variables, 1)).map(lambda parts: (parts[0] + parts[1])[::order])
    return Grammar(variables[0], tuple(Rule((head,), one) for head in variables for one in draw(distinct(body, 3, 1))))


test_grammar_to_automaton_holds = kind_test(
    on("grammar-to-automaton", linear_grammars(), "cfg", "grammar"),
    also=lambda problem, task: accepts_what(peer_has(given_value(problem, "grammar")), task),
    examples=12,
)
test_automaton_to_grammar_holds = kind_test(
    st.builds(
        lambda fields, rules: fields | {"conventions": {"linear_rules": rules}},
        on("automaton-to-grammar", nfas(most=3), side=st.sampled_from(["left", "right"])),
        st.sampled_from(["word", "symbol"]),
    ),
    also=lambda problem, task: accepts_what(peer_has(given_value(problem)), task),
    examples=12,
)


def test_a_grammar_must_be_linear_on_the_side_asked_for():
    problem = posed("automaton-to-grammar", automaton="start: p\naccept: p\np a -> p", side="left")
    assert grade(problem, "S -> aS | ε").messages[0].code == "require-left-linear"
    assert refused("grammar-to-automaton", grammar="S -> aA | ε\nA -> Sb")[1] == "problem-given.not-regular-grammar"


PEERS = {
    "union": lambda one, other: peer_dfa(one) | peer_dfa(other),
    "intersection": lambda one, other: peer_dfa(one) & peer_dfa(other),
    "difference": lambda one, other: peer_dfa(one) - peer_dfa(other),
    "concatenation": lambda one, other: DFA.from_nfa(peer_nfa(one).concatenate(peer_nfa(other))),
    "complement": lambda one: ~peer_dfa(one),
    "reversal": lambda one: DFA.from_nfa(peer_nfa(one).reverse()),
    "star": lambda one: DFA.from_nfa(peer_nfa(one).kleene_star()),
}


@pytest.mark.parametrize("operation", PEERS)
def test_an_operation_holds_and_agrees_with_automata_lib(operation):
    def agrees(problem, task):
        passes(problem, from_peer(PEERS[operation](*(one.value for one in exercise_of(problem).readings.values()))))

    second = {"second": complete_dfas(3).map(lambda dfa: text_of("dfa", dfa))}
    others = second if PEERS[operation].__code__.co_argcount == 2 else {}
    problems = on("automaton-operation", silent_nfas(), name="first", operation=st.just(operation), **others)
    kind_test(problems, also=agrees, examples=5)()


def is_the_image_or_preimage_by_brute_force(problem, task):
    images, automaton = problem.given["homomorphism"], given_value(problem, "first")

    def image(word):
        return tuple("".join(images[symbol] for symbol in word))

    if problem.given["operation"] == "preimage":
        accepts_what(lambda word: run_automaton(automaton, image(word)).outcome == "accept", task)
    else:  # With two states, one erased symbol is enough before each other one, and one at the end.
        found = {image(w) for w in words_up_to(AB, 9) if run_automaton(automaton, w).outcome == "accept"}
        accepts_what(found.__contains__, task)


test_homomorphisms_hold = kind_test(
    on(
        "automaton-operation",
        complete_dfas(2),
        "dfa",
        "first",
        operation=st.sampled_from(["image", "preimage"]),
        homomorphism=st.fixed_dictionaries({symbol: words(most=2).map("".join) for symbol in AB}),
    ),
    also=is_the_image_or_preimage_by_brute_force,
    examples=12,
)


def test_an_operation_takes_just_what_it_needs():
    kind, first = "automaton-operation", "start: p\naccept: q\np a,b -> q"
    assert refused(kind, operation="union", first=first) == ("given.second", "problem-missing")
    assert refused(kind, operation="star", first=first, second=first) == ("given.second", "problem-given.unused")
    assert refused(kind, operation="image", first=first, homomorphism={"a": "b"})[1] == "problem-given.no-image"


test_minimal_dfa_holds = kind_test(
    on("minimal-dfa", silent_nfas(), name="language"),
    also=lambda problem, task: passes(problem, from_peer(peer_dfa(given_value(problem, "language")).minify())),
    examples=10,
)


@pytest.mark.parametrize(("sink", "verdicts"), [("either", "cc"), ("yes", "ic"), ("no", "ci")])
def test_the_dead_state_of_a_minimal_dfa_follows_the_convention(sink, verdicts):
    problem = load_verified(fields_of("minimal-dfa", language="a*") | {"conventions": {"count_sink": sink}})
    bare = "start: p\naccept: p\np a -> p"
    answers = (bare, bare + "\np b -> d\nd a,b -> d")
    assert "".join(grade(problem, answer).verdict[0] for answer in answers) == verdicts


def writes_the_same(problem, task):
    """Symbol by symbol, by the definitions."""

    def written(machine, word):
        state, output = machine.start, ()
        for symbol in word:
            if not (edge := next((e for e in machine.transitions if e[:2] == (state, symbol)), None)):
                return None
            state = edge.target
            output += edge.output if hasattr(edge, "output") else machine.outputs[machine.states.index(state)]
        return output

    ours, theirs = given_value(problem, "machine"), read(task.worked, problem.answer, Context(AB)).value
    assert [written(ours, word) for word in SHORT] == [written(theirs, word) for word in SHORT]


def complete(machine):
    return len(machine.transitions) == 2 * len(machine.states)


test_mealy_to_moore_holds = kind_test(
    on("mealy-to-moore", mealy_machines().filter(complete), "mealy", "machine"), also=writes_the_same, examples=8
)
test_moore_to_mealy_holds = kind_test(
    on("moore-to-mealy", moore_machines().filter(complete), "moore", "machine"), also=writes_the_same, examples=8
)


@pytest.mark.parametrize("convention", ["sequence", "last"])
@pytest.mark.parametrize("first", ["ε", "0", "1"])
def test_the_first_output_of_a_moore_machine_is_free(convention, first):
    fields = fields_of("mealy-to-moore", machine="start: p\np a -> p / 0\np b -> p / 1")
    edges = "\n".join(f"{state} a -> x\n{state} b -> y" for state in "sxy")
    problem = load_verified(fields | {"conventions": {"moore_output": convention}})
    passes(problem, f"start: s\ns / {first}\nx / 0\ny / 1\n{edges}")
    assert [said.key for said in instructions.conventions(problem)] == ["problem-page.moore_output.skip-first"]


def test_the_page_states_the_conventions_that_a_kind_implies():
    def stated(problem):
        return {said.key.split(".")[1] for said in instructions.conventions(problem)}

    assert "count_sink" in stated(posed("minimal-dfa", language="a*"))
    assert "linear_rules" in stated(posed("automaton-to-grammar", automaton="start: p\naccept: p\np a -> p"))
