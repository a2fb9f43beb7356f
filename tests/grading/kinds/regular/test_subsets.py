"""ε-closures, ε-removal, and the subset and product constructions."""

import pytest
from automata.fa.dfa import DFA
from hypothesis import strategies as st

from grader.grading.grade import grade
from grader.theory.regular.automaton import Automaton, Edge
from tests.grading.kinds.harness import another, kind_test, mistake, posed, refused, text_of
from tests.grading.kinds.languages import peer_automaton
from tests.grading.kinds.regular.machines import (
    complete_dfas,
    given_value,
    invalid,
    on,
    passes,
    peer_dfa,
    peer_nfa,
    silent_nfas,
)
from tests.strategies import AB

CHAIN = "start: p\naccept: r\np ε -> q\np a -> p\nq b -> r\nr ε -> s\ns a -> r"


def braced(states):
    return "{" + ", ".join(map(str, states)) + "}"


def closures_agree_with_pyformlang(problem, task):
    peer = peer_automaton(given_value(problem))
    passes(problem, "\n".join(f"{state} {braced(peer.eclose(state))}" for state in task.rows))


test_epsilon_closure_holds = kind_test(on("epsilon-closure", silent_nfas()), also=closures_agree_with_pyformlang)


@pytest.mark.parametrize(("said", "why"), [("q", "itself"), ("p q r", "not-silent"), ("p", "not-closed")])
def test_a_wrong_closure_is_explained(said, why):
    problem = posed("epsilon-closure", automaton=CHAIN)
    place = {"row": "p", "column": "closure"}
    assert mistake(problem, f"p | {said}\nq | q\nr | r s\ns | s") == (place, f"wrong-states.{why}")


def wrong_by_every_convention(task, place, value, rng):
    """A value that the cell's judge refuses in each of the tables: one that a rival takes is no corruption."""
    head = task.head.cell.read(place["row"])
    index = [column.name for column in task.columns].index(place["column"])
    wrong = another(task.columns[index].cell, value, rng)
    judged = [(table.rows.get(head) or table.spare(head))[index] for table in (task, *task.alternatives)]
    return wrong if all(one.judge(wrong, None) for one in judged) else None


def every_convention_keeps_the_language(problem, task):
    automaton = given_value(problem)
    for table in (task, *task.alternatives):
        passes(problem, table.solution())
        edges = tuple(
            Edge(state, (symbol,), target)
            for state, row in table.rows.items()
            for symbol, cell in zip(AB, row, strict=False)
            for target in cell.example
        )
        accepting = frozenset(state for state, row in table.rows.items() if row[-1].example)
        assert peer_dfa(Automaton(automaton.states, automaton.start, accepting, edges)) == peer_dfa(automaton)


def pyformlang_removes_them_alike(problem, task):
    every_convention_keeps_the_language(problem, task)
    peer = peer_automaton(given_value(problem)).remove_epsilon_transitions()
    rows = ([f"{'*' * peer.is_final_state(q)}{q}", *(braced(peer(q, symbol)) for symbol in AB)] for q in task.rows)
    passes(problem, "\n".join(map(" | ".join, rows)))


test_epsilon_removal_holds = kind_test(
    on("epsilon-removal", silent_nfas()), spoil=wrong_by_every_convention, also=pyformlang_removes_them_alike
)


def test_epsilon_edges_may_be_followed_on_either_side_but_not_now_and_then():
    problem = posed("epsilon-removal", automaton=CHAIN)
    passes(problem, "p {p,q} {r,s}\nq - {r,s}\n*r {r,s} -\ns {r,s} -")
    passes(problem, "p {p} {r}\nq - {r}\n*r {r} -\ns {r} -")
    passes(problem, "p {p,q} {r,s}\nq - {r,s}\n*r - -\ns {r,s} -")
    mixed = "p {p} {r}\nq - {r,s}\n*r {r} -\ns {r} -"
    assert mistake(problem, mixed) == ({"row": "q", "column": "b"}, "wrong-states.other-convention")
    forgetful = "p {p} -\nq - {r}\n*r {r} -\ns {r} -"
    assert mistake(problem, forgetful) == ({"row": "p", "column": "b"}, "wrong-states.edge-after-epsilon")


def the_subsets_of_automata_lib_pass(problem, task):
    peer = DFA.from_nfa(peer_nfa(given_value(problem)), retain_names=True, minify=False)
    rows = (
        ["*" * (states in peer.final_states) + braced(states), *(braced(row.get(symbol, ())) for symbol in AB)]
        for states, row in peer.transitions.items()
    )
    passes(problem, "\n".join(map(" | ".join, rows)))
    for table in task.alternatives:
        names = {head: braced(sorted(head)) for head in (*table.rows, frozenset())}
        edges = (
            Edge(names[head], (symbol,), names[cell.example])
            for head, row in table.rows.items()
            for symbol, cell in zip(AB, row, strict=False)
        )
        accepting = frozenset(names[head] for head, row in table.rows.items() if row[-1].example)
        built = Automaton(tuple(names.values()), next(iter(names.values())), accepting, tuple(edges))
        assert peer_dfa(built) == peer_dfa(given_value(problem))
        passes(problem, table.solution())


