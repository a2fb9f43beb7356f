import pytest
from automata.fa.dfa import DFA
from automata.fa.nfa import NFA
from hypothesis import given
from hypothesis import strategies as st

from grader.theory.budget import Budget
from grader.theory.difference import Difference
from grader.theory.regular import regex as rx
from grader.theory.regular.construct import from_regex
from grader.theory.regular.prepared import Prepared
from grader.theory.regular.product import compare
from grader.theory.words import shortlex
from tests.strategies import AB, dfas, nfas, regexes
from tests.theory.regular.naive import A, automaton, from_the_end, members, plenty

automata = st.one_of(dfas(), nfas(), regexes().map(lambda regex: from_regex(regex, AB)))


def prepared(regex, alphabet=AB):
    return Prepared(from_regex(regex, alphabet), alphabet)


def peer(machine):
    """The same language as a DFA of automata-lib, whose edges read at most one symbol."""
    table = {state: {} for state in machine.states}
    for index, (source, read, target) in enumerate(machine.transitions):
        path = [source, *(f"{index}.{step}" for step in range(1, len(read))), target]
        for here, symbol, there in zip(path, read or [""], path[1:], strict=False):
            table.setdefault(here, {}).setdefault(symbol, set()).add(there)
    parts = {"initial_state": machine.start, "final_states": set(machine.accepting)}
    return DFA.from_nfa(NFA(states=set(table), input_symbols=set(AB), transitions=table, **parts))


@given(automata, automata, st.permutations(AB).map(tuple))
def test_it_finds_the_first_word_of_each_difference(answer, reference, order):
    found = compare(Prepared(answer, order), Prepared(reference, order), plenty())
    ours, theirs = members(answer, 6), members(reference, 6)
    for word, difference in ((found.missing, theirs - ours), (found.extra, ours - theirs)):
        assert (word if word is None or len(word) <= 6 else None) == min(difference, key=shortlex(order), default=None)
    assert found.checked_length is None


@given(automata, automata)
def test_it_agrees_with_automata_lib(answer, reference):
    found = compare(Prepared(answer, AB), Prepared(reference, AB), plenty())
    ours, theirs = peer(answer), peer(reference)
    for word, difference in ((found.missing, theirs - ours), (found.extra, ours - theirs)):
        first = None if difference.isempty() else next(difference.words_of_length(difference.minimum_word_length()))
        assert (word if word is None else "".join(word)) == first


@given(automata, automata, st.integers(0, 30))
def test_out_of_budget_it_has_compared_every_word_up_to_the_length_it_states(answer, reference, limit):
    sides = Prepared(answer, AB), Prepared(reference, AB)
    short, whole = compare(*sides, Budget(limit)), compare(*sides, plenty())
    for word, truth in ((short.missing, whole.missing), (short.extra, whole.extra)):
        assert word == truth or (word is None and len(truth) > short.checked_length)


@given(automata, automata)
def test_first_only_gives_the_earlier_of_the_two_words(answer, reference):
    sides = Prepared(answer, AB), Prepared(reference, AB)
    one, both = compare(*sides, plenty(), first_only=True), compare(*sides, plenty())
    first = min((word for word in (both.missing, both.extra) if word is not None), key=shortlex(AB), default=None)
    assert (one.missing, one.extra) == tuple(word if word == first else None for word in (both.missing, both.extra))
    assert one.checked_length == (None if first is None else len(first) - 1)


@given(automata, automata, automata)
def test_a_reference_that_has_met_other_answers_charges_the_same(answer, other, reference):
    cold, warm, used = plenty(), plenty(), Prepared(reference, AB)
    compare(Prepared(other, AB), used, plenty())
    assert compare(Prepared(answer, AB), used, warm) == compare(Prepared(answer, AB), Prepared(reference, AB), cold)
    assert warm.spent == cold.spent


def test_an_exponential_search_stops_at_its_budget():
    budget = Budget(20_000)
    found = compare(prepared(from_the_end(40)), prepared(from_the_end(41)), budget)
    assert not found.found
    assert 10 <= found.checked_length <= 12  # a length doubles the pairs, and each costs about 10
    assert -10 < budget.left < 0


def test_a_difference_thousands_of_symbols_deep_is_found():
    found = compare(prepared(rx.Power(A, 3000)), prepared(rx.Power(A, 3001)), plenty())
    assert found == Difference(missing=("a",) * 3001, extra=("a",) * 3000)


def test_edges_that_read_a_foreign_symbol_are_never_taken():
    answer = automaton("q", "p a q, p c q, p ac q")
    assert compare(Prepared(answer, AB), prepared(A), plenty()) == Difference()


def test_two_alphabets_are_refused():
    with pytest.raises(ValueError, match="different alphabets"):
        compare(prepared(A), prepared(A, ("b", "a")), plenty())
