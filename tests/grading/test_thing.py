import pytest

import grader
from tests.problems import ANBN, ANBN_MACHINE, ANBN_PDA, INCREMENT


@pytest.mark.parametrize(
    ("text", "model"), [(ANBN, "cfg"), (ANBN_PDA, "pda"), (ANBN_MACHINE, "tm"), ("{ a^n b^n | n >= 0 }", "set")]
)
def test_the_model_is_told_from_the_text_and_words_can_be_run(text, model):
    thing = grader.read(text)
    assert thing.model == model
    assert [thing.run(word).outcome for word in ("", "ε", "aabb", "a a b b")] == ["accept"] * 4
    assert [thing.run(word).outcome for word in ("aab", "abz")] == ["reject"] * 2
    assert grader.read(thing.understood).understood == thing.understood


def test_a_machine_gives_its_output_its_steps_and_its_trace():
    run = grader.read(INCREMENT).run("1011", trace=True)
    assert (run.outcome, run.output, run.steps) == ("accept", "1100", 8)
    assert run.trace["steps"][-1]["states"] == ["done"]


def test_a_machine_that_spins_is_told_from_one_that_is_slow():
    assert grader.read("start: s\naccept: y\ns _ -> s _ R").run("").outcome == "loops"
    assert grader.read(ANBN_MACHINE).run("aaabbb", steps=5).outcome == "step-limit"


def test_a_dialect_and_conventions_change_the_reading():
    assert grader.read("a+b", dialect="hopcroft").run("b").outcome == "accept"
    assert grader.read("a+b", dialect="hopcroft", conventions={"plus": "closure"}).run("b").outcome == "reject"


def test_an_alphabet_splits_words_and_refuses_others():
    sums = grader.read("E -> E+id | id", alphabet=["id", "+"])
    assert sums.run("id+id").outcome == sums.run(["id"]).outcome == "accept"
    with pytest.raises(grader.NotationError):
        sums.run("x")


@pytest.mark.parametrize("arguments", [{"model": "lba"}, {"dialect": "x"}, {"conventions": {"plus": "x"}}])
def test_a_wrong_argument_is_a_notation_error(arguments):
    with pytest.raises(grader.NotationError, match="Use "):
        grader.read("a*", **arguments)
