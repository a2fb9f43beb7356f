"""Both pumping games, against textbooks' proofs, cheats, and splits and languages worked out here by brute force."""

import re
from itertools import combinations_with_replacement, pairwise, product
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from grader.bank import bundled
from grader.grading.exercise import exercise_of
from grader.grading.grade import grade
from grader.grading.loading import read_problem
from grader.grading.student_view import student_view
from grader.grading.verify import load_verified, verify
from grader.theory.pumping import context_free_splits, regular_splits
from tests.grading.kinds.harness import fields_of, kind_test, mistake, posed, refused

REGULAR, FREE = "regular-pumping", "context-free-pumping"
GAMES = sorted(slug for slug in bundled.files() if slug.startswith("pump-"))


def counts(word):
    """Of a word of a*b*; else a pair that no condition here holds of."""
    return (word.count("a"), word.count("b")) if re.fullmatch("a*b*", word) else (float("nan"),) * 2


TRUTH = {
    "{ a^n b^n }": lambda w: counts(w)[0] == counts(w)[1],
    "{ a^n b^m | n > m }": lambda w: counts(w)[0] > counts(w)[1],
    "{ a^n b^m | n <= 2m }": lambda w: counts(w)[0] <= 2 * counts(w)[1],
    "{ w | w = w^R }": lambda w: w == w[::-1],
    "{ ww }": lambda w: w[: len(w) // 2] * 2 == w,
    "{ w | #a(w) = #b(w) }": lambda w: w.count("a") == w.count("b"),
    "{ w | #ab(w) = #ba(w) }": lambda w: w.count("ab") == w.count("ba"),
}
WORDS = {
    "a^p b^p": lambda p: "a" * p + "b" * p,
    "a^(p+1) b^p": lambda p: "a" * (p + 1) + "b" * p,
    "a^(2p) b^p": lambda p: "aa" * p + "b" * p,
    "a^p b a^p": lambda p: "a" * p + "b" + "a" * p,
    "a^p b a^p b": lambda p: ("a" * p + "b") * 2,
    "(ab)^p": lambda p: "ab" * p,
    "a^(2p)": lambda p: "aa" * p,
    "a^7 b^7 (ab)^p": lambda p: "a" * 7 + "b" * 7 + "ab" * p,
}
EXPONENTS = {"0": lambda y: 0, "1": lambda y: 1, "2": lambda y: 2, "|y|": len, "|y| + 1": lambda y: len(y) + 1}


def all_splits(kind, word, p):
    for cuts in combinations_with_replacement(
        range(len(word) + 1 if kind == FREE else min(p, len(word)) + 1), 2 + 2 * (kind == FREE)
    ):
        parts = tuple(word[start:end] for start, end in pairwise((0, *cuts, len(word))))
        if any(parts[1::2]) and len("".join(parts[:2] if kind == REGULAR else parts[1:4])) <= p:
            yield parts


def attack(word, i):
    return f"side: attack\nword: {word}\ni: {i}"


def reply(problem, moves, lang="en"):
    return exercise_of(problem).task.reply(problem, moves, lang)


def spoil(task, moves, rng):
    if moves["side"] == "defend":
        return rng.choice([("side: defend\nwitness: a*", "witness"), (attack("a^p", 2), "side")])
    word = task.write({"word": moves["word"]})
    return rng.choice([(f"side: attack\n{word}\ni: 1", "i"), (attack("a^(p-1)", 2), "word")])


test_the_games_hold = kind_test(
    st.builds(
        lambda language, p: fields_of(REGULAR, language=language, p=p), st.sampled_from(list(TRUTH)), st.integers(2, 4)
    ),
    spoil=spoil,
    examples=10,
)


@given(st.text("abc", max_size=7), st.integers(1, 5))
def test_the_splits_are_all_that_keep_the_rules(word, p):
    for kind, splits in ((REGULAR, regular_splits), (FREE, context_free_splits)):
        assert {tuple(map("".join, split)) for split in splits(tuple(word), p)} == set(all_splits(kind, word, p))


@pytest.mark.parametrize("language", TRUTH)
def test_an_attack_is_correct_just_when_it_beats_every_split_of_every_p(language):
    problem, has = posed(REGULAR, language=language), TRUTH[language]
    for (word, spell), (i, exponent) in product(WORDS.items(), EXPONENTS.items()):
        wins = all(
            has(spell(p)) and not any(has(x + y * exponent(y) + z) for x, y, z in all_splits(REGULAR, spell(p), p))
            for p in range(5, 20)
        )
        result = grade(problem, attack(word, i))
        assert (result.verdict, result.certainty) == (("correct", "bounded") if wins else ("incorrect", "proved"))


@pytest.mark.parametrize(
    ("slug", "word", "i"),
    [
        ("two-blocks", "w = a^n b^n", "i = 0"),
        ("two-blocks", "$a^{N} b^{N}$", "N + |y|"),
        ("two-blocks", "aᵖbᵖ", "2."),
        ("two-blocks", "a^m b^m, m >= 3", "2"),
        ("two-blocks", "a^k b^k donde k es par, k >= p", "3 si |y| > 1, si no 4"),
        ("two-blocks", "a^k b^k where k is even, k >= p", "3 if |y| > 1, otherwise 4"),
        ("in-any-order", "0^p1^p", "2"),
        ("more-a-than-b", "a^p b^(p-1)", "0"),
        ("more-a-than-b", "a^n b^m where n = m + 1, m >= p", "0"),
        ("the-primes", "a^p where p is prime and p >= n + 2", "p - |y|"),
        ("the-primes", "a^p, p prime", "|w| + 1"),
        ("the-primes", "a^q con q primo, q ≥ p + 2", "|xz|"),
        ("unequal-blocks", "a^(p!) b^((p+1)!)", "p * p!/k + 1, where k = |y|"),
        ("unequal-blocks", "a^p b^(p+p!)", "1 + p!/t, y = a^t"),
        ("rising-blocks", "a^p b^p c^p", "0 or 2"),
        ("rising-blocks", "a^p b^p c^p", "2 if #a(vy) > 0; 0 if #a(vy) = 0"),
    ],
)
def test_a_textbooks_attack_wins_as_its_book_writes_it(slug, word, i):
    problem = bundled.problem(f"pump-{slug}")
    result = grade(problem, attack(word, i))
    assert result.verdict == "correct", result.to_dict()
    assert "evidence, not a proof" in result.limited_to("verdict").messages[0].text()
    assert grade(problem, result.understood).understood == result.understood


@pytest.mark.parametrize(
    ("slug", "word", "i", "move", "key", "score"),
    [
        ("two-blocks", "a^(9 + 0p) b^9", "2", "word", "too-short", 0),
        ("two-blocks", "a^(min(p, 90)) b^(min(p, 90))", "2", "word", "too-short", 0),
        ("in-any-order", "0^(min(p, 50)) 1^(min(p, 50)) (01)^p", "2", "word", "can-pump", 0),
        ("two-blocks", "a^p b^p, p < 40", "2", "word", "no-word", 0),
        ("two-blocks", "a^p b^5", "2", "word", "no-member", 0),
        ("two-blocks", "a^p b^p", "1", "i", "stays-in", 0.54),
        ("two-blocks", "a^p b^p", "2/|y|", "i", "stays-in", 0.54),
        ("two-blocks", "a^p b^p", "2 if |y| < 4", "i", "no-exponent", 0.54),
        ("in-any-order", "0^{40} 1^{40} (01)^p", "2", "word", "can-pump", 0),
        ("in-any-order", "(0^6)^6 (1^6)^6 (01)^p", "2", "word", "can-pump", 0),
        ("a-palindrome", "a^(2p)", "2", "word", "can-pump", 0),
        ("more-a-than-b", "a^n b^m where n > m, m >= p", "0", "word", "can-pump", 0),
        ("the-primes", "a^(p^2 + p + 41)", "|w| + 1", "word", "no-member", 0),
        ("the-primes", "a^q, q prime", "2 or 3 or 4", "i", "all-stay-in", 0.54),
        ("unequal-blocks", "a^p b^(p+p!)", "7", "i", "stays-in", 0.54),
        ("unequal-blocks", "a^p b^(p+60)", "60/|y| + 1", "word", "can-pump", 0),
        ("rising-blocks", "a^p b^p c^p", "2", "i", "stays-in", 0.54),
        ("two-copies", "a^p b a^p b", "0 or 2", "word", "can-pump", 0),
        ("the-changes", "a^p b a^p", "0", "side", "in-class", 0),
    ],
)
def test_a_losing_attack_is_told_where_and_only_a_winning_word_earns_credit(slug, word, i, move, key, score):
    problem = bundled.problem(f"pump-{slug}")
    assert mistake(problem, attack(word, i)) == ({"field": move}, f"wrong-pumping.{key}")
    assert grade(problem, attack(word, i)).score == score


def test_what_only_wins_for_a_small_p_loses_and_what_only_loses_for_one_wins():
    assert grade(posed(REGULAR, language="{ a^n b^n | n >= 40 }"), attack("a^p b^p", 2)).verdict == "correct"
    assert refused(FREE, language="{ a^n b^n }") == ("given.language", "problem-given.pumping-undecided")
    context_free = posed(FREE, language="{ a^n b^m | m = 12n }")
    assert mistake(context_free, attack("a^p b^(12p)", 2))[1] == "wrong-pumping.can-pump"
    assert grade(context_free, "side: defend\nwitness: S -> aSTTT | ε\nT -> bbbb").verdict == "correct"


def test_an_attack_that_cannot_be_tried_beyond_its_fixed_parts_is_not_correct():
    result = grade(bundled.problem("pump-in-any-order"), attack("0^{30} 1^{30} (01)^(p!)", 2))
    assert result.verdict == "undecided"


@pytest.mark.parametrize(
    ("text", "key"),
    [
        (attack("aaabbb", 2), "bad-attack.constant"),
        (attack("a^100 b^100", 2), "bad-attack.constant"),
        (attack("a^(p/2) b^(p/2)", 2), "bad-attack.no-value"),
        (attack("a^n b^m", 2), "bad-attack.loose-letter"),
        (attack("w where |w| >= p", 2), "bad-attack.word-variable"),
        (attack("a^p b^p", "k"), "bad-attack.unknown-letter"),
        (attack("a^p b^p", "k where k < 9 and x y^k z ∉ { a^n b^n }"), "bad-attack.unknown-letter"),
        (attack("a^p b^p", "0, 2, 3, 4"), "bad-attack.many-exponents"),
        (attack("a^p b^p", "p 2"), "bad-set.expected"),
        (attack("a^(9^p^p)", 2), "game-too-long"),
        ("side: attack\nword: a^p b^p", "unfinished-game"),
        ("word: a^p b^p\ni: 2", "unfinished-game"),
        (attack("a^p b^p", 2) + "\nwitness: a*", "bad-layout.stray-move"),
        ("side: defend\nsplit: a | a | bb", "unknown-name.listed"),
    ],
)
def test_what_is_no_whole_game_costs_no_attempt(text, key):
    result = grade(posed(REGULAR, language="{ a^n b^n }"), text)
    assert (result.verdict, result.messages[0].key) == ("invalid", key)
    assert result.messages[0].text("es")


def test_a_defence_is_graded_as_the_language_of_its_witness():
    problem, text = bundled.problem("pump-nested-pairs"), "side: defend\nwitness: S -> aSd | T\nT -> bTc | {}"
    assert grade(problem, text.format("ε")).verdict == "correct"
    assert grade(problem, "side: defend\nwitness: S ::= aSd | I\nI ::= bIc | ε").verdict == "correct"
    wrong = grade(problem, text.format("bc"))
    assert (wrong.verdict, wrong.counterexamples[0].word, wrong.details["place"]) == (
        "incorrect",
        "",
        {"field": "witness"},
    )
    unread = grade(problem, text.format("bz"))
    assert (unread.verdict, unread.messages[0].line) == ("invalid", 3)
    assert grade(problem, "side: defend\nwitness: { a^n b^m c^m d^n }").verdict == "invalid"
    near = grade(bundled.problem("pump-two-blocks"), "side: defend\nwitness: ε | ab | aabb | aaaa*bbbb*")
    assert (near.verdict, near.score) == ("incorrect", 0)


def test_a_witness_is_secret_and_is_held_to_the_language():
    language = "{ a^n b^m | m = 4n }"
    problem = posed(FREE, language=language, witness="S -> aSbbbb | ε")
    assert "aSbbbb" not in str([student_view(problem), exercise_of(problem).form(), reply(problem, "side: defend")])
    assert refused(FREE, language=language, witness="S -> aSbbb | ε")[1] == "problem-given.pumping-witness"
    assert refused(REGULAR, language="{ w | w = w^R }", word="aaaaaa")[1] == "problem-given.pumping-word"


def test_the_turns_are_the_same_for_every_language_that_has_the_word():
    """So they cannot tell which side, word or exponent wins."""
    problems = [posed(REGULAR, language=one) for one in ("{ a^n b^n }", "{ a^n b^m | n >= m }", "{ a^n b^m }")]
    for moves in ("", attack("a^p b^p", 0), attack("a^p b^p", 2), "side: defend\nwitness: a*b*"):
        first, *others = (reply(problem, moves) for problem in problems)
        assert others == [first, first]
        assert first["error"] is None


def test_a_reply_stops_at_a_move_that_is_refused():
    problem = posed(REGULAR, language="{ a^n b^n }")
    for word, code in (("a^p", "wrong-pumping"), ("a^p c", "unknown-symbol"), ("aaabbb", "bad-attack")):
        found = reply(problem, attack(word, 2), "es")
        assert ([turn["asks"] for turn in found["turns"]], found["error"]["code"]) == (["side", "word"], code)


def test_the_teachers_feedback_on_a_losing_word_holds_whatever_its_letter_and_the_exponent():
    lost = {"text": attack("a^(2p)", 2), "verdict": "incorrect", "feedback": "Mark the middle."}
    problem = load_verified(fields_of(REGULAR, language="{ w | w = w^R }") | {"solutions": [lost]})
    for word, is_told in (("a^n a^n", True), ("a^(2p+1)", False)):
        messages = grade(problem, attack(word, 0)).messages
        assert ("Mark the middle." in [message.text() for message in messages]) == is_told


def test_a_released_problem_whose_solution_wins_for_one_p_loads_and_says_what_to_mend():
    file = Path(__file__).parents[2] / "releases/0.1.0/bank/pump-the-primes.toml"
    report = verify(read_problem(file))
    assert (report.causes, report.notes[-1].message.key) == ((), "bad-attack.constant")
    assert grade(load_verified(file), attack("a^q, q prime", "q + 1")).verdict == "correct"


@pytest.mark.parametrize("slug", GAMES)
def test_the_banks_games_are_won_and_lost_as_their_solutions_say(slug):
    problem = bundled.problem(slug)
    assert problem.solutions[0].verdict == "correct"
    for solution in problem.solutions:
        result = grade(problem, solution.text)
        assert result.verdict == solution.verdict
        assert ("feedback" in [message.code for message in result.messages]) == bool(solution.feedback)
