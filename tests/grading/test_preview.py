import re

import pytest

from grader.grading.grade import grade
from grader.grading.loading import parse_problem
from grader.grading.preview import preview
from tests.problems import ANBN, ANBN_MACHINE, mapping

FLIP = "start: q\nq a -> q / b\nq b -> q / a"


def shown(*args, **fields):
    return preview(parse_problem(mapping(*args, **fields)))


@pytest.mark.parametrize(("model", "text"), [("cfg", ANBN), ("set", "{ a^n b^n | n >= 0 }"), ("tm", ANBN_MACHINE)])
def test_samples_are_the_first_words_in_order_and_then_longer_ones(model, text):
    found = shown("cfg", model, text)
    assert found.members[:4] == ("", "ab", "aabb", "aaabbb")
    assert found.others[:8] == ("a", "b", "aa", "ba", "bb", "aaa", "aab", "aba")
    assert len(found.others) == 11 and len(found.others[-1]) >= 9
    for word in (*found.members, *found.others):
        assert (word == "a" * (len(word) // 2) + "b" * (len(word) // 2)) == (word in found.members)


def test_samples_keep_to_the_domain_and_an_empty_language_has_no_members():
    found = shown("dfa", "regex", "a*", domain={"model": "regex", "text": "(aa|b)*"})
    assert found.members[:3] == ("", "aa", "aaaa")
    assert found.others and all(re.fullmatch("(aa|b)*", word) and "b" in word for word in found.others)
    assert shown("dfa", "regex", "∅").members == ()


def test_a_function_shows_inputs_with_their_outputs():
    found = shown(["mealy", "tm"], "mealy", FLIP, kind="function")
    assert found.outputs == tuple(word.translate(str.maketrans("ab", "ba")) for word in found.members)
    assert (len(found.members), dict(found.methods)) == (11, {"mealy": "exact", "tm": "testing"})


@pytest.mark.parametrize(
    ("answer", "text", "reference", "method", "engine"),
    [
        ("regex", "b(a|b)*", ("set", "{ w in {a,b}* | w starts with a }"), "exact", "product"),
        ("regex", "b", ("cfg", ANBN), "slices", "slices"),
        ("cfg", "S -> bSa | b", ("regex", "a*"), "slices", "slices"),
        ("cfg", "S -> bSa | b", ("tm", ANBN_MACHINE), "testing", "testing"),
        ("tm", ANBN_MACHINE, ("regex", "a*"), "testing", "testing"),
    ],
)
def test_the_method_foretold_is_the_one_that_grading_uses(answer, text, reference, method, engine):
    problem = parse_problem(mapping(answer, *reference))
    assert dict(preview(problem).methods) == {answer: method}
    assert grade(problem, text).details["method"] == engine


def test_a_wrong_example_is_named_beside_the_samples_and_a_bad_reference_leaves_none():
    found = shown("dfa", "regex", "a*", examples={"reject": ["aa"]})
    assert ([cause.field for cause in found.causes], found.understood) == (["examples.reject"], "a*")
    found = shown("dfa", "regex", "(a")
    assert ([cause.field for cause in found.causes], found.understood) == (["reference.text"], None)


def test_what_is_no_function_is_refused():
    [cause] = shown("tm", "function", "a^n a^m -> a^n", kind="function").causes
    assert cause.field == "reference.text"
