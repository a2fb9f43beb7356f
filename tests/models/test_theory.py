"""Each simulator and each exact method against the definition, on random machines."""

from collections import Counter
from dataclasses import replace
from itertools import islice
from random import Random

import pytest

from grader.theory.budget import Budget, OutOfBudget
from grader.theory.regular.dfa import Dfa
from grader.theory.regular.fst import fst_edits, run_fst
from grader.theory.regular.fst_outputs import as_fst, first_with_two_outputs, first_wrong_input
from grader.theory.regular.shepherdson import to_dfa
from grader.theory.regular.simulate import run_automaton, run_transducer
from grader.theory.regular.transducer import Mealy, MealyEdge, Moore, MooreEdge
from grader.theory.regular.two_way import run_two_way, trace_two_way
from grader.theory.turing.enumerator import list_words, run_enumerator, trace_enumerator
from grader.theory.turing.function_grammar import Deriver, checked_output, naive_outputs
from grader.theory.turing.stores_fast import StoreRunner
from grader.theory.turing.stores_naive import endless_run, run_stores, trace_stores
from grader.theory.words import words_up_to
from tests.models import drawn
from tests.models.drawn import AB, STATES

WORDS = list(words_up_to(AB, 4))
EVERY_WORD = Dfa(AB, ((0, 0),), frozenset({0}))
EVEN_LENGTH = Dfa(AB, ((1, 1), (0, 0)), frozenset({0}))


def plenty():
    return Budget(10**7)


def test_a_two_way_automaton_its_dfa_and_its_definition_agree():
    rng, outcomes = Random(1), Counter()
    for _ in range(250):
        machine = drawn.two_way(rng, states=(*STATES, "s"))
        automaton = to_dfa(machine, AB, plenty()).to_automaton()
        for word in WORDS:
            run, expected = run_two_way(machine, word, plenty()), drawn.two_way_accepts(machine, word)
            assert (run.outcome == "accept", run_automaton(automaton, word).outcome == "accept") == (expected,) * 2
            outcomes[run.outcome] += 1
        steps = trace_two_way(machine, word, plenty()).steps
        places = [(step.states, step.tapes[0].head) for step in steps]
        assert (steps[-1].number, places[-1] in places[:-1]) == (run.steps, run.outcome == "loops")
    assert min(outcomes[name] for name in ("accept", "reject", "loops")) > 100


def test_a_transducer_gives_the_outputs_of_its_paths():
    rng, counts = Random(2), Counter()
    for _ in range(150):
        machine = drawn.fst(rng)
        for word in WORDS[:15]:
            run, outputs = run_fst(machine, word, plenty()), drawn.fst_outputs(machine, word)
            assert (run.outcome == "accept", bool(run.conflicting_outputs)) == (bool(outputs), len(outputs) > 1)
            assert run.output == (min(outputs) if len(outputs) == 1 else None)
            counts[min(len(outputs), 2)] += 1
    assert min(counts[number] for number in range(3)) > 100


def test_the_first_wrong_input_of_a_transducer_is_that_of_trying_every_word():
    rng, lengths = Random(3), Counter()
    for _ in range(300):
        reference, domain = drawn.fst(rng, others=rng.choice(["x", "xy"])), rng.choice([EVERY_WORD, EVEN_LENGTH])
        words = [word for word in WORDS if domain is EVERY_WORD or len(word) % 2 == 0]
        expected = {word: run_fst(reference, word, plenty()) for word in words}
        doubled = first_with_two_outputs(reference, domain, plenty())
        assert next((word for word in words if expected[word].conflicting_outputs), None) == (
            doubled if doubled in words else None
        )
        if doubled is not None:
            assert run_fst(reference, doubled, plenty()).conflicting_outputs
            continue
        for edit in rng.sample(list(islice(fst_edits(reference, AB, ()), 120)), 4):
            found = first_wrong_input(edit.result, reference, domain, plenty())
            tried = words if found is None or found in words else [*words, found]
            outputs = ((w, run_fst(reference, w, plenty()).output, run_fst(edit.result, w, plenty())) for w in tried)
            assert found == next((w for w, output, got in outputs if output not in (None, got.output)), None)
            lengths[found and len(found)] += 1
    assert min(lengths[None], lengths[2], lengths[3] + lengths[4]) > 10


