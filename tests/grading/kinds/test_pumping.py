"""Both pumping games, against splits and languages that are worked out here by brute force."""

import re
from itertools import combinations_with_replacement, pairwise, product
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import grader
from grader.grading.kinds.frame.exercise import exercise_of
from grader.theory.budget import Budget
from grader.theory.contextfree.parse import Parser
from grader.theory.grammar import Grammar, Rule, Variable
from grader.theory.pumping import context_free_splits, pumped, pumping_length, regular_splits
from tests.grading.kinds.harness import check, fields_of, kind_test, mistake, posed, refused

REGULAR, FREE = "regular-pumping", "context-free-pumping"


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
    "{ w | #a(w) mod 3 = 1 }": lambda w: w.count("a") % 3 == 1,
    "{ a^n b^m | m = n^2 }": lambda w: counts(w)[0] ** 2 == counts(w)[1],
}
GAMES = [(REGULAR, language) for language in TRUTH] + [
    (FREE, language) for language in ("{ ww }", "{ a^n b^m | m = n^2 }", "{ w | #a(w) mod 3 = 1 }")
]


def all_splits(kind, word, p):
    for cuts in combinations_with_replacement(range(len(word) + 1), 2 if kind == REGULAR else 4):
        parts = [word[start:end] for start, end in pairwise((0, *cuts, len(word)))]
        if any(parts[1::2]) and len("".join(parts[:2] if kind == REGULAR else parts[1:4])) <= p:
            yield parts


def pump(parts, i):
    return "".join(part * (i if index % 2 else 1) for index, part in enumerate(parts))


def holds(parts, has):
    return all(has(pump(parts, i)) for i in range(31))


def reply(problem, moves, lang="en"):
    return exercise_of(problem).task.reply(problem, moves, lang)


def spoil(task, moves, rng):
    if moves["side"] == "defend":
        whole, empty = pumped(moves["split"], 1), ((),) * (len(moves["split"]) - 1)
        attack = {"side": "attack", "word": whole, "i": 2}
        return rng.choice([(moves | {"split": (whole, *empty)}, "split"), (attack, "side")])
    defence = {"side": "defend", "split": next(task.lemma.splits(task.served, task.p))}
    short = moves["word"][: task.p - 1]
    return rng.choice([(moves | {"i": 1}, "i"), (moves | {"word": short}, "word"), (defence, "side")])


test_the_games_hold = kind_test(
    st.builds(lambda game, p: fields_of(game[0], language=game[1], p=p), st.sampled_from(GAMES), st.integers(2, 4)),
    spoil=spoil,
)


@given(st.text("abc", max_size=7), st.integers(1, 5))
def test_the_splits_pump_to_all_that_any_split_does(word, p):
    for kind, splits in ((REGULAR, regular_splits), (FREE, context_free_splits)):
        ours = [["".join(part) for part in split] for split in splits(tuple(word), p)]
        naive = list(all_splits(kind, word, p))
        assert all(split in naive for split in ours)
        assert {(pump(s, 0), pump(s, 2), pump(s, 3)) for s in ours} == {
            (pump(s, 0), pump(s, 2), pump(s, 3)) for s in naive
        }


@pytest.mark.parametrize(("kind", "language"), GAMES)
def test_an_attack_wins_just_when_no_split_holds_and_i_leaves_the_language(kind, language):
    problem, has, rng = posed(kind, language=language, p=3), TRUTH[language], Random(0)
    task = exercise_of(problem).task
    members = [w for n in range(task.p, 9) for w in map("".join, product("ab", repeat=n)) if has(w)]
    best = "".join(task.fields[1].expected or members[0])
    verdicts = set()
    for word, i in product([best, *rng.sample(members, min(5, len(members)))], (0, 1, task.fields[2].expected or 2)):
        moves = f"side: attack\nword: {word}\ni: {i}"
        split = [part["text"].strip("ε") for part in reply(problem, moves)["turns"][2]["parts"]]
        splits = list(all_splits(kind, word, task.p))
        assert split in splits
        assert holds(split, has) == any(holds(each, has) for each in splits)
        verdicts.add(verdict := grader.grade(problem, moves).verdict)
        assert verdict == ("incorrect" if has(pump(split, i)) else "correct")
    assert ("correct" in verdicts) == task.refutable == (language not in list(TRUTH)[6:8])