test_subset_construction_holds = kind_test(
    on("subset-construction", silent_nfas()), spoil=wrong_by_every_convention, also=the_subsets_of_automata_lib_pass
)

SUBSETS = "{p,q} {p,q} {r,s}\n*{r,s} {r,s} ∅"


@pytest.mark.parametrize(
    "text",
    [
        SUBSETS,
        SUBSETS + "\n∅ ∅ ∅",
        SUBSETS + "\n{q} ∅ {r,s}",
        "→A = {p,q} | A | B\n*B = {s,r} | B | C\nC = {} | C | C",
        "{p} {p} {r}\n*{r} {r} ∅",
        "δ,b,a\n[pq],[rs],[pq]\n*[rs],-,[rs]",
    ],
)
def test_subsets_pass_in_each_books_way(text):
    passes(posed("subset-construction", automaton=CHAIN), text)


@pytest.mark.parametrize(
    ("text", "row", "column", "why"),
    [
        ("{p,q} {p,q} {r}\n*{r,s} {r,s} ∅", "{p, q}", "b", "not-closed"),
        ("{p,q} ∅ {r,s}\n*{r,s} {r,s} ∅", "{p, q}", "a", "edge"),
        ("{p,q} {p,q} {r,s}\n*{r,s} {r,s} {q}", "{r, s}", "b", "unreached"),
        ("*" + SUBSETS, "{p, q}", "accepting", "not-accepting"),
        (SUBSETS + "\n*∅ ∅ ∅", "∅", "accepting", "not-accepting"),
        ("{p,q} {p,q} {r,s}", None, None, "no-row"),
        ("*{r,s} {r,s} ∅", None, None, "no-start"),
    ],
)
def test_a_wrong_subset_is_explained(text, row, column, why):
    problem = posed("subset-construction", automaton=CHAIN)
    assert mistake(problem, text) == ({"row": row, "column": column}, f"wrong-states.{why}")


def test_rows_that_follow_rightly_from_a_slip_earn_credit():
    problem = posed("subset-construction", automaton="start: p\naccept: r\np a,b -> p\np b -> q\nq a -> r")
    slip = "p p pq\npq r pq"
    assert (grade(problem, slip).score, grade(problem, slip + "\n*r - -").score) == (0, 0.45)


def test_automata_that_do_not_suit_are_refused():
    assert refused("subset-construction", automaton="start: p\naccept: p\np ab -> p")[1] == "problem-given.word-edge"
    assert refused("epsilon-closure", automaton="start: p\naccept: p\np a -> p")[1] == "problem-given.no-epsilon-edge"
    far = "start: q0\naccept: q20\nq0 a,b -> q0\nq0 a -> q1\n" + "\n".join(
        f"q{n} a,b -> q{n + 1}" for n in range(1, 20)
    )
    assert refused("subset-construction", automaton=far) == ("given", "problem-given.many-cells")


def another_pair(task, place, value, rng):
    return not value if isinstance(value, bool) else (int(not value[0]), value[1])


def the_product_of_automata_lib_passes(problem, task):
    def exact(automaton):
        table = {q: {read[0]: b for a, read, b in automaton.transitions if a == q} for q in automaton.states}
        accepting = set(automaton.accepting)
        return DFA(
            states=set(table), input_symbols=set(AB), transitions=table, initial_state="q0", final_states=accepting
        )

    first, second = (exact(given_value(problem, name)) for name in ("first", "second"))
    peer = getattr(first, problem.given["operation"])(second, retain_names=True, minify=False)
    rows = (
        ["*" * (pair in peer.final_states) + ",".join(pair), *("".join(row[symbol]) for symbol in AB)]
        for pair, row in peer.transitions.items()
    )
    passes(problem, "\n".join(map(" | ".join, rows)))


test_product_construction_holds = kind_test(
    on(
        "product-construction",
        complete_dfas(3),
        "dfa",
        "first",
        second=complete_dfas(3).map(lambda dfa: text_of("dfa", dfa)),
        operation=st.sampled_from(["union", "intersection", "difference"]),
    ),
    spoil=another_pair,
    also=the_product_of_automata_lib_passes,
    examples=15,
)


def test_a_wrong_pair_is_explained():
    first, second = "start: e\naccept: e\ne a,b -> o\no a,b -> e", "start: p\naccept: q\np a,b -> q\nq a,b -> q"
    problem = posed("product-construction", operation="intersection", first=first, second=second)
    assert mistake(problem, "(e, p) (o, q) (o, p)") == ({"row": "(e, p)", "column": "b"}, "wrong-pair.second")
    assert mistake(problem, "*ep oq oq")[1] == "wrong-pair.intersection"
    assert invalid(problem, "e oq oq") == "bad-cell.state-pair"
