"""Whole gradings of random answers, from their text, against running both sides on every short word."""

from dataclasses import replace

from hypothesis import given, settings
from hypothesis import strategies as st

from grader.grading.grade import grade
from grader.models.effort import Effort
from grader.models.lookup import semantics_of
from grader.models.write import write
from grader.notation.parsed import Context
from grader.notation.questions import OwnText
from grader.theory.budget import Budget
from grader.theory.words import words_up_to
from tests import strategies
from tests.problems import problem
from tests.strategies import AB

DEPTH = 5
STEPS = 2_000


def tagged(model, values):
    return values.map(lambda value: (model, value))


REGULAR = tagged("dfa", strategies.dfas()) | tagged("nfa", strategies.nfas()) | tagged("regex", strategies.regexes())
CONTEXT_FREE = tagged("cfg", strategies.grammars()) | tagged(
    "pda", strategies.pdas().map(lambda pda: replace(pda, accept="final"))
)
MACHINES = tagged("tm", strategies.turing_machines() | strategies.turing_machines(tapes=2))
TRANSDUCERS = tagged("mealy", strategies.mealy_machines()) | tagged(
    "moore", strategies.moore_machines().map(lambda machine: replace(machine, output="sequence"))
)


def graded(answer, reference, **fields):
    texts = [write(model, value, Context(AB)) for model, value in (answer, reference)]
    asked = problem(answer[0], reference[0], texts[1], effort=0.1, partial=True, **fields)
    return grade(asked, OwnText(texts[0]))  # A random machine has dead parts, which a student is asked about.


def runs(value):
    semantics = semantics_of(value, AB, Effort())
    return {"".join(word): semantics.confirm(word, STEPS, Budget(200_000)) for word in words_up_to(AB, DEPTH)}


def check_language(answer, reference, **fields):
    result, ours, theirs = graded(answer, reference, **fields), runs(answer[1]), runs(reference[1])
    wrong = [word for word in ours if (ours[word].outcome == "accept") != (theirs[word].outcome == "accept")]
    if wrong:
        assert (result.verdict, result.counterexamples[0].word) == ("incorrect", wrong[0])
        assert result.counterexamples[0].expected == ("accept" if theirs[wrong[0]].outcome == "accept" else "reject")
        assert 0 <= result.score <= 0.9
    else:
        assert result.verdict == "correct" or len(result.counterexamples[0].word) > DEPTH
    assert all(message["text"] for lang in ("en", "es") for message in replace(result, lang=lang).to_dict()["messages"])
    return result


@given(REGULAR, REGULAR)
@settings(max_examples=60)
def test_regular_against_regular_is_always_proved(answer, reference):
    assert check_language(answer, reference).certainty == "proved"


@given(CONTEXT_FREE, REGULAR | CONTEXT_FREE)
@settings(max_examples=50)
def test_grammars_and_pdas(answer, reference):
    check_language(answer, reference)


@given(MACHINES, REGULAR | CONTEXT_FREE)
@settings(max_examples=25)
def test_turing_machines(answer, reference):
    check_language(answer, reference, limits={"steps": STEPS, "length": DEPTH})


@given(st.one_of(REGULAR, CONTEXT_FREE, MACHINES))
@settings(max_examples=25)
def test_every_answer_is_right_against_itself(value):
    verdict = graded(value, value).verdict
    if verdict == "undecided":  # nothing proves that a machine which shows no member has none
        assert value[0] == "tm" and all(run.outcome != "accept" for run in runs(value[1]).values())
    else:
        assert verdict == "correct"


@given(TRANSDUCERS, TRANSDUCERS)
@settings(max_examples=40)
def test_transducers(answer, reference):
    result, ours, theirs = graded(answer, reference, kind="function"), runs(answer[1]), runs(reference[1])
    wrong = [word for word, run in theirs.items() if run.output is not None and ours[word].output != run.output]
    assert result.certainty == "proved"
    assert [found.word for found in result.counterexamples if len(found.word) <= DEPTH] == wrong[:1]
