"""Operations on words and finite languages, words that tell languages apart, and Post's problem."""

import re
from itertools import product

import pytest
from automata.fa.nfa import NFA
from hypothesis import given, settings
from hypothesis import strategies as st

from grader.grading.exercise import exercise_of
from grader.grading.grade import grade
from grader.theory.words import words_up_to
from tests.grading.kinds.harness import fields_of, kind_test, loaded, mistake, posed, refused
from tests.grading.kinds.languages import languages, peer_has
from tests.strategies import AB, distinct, words

short = words(most=3).map("".join)
finite = distinct(short, 3, least=1).map(list)
images = st.fixed_dictionaries({"a": short, "b": short})
PARTS = st.sampled_from(["reversal", "prefixes", "suffixes", "substrings"])


def operations(kind, operation, **operands):
    return st.builds(fields_of, st.just(kind), operation=operation, **operands)


test_word_operation_holds = kind_test(
    operations("word-operation", PARTS, word=short)
    | operations("word-operation", st.just("concatenation"), word=short, second=short)
    | operations("word-operation", st.just("power"), word=short, exponent=st.integers(0, 3))
    | operations("word-operation", st.just("image"), word=short, homomorphism=images)
)

PEER = {
    "union": NFA.union,
    "intersection": NFA.intersection,
    "concatenation": NFA.concatenate,
    "right-quotient": NFA.right_quotient,
    "left-quotient": NFA.left_quotient,
}
binary = operations("language-operation", st.sampled_from(sorted(PEER)), first=finite, second=finite)
test_language_operation_holds = kind_test(
    binary
    | operations("language-operation", PARTS, first=finite)
    | operations("language-operation", st.just("power"), first=finite, exponent=st.integers(0, 2))
    | operations("language-operation", st.just("star"), first=finite, max_length=st.integers(0, 3))
    | operations("language-operation", st.just("image"), first=finite, homomorphism=images)
)


def trie(listed):
    states = {word[:end] for word in listed for end in range(len(word) + 1)}
    moves = {state: {s: {state + s} for s in AB if state + s in states} for state in states}
    return NFA(states=states, input_symbols=set(AB), transitions=moves, initial_state="", final_states=set(listed))


@settings(max_examples=25)
@given(binary)
def test_operations_on_two_languages_agree_with_automata_lib(fields):
    operands = fields["given"]
    peer = PEER[operands["operation"]](trie(operands["first"]), trie(operands["second"]))
    expected = {word for word in words_up_to(AB, 6) if peer.accepts_input("".join(word))}
    assert exercise_of(loaded(fields)).task.fields[0].expected == expected


@pytest.mark.parametrize(
    ("operation", "operands", "answer"),
    [
        ("difference", {"second": ["ab", "a"]}, "b"),
        ("concatenation", {"second": []}, "∅"),
        ("power", {"exponent": 0}, "λ"),
        ("power", {"exponent": 2}, "bb bab abb abab"),
        ("star", {"max_length": 2}, "ε, b, bb, ab"),
        ("image", {"homomorphism": {"a": "", "b": "aa"}}, "{aa}"),
        ("reversal", {}, "{ba; b}"),
        ("prefixes", {}, "ε a ab b"),
        ("suffixes", {}, "ε\nb\nab"),
    ],
)
def test_an_operation_on_ab_and_b_gives(operation, operands, answer):
    problem = posed("language-operation", operation=operation, first=["ab", "b"], **operands)
    assert grade(problem, answer).verdict == "correct"


def test_a_part_of_a_set_earns_its_share_and_listing_everything_earns_nothing():
    problem = posed("language-operation", operation="prefixes", first=["ab"])
    assert mistake(problem, "a, ab") == ({"field": "result"}, "wrong-value.lacking")
    assert [grade(problem, text).score for text in ("a, ab", "∅", "ε a b aa ab ba bb")] == [0.45, 0, 0]


def test_a_power_must_be_written_out_and_its_first_wrong_symbol_is_named():
    problem = posed("word-operation", operation="power", word="ab", exponent=3)
    assert grade(problem, "(ab)^3").verdict == "invalid"
    assert grade(problem, "abaabb").messages[1].params == {"position": 4}
    assert mistake(problem, "abab")[1] == "wrong-words.unfinished"