def test_mealy_and_moore_machines_keep_their_outputs_as_transducers():
    rng = Random(4)
    for convention in ("sequence", "skip-first", "last") * 10:
        edges = [(state, symbol, rng.choice(STATES)) for state in STATES for symbol in AB if rng.random() < 0.9]
        mealy = Mealy(STATES, "p", tuple(MealyEdge(*edge, drawn.word(rng, "xy")) for edge in edges))
        outputs = tuple(drawn.word(rng, "xy") for _ in STATES)
        moore = Moore(STATES, "q", tuple(MooreEdge(*edge) for edge in edges), outputs, convention)
        for machine in (mealy, moore):
            assert all(run_fst(as_fst(machine), w, plenty()) == run_transducer(machine, w) for w in WORDS[:15])


@pytest.mark.parametrize("count", [1, 2])
def test_both_simulators_of_stacks_and_queues_follow_the_definition(count):
    rng, outcomes = Random(count), Counter()
    for _ in range(250):
        machine = drawn.stores(rng, count, accept=rng.choice(["final", "final", "empty", "final-and-empty"]))
        runner = StoreRunner(machine)
        for word in WORDS[:7]:
            fast, plain = runner.run(word, 6, plenty()), run_stores(machine, word, 6, plenty())
            taken = drawn.stores_accept_at(machine, word, 6)
            assert [run.steps if run.outcome == "accept" else None for run in (fast, plain)] == [taken, taken]
            assert fast == plain or (plain.outcome == "loops" and fast.outcome in ("loops", "step-limit"))
            if plain.outcome in ("loops", "step-limit"):
                assert drawn.stores_accept_at(machine, word, 6) is None and endless_run(machine, word, 6, plenty())
            elif machine.clash is None:
                assert endless_run(machine, word, 6, plenty()) is None
            outcomes[plain.outcome] += 1
        if taken is not None:
            assert trace_stores(machine, word, 6, plenty()).steps[-1].number == taken
    assert min(outcomes[name] for name in ("accept", "reject", "loops", "step-limit")) > 5


def test_an_enumerator_lists_what_the_plain_turing_machine_prints():
    rng, printed, halted = Random(5), 0, 0
    for _ in range(150):
        machine = drawn.enumerator(rng)
        listing = list_words(machine, 20, plenty())
        for word in dict.fromkeys([*WORDS[:7], *list(listing.words)[-2:]]):
            run = run_enumerator(machine, word, 20, plenty())
            ending = ("reject" if listing.halted else "step-limit", listing.steps)
            assert (run.outcome, run.steps) == (("accept", listing.words[word]) if word in listing.words else ending)
        if word in listing.words:
            assert trace_enumerator(machine, word, 20, plenty()).steps[-1].printed[-1] == word
        printed, halted = printed + len(listing.words), halted + listing.halted
    assert printed > 300 and halted > 20


def test_a_grammar_computes_what_its_derivations_end_in():
    rng, counts = Random(6), Counter()
    for _ in range(200):
        grammar = drawn.function_grammar(rng)
        for word in WORDS[:7]:
            derived, outputs = Deriver(grammar).derive(word, plenty()), drawn.grammar_outputs(grammar, word)
            assert len(derived.derivations) == min(len(outputs), 2) and outputs >= derived.derivations.keys()
            assert naive_outputs(grammar, word, plenty()) == outputs and (derived.complete or len(outputs) > 1)
            for output, forms in derived.derivations.items():
                assert checked_output(grammar, word, forms, plenty()) == output
                assert checked_output(replace(grammar, rules=()), word, forms, plenty()) is None or len(forms) == 1
            counts[min(len(outputs), 2)] += 1
    assert min(counts[number] for number in range(3)) > 50


def test_the_dfa_of_a_two_way_automaton_is_given_up_when_the_budget_ends():
    with pytest.raises(OutOfBudget):
        to_dfa(drawn.two_way(Random(7)), AB, Budget(20))
