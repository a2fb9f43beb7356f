"""`correct` needs enough evidence: silence is no agreement, and tests follow the structure of both sides."""

from dataclasses import replace

import pytest

from grader.grading.grade import grade
from grader.notation.questions import OwnText
from tests.grading.answers import tables, wide
from tests.problems import ANBN, ANBN_MACHINE, ANBN_PDA, EQUAL_COUNTS, codes, found, problem, said

THREE_BLOCKS = "{ a^n b^n c^n }"
FIRST_THREE = ["", "abc", "aabbcc"]

POWER_OF_TWO = """start: s
accept: yes
s 1 -> s a R
s _ -> m # R
m _ -> b 1 L
b 1 -> b 1 L
b # -> b # L
b a -> b a L
b _ -> n _ R
n a -> g _ R
n # -> yes _ R
g a -> g a R
g # -> d # R
d 1 -> t x R
d y -> c y S
t 1 -> t 1 R
t y -> t y R
t _ -> u y L
u y -> u y L
u 1 -> u 1 L
u x -> d x R
c y -> c y R
c _ -> f _ L
f y -> f 1 L
f x -> f 1 L
f # -> b # L
"""
"""Doubles its output once for each input symbol."""

GUESSED_BLOCKS = """model: two-stack
start: g
accept: f
g ε, ε, ε -> g, A, B
g ε, ε, ε -> p, ε, ε
p a, A, ε -> p, ε, ε
p ε, Z, ε -> q, Z, ε
q b, ε, B -> q, C, ε
q ε, ε, Z -> r, ε, Z
r c, C, ε -> r, ε, ε
r ε, Z, ε -> f, Z, ε
stack: Z
"""
"""Guesses n before it reads anything, and so never stops guessing."""

LONG_COUNT = "\n".join(
    [
        *(f"on {symbol} -> on _ R" for symbol in "ab"),
        "on _ -> w0 _ R",
        *(f"w{n} _ -> w{n + 1} _ R" for n in range(35)),
        "w35 _ -> c M L\nc _ -> d 1 R\nc 0 -> d 1 R\nc 1 -> c 0 L\nd 0 -> d 0 R\nd 1 -> d 1 R\nd M -> k0 M L",
        *(f"k{n} 1 -> k{n + 1} 1 L\nk{n} 0 -> e 0 R\nk{n} _ -> e _ R" for n in range(30)),
        "k30 1 -> end 1 S\ne 0 -> e 0 R\ne 1 -> e 1 R\ne M -> c M L",
    ]
)
"""From `on`, it counts to 2³¹ and then stops in `end`, so nothing can prove that it never does."""


def graded(model, language, answer, alphabet="ab", **fields):
    return grade(problem(model, None, language, alphabet, **{"effort": 0.2, **fields}), OwnText(answer), explain=False)


def gated(length):
    """The machine for aⁿbⁿ on shorter words than this. On the others it is in `on`."""
    counting = (f"g{n} {x} -> {f'g{n + 1}' if n + 1 < length else 'on'} {x} R" for n in range(length) for x in "ab")
    turning = (f"g{n} _ -> back _ L" for n in range(length))
    back = "back a -> back a L\nback b -> back b L\nback _ -> q0 _ R\n"
    return "\n".join([ANBN_MACHINE.replace("start: q0", "start: g0"), *counting, *turning, back])


@pytest.mark.parametrize("branches", [False, True])
def test_a_table_beside_a_part_that_cannot_accept_is_refuted(branches):
    endless = (tables.guessing if branches else tables.sweeping)("abc", way_out=True)
    result = graded("tm", THREE_BLOCKS, tables.turing_table(FIRST_THREE, "abc", endless, branches), "abc")
    assert [example.word for example in result.counterexamples] == ["aaabbbccc"]


def test_a_machine_that_can_never_accept_is_told_so():
    result = graded("two-stack", THREE_BLOCKS, tables.store_table(FIRST_THREE, "two-stack", way_out=False), "abc")
    assert (result.certainty, found(result)) == ("bounded", [("aaabbbccc", "accept", "step-limit")])
    assert "can never accept aaabbbccc" in said(result, "missing-word")


@pytest.mark.parametrize(
    ("model", "answer"),
    [
        ("queue", tables.store_table(FIRST_THREE, "queue", way_out=True)),
        ("grammar", "S -> ε | abc | aabbcc | J\nJ -> JJ | JK\nJK -> KJ\nJJK -> J"),
        ("grammar", "S -> JJ | abcJJ | aabbccJJ\nJJ -> JJJ\nJJJ -> ε"),
    ],
    ids=["queue", "grammar", "grammar that needs its endless part"],
)
def test_a_table_that_cannot_be_refuted_goes_to_the_teacher_with_the_word(model, answer):
    result = graded(model, THREE_BLOCKS, answer, "abc")
    assert result.verdict == "undecided"
    assert "On aaabbbccc" in said(result, "no-result")
    assert "Con aaabbbccc" in replace(result, lang="es").to_dict()["messages"][1]["text"]
    assert "no-result" not in codes(result.limited_to("verdict"))


