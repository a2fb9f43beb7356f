from hypothesis import given, settings
from hypothesis import strategies as st

import grader
from grader.grading.exercise import exercise_of
from grader.grading.grade import grade
from grader.theory.words import words_up_to
from tests.grading.kinds.harness import fields_of, kind_test, loaded, mistake, posed, refused, text_of
from tests.grading.kinds.languages import languages, peer_automaton, peer_has
from tests.strategies import AB, dfas, distinct, nfas, words

ANBN = "{ a^n b^n }"
few = settings(max_examples=15)
texts = languages().map(lambda pair: pair[1])
word_lists = distinct(words().map("".join), 6, least=1).map(list)


def with_a_word_of_the_other_field(task, place, value, rng):
    other = next(field for field in task.fields if field.name != place["field"])
    return value | {min(other.expected.example)}


test_word_examples_holds = kind_test(
    st.builds(fields_of, st.just("word-examples"), language=texts, inside=st.just(1), outside=st.integers(1, 3)),
    spoil=with_a_word_of_the_other_field,
)
test_membership_holds = kind_test(st.builds(fields_of, st.just("membership"), language=texts, words=word_lists))


@few
@given(languages(), word_lists)
def test_membership_agrees_with_pyformlang(language, listed):
    has = peer_has(language[0])
    answer = "\n".join(f"{word or 'ε'} {'yes' if has(list(word)) else 'no'}" for word in listed)
    assert grade(posed("membership", language=language[1], words=listed), answer).verdict == "correct"


@few
@given(languages())
def test_the_computed_examples_agree_with_pyformlang(language):
    problem = loaded(fields_of("word-examples", language=language[1], inside=1, outside=2))
    inside, outside = (field.expected.example for field in exercise_of(problem).task.fields)
    assert [peer_has(language[0])(list(word)) for word in (*inside, *outside)] == [True, False, False]


def test_any_examples_pass_and_each_fault_is_named():
    problem = posed("word-examples", language=ANBN, inside=2, outside=2, min_length=2)
    assert grade(problem, "in: a^5 b^5, aaabbb\nout: ba, (ab)^2").verdict == "correct"
    assert mistake(problem, "in: ab, ab\nout: ba, aa") == ({"field": "in"}, "wrong-words.few")
    assert mistake(problem, "in: ab, ε\nout: ba, aa") == ({"field": "in"}, "wrong-words.short")
    assert mistake(problem, "in: ab, aabb\nout: ba, ab") == ({"field": "out"}, "wrong-words.inside")


def test_random_words_in_both_fields_earn_nothing():
    problem = posed("word-examples", language=ANBN, inside=2, outside=2)
    assert grade(problem, "in: ba, bb\nout: ba, bb").score == 0
    assert grade(problem, "in: ab\nout: ba, bb").score == 0.45


def test_more_examples_than_exist_are_refused():
    assert refused("word-examples", language="a|b") == ("given.inside", "problem-given.few-words")


def test_a_word_that_a_machine_never_settles_is_refused():
    counter = "start: p\naccept: f\n" + "\n".join(
        ["p a -> p a R", "p b -> p b R", "p _ -> q _ L", "q b -> q a L", "q a -> p b R", "q _ -> p b R"]
    )
    assert refused("membership", language=counter, words=["a"]) == ("given", "problem-given.too-large")


@st.composite
def quotients(draw):
    operation = draw(st.sampled_from(["right-quotient", "left-quotient", "prefixes", "suffixes", "substrings"]))
    by = {"by": text_of("nfa", draw(nfas(most=2)))} if operation.endswith("quotient") else {}
    return fields_of("quotient", operation=operation, language=text_of("dfa", draw(dfas(most=3))), **by)


def is_the_quotient_by_brute_force(problem, task):
    readings, operation = exercise_of(problem).readings, problem.given["operation"]
    accepts = peer_automaton(readings["language"].value).accepts
    short = "by" not in readings
    ends = [end for end in words_up_to(AB, 2 if short else 5) if short or peer_has(readings["by"].value)(end)]
    before = ends if operation in ("left-quotient", "suffixes", "substrings") else [()]
    after = ends if operation in ("right-quotient", "prefixes", "substrings") else [()]
    worked = grader.read(task.worked, alphabet=AB)
    for word in words_up_to(AB, 2):
        assert (worked.run(word).outcome == "accept") == any(accepts(x + word + y) for x in before for y in after)


test_quotient_holds = kind_test(quotients(), also=is_the_quotient_by_brute_force)


def test_a_quotient_needs_a_divisor_and_prefixes_take_none():
    assert refused("quotient", operation="left-quotient", language="ab") == ("given.by", "problem-missing")
    assert refused("quotient", operation="prefixes", language="ab", by="a") == ("given.by", "problem-given.unused")