def test_operands_that_do_not_suit_are_refused():
    assert refused("word-operation", operation="power", word="ab") == ("given.exponent", "problem-missing")
    partial = {"operation": "image", "word": "ab", "homomorphism": {"a": "b"}}
    assert refused("word-operation", **partial) == ("given.homomorphism", "problem-given.no-image")
    huge = {"operation": "power", "first": ["a", "b"], "exponent": 10}
    assert refused("language-operation", **huge) == ("given", "problem-given.many-words")


@settings(max_examples=15)
@given(languages(), languages())
def test_a_word_tells_two_languages_apart_just_when_pyformlang_says_so(first, second):
    problem = loaded(fields_of("tell-apart", first=first[1], second=second[1]))
    has = peer_has(first[0]), peer_has(second[0])
    for word in words_up_to(AB, 2):
        result = grade(problem, f"word: {''.join(word) or 'ε'}\nin: first")
        assert (result.verdict == "correct") == (has[0](list(word)) and not has[1](list(word)))


def the_other_side(task, place, value, rng):
    return {"first": "second", "second": "first"}.get(value)


described = languages().map(lambda pair: pair[1])
test_tell_apart_holds = kind_test(
    st.builds(fields_of, st.just("tell-apart"), first=described, second=described, shortest=st.booleans()),
    spoil=the_other_side,
    examples=12,
)


def test_a_word_that_tells_apart_may_have_to_be_shortest():
    problem = posed("tell-apart", first="{ a^n b^n }", second="a*b*", shortest=True)
    assert grade(problem, "palabra: b\nestá en: segundo").verdict == "correct"
    assert mistake(problem, "aab\nsecond") == ({"field": "word"}, "wrong-words.not-shortest")
    assert mistake(problem, "ab\nsecond") == ({"field": "word"}, "wrong-words.both")


def test_a_machine_is_told_apart_word_by_word_and_equal_languages_are_refused():
    ends_in_a = "start: p\naccept: f\np a -> p a R\np b -> p b R\np _ -> q _ L\nq a -> f a S"
    assert exercise_of(posed("tell-apart", first=ends_in_a, second="b*a")).solution() == "word: aa\nin: first"
    assert refused("tell-apart", first="(a|b)*", second="(a*b*)*") == ("given.second", "problem-given.alike")


@st.composite
def instances(draw):
    """Two ways of cutting one word, so that there is a solution."""
    word, count = "".join(draw(words(least=3))), draw(st.integers(2, 3))
    cuts = st.lists(st.integers(0, len(word)), min_size=count - 1, max_size=count - 1).map(sorted)
    top, bottom = ([word[i:j] for i, j in zip([0, *at], [*at, None], strict=True)] for at in (draw(cuts), draw(cuts)))
    pairs = [[x, y] for x, y in zip(top, bottom, strict=True) if x != y]
    return fields_of("post-correspondence", pairs=pairs or [["a", "aa"], ["aa", "a"]], modified=draw(st.booleans()))


def passes_just_the_sequences_that_spell_one_word(problem, task):
    pairs = problem.given["pairs"]
    for numbers in (one for size in (1, 2, 3) for one in product(range(len(pairs)), repeat=size)):
        top, bottom = ("".join(pairs[number][side] for number in numbers) for side in (0, 1))
        solves = top == bottom and not (problem.given["modified"] and numbers[0])
        assert (grade(problem, " ".join(str(n + 1) for n in numbers)).verdict == "correct") == solves


test_post_correspondence_holds = kind_test(
    instances(),
    spoil=lambda task, place, numbers, rng: (*numbers, 1),
    also=passes_just_the_sequences_that_spell_one_word,
    examples=12,
)


def test_a_match_is_followed_to_the_pair_at_which_it_fails():
    problem = posed("post-correspondence", pairs=[["a", "abb"], ["bb", "b"], ["ba", "a"]])
    assert [grade(problem, text).verdict for text in ("122", "(1, 2, 2, 1, 2, 2)")] == ["correct"] * 2
    assert grade(problem, "1 3").messages[1].params == {"position": 2, "pair": 3}
    assert [grade(problem, text).score for text in ("1", "1, 2")] == [0, 0.3]
    error = grade(problem, "1, 4").messages[0]
    assert (error.column, bool(re.search("from 1 to 3", error.text()))) == (4, True)


def test_an_instance_with_no_known_solution_is_refused():
    assert refused("post-correspondence", pairs=[["a", "b"]]) == ("given.pairs", "problem-given.no-match")
    assert refused("post-correspondence", pairs=[["a", "aa"]]) == ("given.pairs", "problem-given.match-unknown")