def test_an_enumerator_that_lists_a_table_is_not_correct():
    printing = "".join(f"t{n} _ -> t{n + 1} a R\n" for n in range(64)) + "t64 _ -> on _ R\n"
    machine = f"start: t0\nprint: t1, t2, t4, t8, t16, t32, t64, end\n{printing}{LONG_COUNT}"
    assert graded("enumerator", "{ a^(2^n) }", machine, "a").verdict == "undecided"


def test_a_right_machine_that_falls_silent_on_longer_words_is_not_correct():
    assert graded("tm", ANBN, gated(40) + LONG_COUNT.replace("end", "yes")).verdict == "undecided"


@pytest.mark.parametrize(
    "entry",
    [
        "q0 a -> on a S",
        "q3 b -> z0 b R\n" + "".join(f"z{n} b -> z{n + 1} b R\n" for n in range(20)) + "z20 b -> on b S",
    ],
    ids=["a branch", "long non-members"],
)
def test_silence_outside_the_language_counts_only_where_the_machine_must_halt(entry):
    machine = f"{ANBN_MACHINE}{entry}\n{LONG_COUNT}"
    assert graded("tm", ANBN, machine, require=["halts"]).verdict == "undecided"
    assert graded("tm", ANBN, machine).verdict == "correct"


def test_a_machine_that_guesses_without_bound_still_passes():
    assert graded("two-stack", THREE_BLOCKS, GUESSED_BLOCKS, "abc", effort=1).verdict == "correct"


def test_a_default_step_limit_fails_nobody_and_the_teachers_does():
    doubling = {"alphabet": "1", "kind": "function", "require": ["halts"], "effort": 1}
    result = graded("tm", "1^n -> 1^(2^n)", POWER_OF_TWO, **doubling)
    assert result.verdict == "correct"
    assert result.details["most_steps"] > 1_000_000
    assert "allowed" not in said(result, "steps-used")
    assert graded("tm", "1^n -> 1^(2^n)", POWER_OF_TWO, **doubling, limits={"steps": 1000}).verdict == "incorrect"


@pytest.mark.parametrize("written", [wide.as_turing_machine, wide.as_machine_that_rewinds])
@pytest.mark.parametrize("gap", [(3, "q"), (6, "a"), (7, "u")])
def test_a_keyword_scanner_with_one_rule_missing_is_refuted(written, gap):
    letters = "abcdefghijklmnopqrstuvwxyz"
    table = wide.scanner("automata", letters)
    del table[gap]
    [(word, expected, _)] = found(graded("tm", "Σ*automataΣ*", written(table, 8, letters), letters, effort=1))
    assert "automata" in word and expected == "accept"


def test_a_machine_that_takes_one_symbol_for_another_is_refuted():
    letters = "abcdefghijklmnopqrstuvwxyz"
    rules = "\n".join(wide.palindrome_machine(letters)).replace("gok p -> gok p R", "gok p -> gok d R")
    palindromes = "S -> ε" + "".join(f" | {x} | {x}S{x}" for x in letters)
    result = graded("tm", palindromes, f"start: s\naccept: yes\n{rules}", letters, effort=1)
    assert found(result) in ([("kpdk", "reject", "accept")], [("kdpk", "reject", "accept")])


@pytest.mark.parametrize(
    ("model", "language", "answer", "length"),
    [
        ("cfg", "{ a^n b^n | n ≠ 130 }", ANBN, 260),
        ("cfg", "{ a^n b^n | 2n ≠ 1400 }", ANBN, 1400),
        ("cfg", "{ w | #a(w) = #b(w), #a(w) ≠ 111 }", EQUAL_COUNTS, 222),
        ("cfg", "{ a^n b^m | n <= m, not (n = 130 and m = 177) }", "S -> aSb | Sb | ε", 307),
        ("tm", "{ a^n b^n | n ≠ 47 }", ANBN_MACHINE, 94),
        ("cfg", "S -> aSb | ε | b^300", ANBN, 300),
        ("cfg", ANBN, "S -> aSb | ε | a^300", 300),
        ("cfg", ANBN, "S -> aSb | ε | a^200 S b^200 S", 402),
        ("pda", ANBN, ANBN_PDA + "p a^300, Z -> f, Z", 300),
        ("grammar", ANBN, "S -> aSb | ε | a^300\nXY -> YX", 300),
        ("tm", ANBN, gated(450), 450),
    ],
    ids=range(11),
)
def test_a_fault_at_a_constant_of_either_side_is_found(model, language, answer, length):
    assert [len(example.word) for example in graded(model, language, answer, effort=0.5).counterexamples] == [length]


def test_a_constant_that_can_be_reached_passes_and_one_that_cannot_goes_to_the_teacher():
    assert graded("cfg", "{ a^n b^n | n >= 600 }", "S -> aSb | a^600 b^600", effort=1).verdict == "correct"
    assert graded("cfg", "{ a^n b^n | n ≠ 10^6 }", ANBN).verdict == "undecided"
