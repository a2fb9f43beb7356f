from dataclasses import replace
from itertools import islice

from hypothesis import given, settings

from grader.theory.turing.edits import machine_edits
from tests.strategies import AB, turing_machines
from tests.theory.turing.examples import machine


@settings(max_examples=15)
@given(turing_machines())
def test_edits_are_all_different_and_keep_a_machine_deterministic(tm):
    results = [edit.result for edit in machine_edits(tm, AB)]
    assert len({tm, *results}) == len(results) + 1
    assert all(result.is_deterministic for result in results)


def test_each_kind_of_slip_is_undone_by_an_edit_that_names_its_state():
    right = machine("0 a 1 b R; 1 b yes b L")
    slips = ["1 b yes b R", "1 b 0 b L", "1 b yes a L", "1 a yes b L"]
    wrong = [right.transitions[:1] + machine(slip).transitions for slip in slips]
    wrong += [right.transitions[:1], right.transitions + machine("1 _ 0 a S").transitions]
    for rules in wrong:
        fixes = [edit for edit in machine_edits(replace(right, transitions=rules), AB) if edit.result == right]
        assert [(edit.part, edit.place) for edit in fixes] == [("edge", "1")]
    for slip, part in ((replace(right, accepting=frozenset()), "accepting"), (replace(right, start="1"), "start")):
        assert [edit.part for edit in machine_edits(slip, AB) if edit.result == right] == [part]


def test_the_edits_of_a_machine_with_many_tapes_come_lazily():
    tm = machine(f"0 {'a' * 20} yes {'b' * 20} {'R' * 20}")
    assert len(list(islice(machine_edits(tm, AB), 500))) == 500
