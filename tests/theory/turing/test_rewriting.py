import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from grader.theory.budget import Budget
from grader.theory.grammar import Variable
from grader.theory.turing.rewriting import Generator
from grader.theory.turing.simulate import check_derivation, run_rewriting
from grader.theory.turing.weights import UNIT, weigh
from grader.theory.words import words_up_to
from tests.theory.turing.examples import grammar

ABC = ("a", "b", "c")
POWERS = "S>LaR L>LD| Da>aaD DR>R R>"
TEXTBOOK = [
    ("S>abc|aAbc Ab>bA Ac>Bbcc bB>Bb aB>aa|aaA", 30, {"a" * n + "b" * n + "c" * n for n in range(1, 11)}),
    ("S>aSBC|aBC CB>BC aB>ab bB>bb bC>bc cC>cc", 30, {"a" * n + "b" * n + "c" * n for n in range(1, 11)}),
    (
        "S>aSBC|bDC D>bDC|EC E>EC| CB>BC aB>ab bB>bb bC>bc cC>cc",
        14,
        {"a" * i + "b" * j + "c" * k for k in range(15) for j in range(k) for i in range(j) if i + j + k <= 14},
    ),
    (
        "S>ABCS| AB>BA AC>CA BA>AB BC>CB CA>AC CB>BC A>a B>b C>c",
        9,
        {"".join(w) for w in words_up_to(ABC, 9) if w.count("a") == w.count("b") == w.count("c")},
    ),
    (POWERS, 40, {"a" * 2**n for n in range(6)}),
    ("S>LaR L>LD| Da>aaD D> R>", 12, {"a" * n for n in range(1, 13)}),
    ("S>ACaB Ca>aaC CB>DB|E aD>Da AD>AC aE>Ea AE>", 40, {"a" * 2**n for n in range(1, 6)}),
    ("S>TE T>aTA|bTB|M AE>aE BE>bE Aa>aA Ab>bA Ba>aB Bb>bB M> E>", 14, {"".join(w * 2) for w in words_up_to("ab", 7)}),
]


@st.composite
def tangled_grammars(draw):
    """Rules that often apply to what others have made, with erasing, contexts and left sides of three."""
    rng = draw(st.randoms(use_true_random=True))

    def text(symbols, sizes):
        return "".join(rng.choices(symbols, k=rng.choice(sizes)))

    rules = [f"S>{text('SAABBab', [2, 3, 4])}", f"{rng.choice('AB')}>{text('ab', [0, 1, 1, 2])}"]
    for _ in range(rng.randint(2, 6)):
        left = text("AABBab", [0, 0, 1]) + rng.choice("SAABB") + text("AABBab", [0, 0, 1])
        rules.append(f"{left}>{rng.choice([left[::-1], text('ab', [0, 1, 2]), text('SAABBaabb', [1, 2, 3])])}")
    return grammar(" ".join(dict.fromkeys(rules)))


def naive_words(rules, longest_form):
    forms = [(rules.start,)]
    seen = set(forms)
    for form in forms:
        for left, right in rules.rules:
            for at in range(len(form)):
                if form[at : at + len(left)] == left and len(seen) < 400:
                    result = form[:at] + right + form[at + len(left) :]
                    if len(result) <= longest_form and result not in seen:
                        seen.add(result)
                        forms.append(result)
    return {form for form in forms if all(isinstance(item, str) for item in form)}


def spelled(words):
    return {"".join(word) for word in words}


@pytest.mark.parametrize(("text", "depth", "members"), TEXTBOOK)
def test_textbook_grammars_are_searched_completely(text, depth, members):
    rules = grammar(text)
    generator, budget = Generator(rules, ABC), Budget(500_000)
    for length in range(depth + 1):
        found = generator.up_to(length, budget)
        assert (spelled(found.words), found.complete) == ({word for word in members if len(word) <= length}, True)
    longest = max(sorted(found.words), key=len)
    assert generator.derivation(longest)[-1] == longest
    assert check_derivation(rules, generator.derivation(longest))


@settings(max_examples=250)
@given(tangled_grammars())
def test_a_complete_search_misses_no_word_of_a_naive_one_and_every_word_has_its_derivation(rules):
    generator, budget, naive = Generator(rules, ("a", "b")), Budget(15_000), naive_words(rules, 7)
    for length in (0, 2, 5, 3):
        found = generator.up_to(length, budget)
        assert all(len(word) <= length for word in found.words)
        if found.complete:
            assert {word for word in naive if len(word) <= length} <= found.words
    for word in found.words:
        assert generator.derivation(word)[-1] == word
        assert check_derivation(rules, generator.derivation(word))
    for word in words_up_to(("a", "b"), 2):
        outcome = run_rewriting(rules, word, Budget(1000)).outcome
        assert outcome != "reject" or word not in naive | found.words
        assert outcome != "accept" or word in found.words or not found.complete


def test_a_search_that_cannot_end_says_so_and_still_finds_the_long_members():
    generator, budget = Generator(grammar("S>TaR T>DT|ET| Da>aaD DR>R R> Ea>aE ER>R"), ABC), Budget(300_000)
    results = [generator.up_to(length, budget) for length in range(17)]
    assert [found.complete for found in results] == [True] + [False] * 16
    assert spelled(results[-1].words) == {"a" * 2**n for n in range(5)}


def test_a_search_cut_short_goes_on_where_it_stopped():
    generator = Generator(grammar(POWERS), ABC)
    results = [generator.up_to(8, Budget(200)) for _ in range(60)]
    assert not results[0].complete
    assert (spelled(results[-1].words), results[-1].complete) == ({"a", "aa", "aaaa", "aaaaaaaa"}, True)


def test_the_start_of_a_noncontracting_grammar_may_derive_the_empty_word():
    assert Generator(grammar("S>|A A>aA|a"), ABC).up_to(0, Budget(1000)) == ({()}, True)


def test_weights_are_the_least_yields_and_are_shared_where_variables_merge():
    weights = weigh([("S", "ABC"), ("AB", "c"), ("C", "cc"), ("C", "Ccc"), ("E", "")], "SABCE", "c")
    assert [weights[symbol] / UNIT for symbol in "SABCEc"] == [3, 0.5, 0.5, 2, 0, 1]


@pytest.mark.parametrize(
    ("text", "word", "outcome"),
    [
        (TEXTBOOK[1][0], "aabbcc", "accept"),
        (TEXTBOOK[1][0], "aabcbc", "reject"),
        (TEXTBOOK[3][0], "", "accept"),
        (TEXTBOOK[3][0], "aabc", "reject"),
        (TEXTBOOK[7][0], "abba", "reject"),
        (POWERS, "aaaa", "accept"),
        (POWERS, "aaa", "unfinished"),
    ],
)
def test_the_plain_search_rejects_only_when_no_form_is_left(text, word, outcome):
    assert run_rewriting(grammar(text), tuple(word), Budget(50_000)).outcome == outcome


def test_a_derivation_must_start_at_the_start_follow_the_rules_and_end_in_a_word():
    rules, start = grammar("S>aS|b"), Variable("S")
    assert check_derivation(rules, [(start,), ("a", start), ("a", "b")])
    for forms in ([], [("a", start), ("a", "b")], [(start,), ("a", "b")], [(start,), ("a", start)]):
        assert not check_derivation(rules, forms)