@pytest.mark.parametrize("kind", [REGULAR, FREE])
def test_a_defence_wins_just_when_its_split_is_legal_and_holds(kind):
    language = "{ w | #a(w) mod 3 = 1 }"
    problem = posed(kind, language=language, p=2)
    task = exercise_of(problem).task
    word = "".join(task.served)
    assert task.p == 3
    legal, every = list(all_splits(kind, word, 3)), list(all_splits(kind, word, 99))
    for parts in Random(0).sample(every, min(60, len(every))):
        result = grader.grade(problem, f"side: defend\nsplit: {' | '.join(parts)}")
        assert result.verdict == ("correct" if parts in legal and holds(parts, TRUTH[language]) else "incorrect")


S, T = Variable("S"), Variable("T")
RULES = st.builds(
    Rule, st.sampled_from([(S,), (T,)]), st.lists(st.sampled_from([S, T, "a", "b"]), max_size=3).map(tuple)
)


@settings(max_examples=60)
@given(st.lists(RULES, min_size=2, max_size=5, unique=True))
def test_a_grammars_pumping_length_pumps_its_words(rules):
    grammar = Grammar(S, tuple(rules))
    p, parser = pumping_length(grammar, Budget(10**6)), Parser(grammar)

    def has(word):
        return parser.accepts(tuple(word), Budget(10**7))

    for word in ("".join(w) for n in range(p, 7) for w in product("ab", repeat=n)):
        assert not has(word) or any(all(has(pump(s, i)) for i in (0, 2, 3)) for s in all_splits(FREE, word, p))


def test_a_regular_language_raises_p_to_its_states_so_that_no_attack_wins():
    problem = posed(REGULAR, language="{ a^n | n mod 7 = 0 }", p=3)
    assert "p = 8" in exercise_of(problem).form()["opening"]["text"]
    for i in range(5):
        assert mistake(problem, f"side: attack\nword: a^14\ni: {i}") == (
            {"field": "side"},
            "wrong-pumping.cannot-attack",
        )


def test_a_witness_makes_a_language_known_and_is_held_to_it():
    language = "{ a^n b^m | m = 4n }"
    assert exercise_of(posed(FREE, language=language)).task.refutable
    problem = posed(FREE, language=language, witness="S -> aSbbbb | ε")
    assert (exercise_of(problem).task.p, exercise_of(problem).task.refutable) == (5, False)
    check(problem, Random(0), spoil)
    assert "aSbbbb" not in str([problem.student_view(), exercise_of(problem).form()])
    assert refused(FREE, language=language, witness="S -> aSbbb | ε") == (
        "given.witness",
        "problem-given.pumping-witness",
    )


@pytest.mark.parametrize(
    ("givens", "field", "key"),
    [
        ({"language": "{ ab, ba }"}, "language", "no-words"),
        ({"language": "{ a^n | n mod 30 = 0 }"}, "language", "length"),
        ({"language": "{ a^n b^n }", "word": "ab"}, "word", "word"),
        ({"language": "{ w | w = w^R }", "word": "aaaaaa"}, "word", "word"),
        ({"language": "{ a^n b^m | n != m }"}, "language", "unknown"),
    ],
)
def test_a_game_that_cannot_be_played_is_refused(givens, field, key):
    assert refused(REGULAR, **givens) == (f"given.{field}", f"problem-given.pumping-{key}")


