import re
from math import isqrt
from random import Random

import pytest

from grader.theory.turing.members import find_members, near_misses, shrink
from grader.theory.words import words_up_to


def counted(pattern, holds):
    return lambda w: bool((match := re.fullmatch(pattern, w)) and holds(*map(len, match.groups())))


def balanced(w):
    return w != (rest := w.replace("ab", "")) and balanced(rest) if w else True


LANGUAGES = {
    "aⁿbⁿcⁿ": ("abc", counted("(a*)(b*)(c*)", lambda i, j, k: i == j == k)),
    "aⁿbⁿcⁿdⁿ": ("abcd", counted("(a+)(b+)(c+)(d+)", lambda i, j, k, m: i == j == k == m)),
    "aⁿbᵐcⁿdᵐ": ("abcd", counted("(a+)(b+)(c+)(d+)", lambda i, j, k, m: i == k and j == m)),
    "aⁿb²ⁿc³ⁿ": ("abc", counted("(a+)(b+)(c+)", lambda i, j, k: 6 * i == 3 * j == 2 * k)),
    "product": ("abc", counted("(a+)(b+)(c+)", lambda i, j, k: i * j == k and i > 1 and j > 1)),
    "aⁿb^(n²)": ("ab", counted("(a*)(b*)", lambda i, j: i * i == j)),
    "powers": ("a", lambda w: len(w).bit_count() == 1),
    "squares": ("ab", counted("(a*)", lambda n: isqrt(n) ** 2 == n)),
    "ww": ("ab", lambda w: w == w[: len(w) // 2] * 2),
    "www": ("ab", lambda w: w == w[: len(w) // 3] * 3),
    "wwᴿ": ("ab", lambda w: w == w[::-1] and len(w) % 2 == 0),
    "w#w": ("ab#", lambda w: re.fullmatch(r"([ab]*)#\1", w) is not None),
    "equal counts": ("abc", lambda w: w.count("a") == w.count("b") == w.count("c")),
    "balanced": ("ab", balanced),
    "(ab)ⁿcⁿ": ("abc", counted("((?:ab)*)(c*)", lambda i, j: i == 2 * j)),
}


def search(name, seed=0, tries=2000):
    symbols, holds = LANGUAGES[name]
    known = [word for word in words_up_to(symbols, 8 if len(symbols) < 4 else 6) if holds("".join(word))]
    asked = []

    def accepts(batch):
        asked.extend(batch)
        return [holds("".join(word)) for word in batch]

    return ["".join(w) for w in find_members(accepts, tuple(symbols), known, 100, tries, Random(seed))], asked


@pytest.mark.parametrize("name", LANGUAGES)
def test_long_members_are_found_from_short_ones(name):
    found, asked = search(name)
    assert all(map(LANGUAGES[name][1], found))
    assert 50 <= len(found[-1]) <= 100
    assert len(found[0]) <= 24
    assert len(asked) == len(set(asked)) <= 2000


@pytest.mark.parametrize("name", ["ww", "wwᴿ", "w#w", "equal counts"])
def test_long_members_are_not_all_periodic(name):
    found, _ = search(name)
    assert any(len({word[at : at + 6] for at in range(len(word))}) > 25 for word in found)


def test_the_same_seed_finds_the_same_members():
    assert search("ww", 1, 200) == search("ww", 1, 200) != search("ww", 2, 200)


@pytest.mark.parametrize(("max_length", "tries"), [(0, 50), (1, 50), (2, 50), (30, 0), (30, 1), (30, 200)])
def test_a_search_without_known_members_keeps_to_its_bounds(max_length, tries):
    found = find_members(lambda batch: [True] * len(batch), ("a", "b"), [], max_length, tries, Random(0))
    assert min(max_length, tries, 1) <= len(found) <= tries
    assert all(len(word) <= max_length for word in found)


def test_near_misses_hold_the_slips_that_machines_overlook():
    misses = ["".join(word) for word in near_misses(tuple("aaabbb"), ("a", "b"), Random(0), 40)]
    assert {"aabbb", "aaabb", "aaabbbb", "aababb", "aaabbba", "baaabbb"} <= set(misses)
    assert "aaabbb" not in misses
    assert len(set(misses)) == len(misses) <= 40
    assert near_misses((), ("a",), Random(0), 5) == [("a",)]


@pytest.mark.parametrize(
    ("name", "word", "least", "expected"),
    [
        ("aⁿbⁿcⁿ", "a" * 30 + "b" * 30 + "c" * 30, 13, "aaaaabbbbbccccc"),
        ("ww", "abbabaabbbab" * 2, 7, "aaaaaaaa"),
        ("wwᴿ", "abbabaabbbabbabbbaababba", 5, "aaaaaa"),
        ("w#w", "abbabaab#abbabaab", 6, "aaa#aaa"),
        ("powers", "a" * 64, 9, "a" * 16),
    ],
)
def test_shrinking_stays_inside_a_sparse_language(name, word, least, expected):
    symbols, holds = LANGUAGES[name]
    assert (
        "".join(shrink(tuple(word), tuple(symbols), lambda w: len(w) >= least and holds("".join(w)), 500)) == expected
    )


def test_shrinking_keeps_to_its_tries():
    asked = []
    assert shrink(tuple("ab" * 20), ("a", "b"), lambda word: bool(asked.append(word)), 7) == tuple("ab" * 20)
    assert len(asked) == 7