@pytest.mark.parametrize(
    ("moves", "move", "key", "score"),
    [
        ("word: aa", "word", "short", 0),
        ("word: a^p b\ni: 2", "word", "outside", 0),
        ("word: a^(2p)\ni: 2", "word", "pumps", 0.23),
        ("word: a^p b a^p\ni: 1", "i", "stays", 0.54),
    ],
)
def test_the_first_wrong_move_is_named_and_earlier_ones_earn_credit(moves, move, key, score):
    problem, text = posed(REGULAR, language="{ w | w = w^R }"), f"side: attack\n{moves}"
    assert mistake(problem, text) == ({"field": move}, f"wrong-pumping.{key}")
    assert grader.grade(problem, text).score == score


@pytest.mark.parametrize(
    "word", ["a^p b^(p+p!)", "$a^{p} b^{p^2}$", "a^p b^(p*3)", "aᵖb⁹", "a^3 b^(4p - 3)", "(a)^p b^3p"]
)
def test_a_word_may_be_written_with_p_and_winning_is_called_evidence(word):
    problem = posed(REGULAR, language="{ a^n b^m | n != m }", p=3)
    result = grader.grade(problem, f"Tu bando: atacar\nword: {word}\ni = 7")
    assert result.understood == "side: attack\nword: aaabbbbbbbbb\ni: 7"
    assert "evidence, not a proof" in result.limited_to("verdict").messages[0].text()


@pytest.mark.parametrize(
    ("text", "key"),
    [
        ("side: attack\nword: a^p b^p", "unfinished-game"),
        ("word: a^p b^p\ni: 2", "unfinished-game"),
        ("side: attack\nword: a^p b^p\ni: 31", "bad-cell.pumping-exponent"),
        ("side: attack\nword: a^(99p!)\ni: 2", "bad-cell.long-word"),
        ("side: attack\nword: a^p b^p\ni: 2\nsplit: a | a | a", "bad-layout.stray-move"),
        ("side: defend\nsplit: a | b", "bad-cell.pumping-parts"),
    ],
)
def test_what_is_no_whole_game_costs_no_attempt(text, key):
    result = grader.grade(posed(REGULAR, language="{ a^n b^n }"), text)
    assert (result.verdict, result.messages[0].key) == ("invalid", key)


def test_the_turns_tell_neither_who_wins_nor_the_winning_word():
    problem = posed(REGULAR, language="{ ww }")
    lost, won = (reply(problem, f"side: attack\nword: a^p b a^p b\ni: {i}")["turns"] for i in (1, 2))
    assert lost[:3] == won[:3]
    assert lost[3]["text"].partition(". ")[2] == won[3]["text"].partition(". ")[2]
    served = reply(problem, "side: defend")["turns"][1]["parts"][0]["text"]
    assert any(holds(split, TRUTH["{ ww }"]) for split in all_splits(REGULAR, served, 5))


def test_a_reply_stops_at_a_move_that_is_refused():
    problem = posed(REGULAR, language="{ a^n b^n }")
    for word, code in (("a^p", "wrong-pumping"), ("a^(p-9)", "unknown-symbol"), ("a^999", "bad-cell")):
        found = reply(problem, f"side: attack\nword: {word}\ni: 2", "es")
        assert ([turn["asks"] for turn in found["turns"]], found["error"]["code"]) == (["side", "word"], code)


def test_the_teachers_feedback_on_a_losing_word_holds_whatever_is_played_after_it():
    lost = {"text": "side: attack\nword: a^(2p)\ni: 2", "verdict": "incorrect", "feedback": "Mark the middle."}
    problem = grader.load_problem(fields_of(REGULAR, language="{ w | w = w^R }") | {"solutions": [lost]})
    for word, is_told in (("a^10", True), ("a^11", False)):
        messages = grader.grade(problem, f"side: attack\nword: {word}\ni: 0").messages
        assert ("Mark the middle." in [message.text() for message in messages]) == is_told
