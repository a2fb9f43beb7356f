"""Answers to problems of the bank, as students of different books write them."""

from pathlib import Path

import pytest

from grader.grading.grade import grade
from grader.grading.loading import read_problem

BANK = {path.stem: path for path in Path(__file__).parents[3].glob("problem_bank/*/*.toml")}
SUBSETS = "A={p} A B\nB={p,q} C B\nC={p,r} A B "
FIRST = "FIRST(N) = {s,d}\nFIRST(G) = {s,ε}\nFirst(D) = {d,ε}\nFIRST(F) = {p,ε}\n"
FOLLOW = "FOLLOW(N) = {$}\nFOLLOW(G) = {d}\nFOLLOW(D) = {p,e}\nFOLLOW(F) = {e}"


def graded(slug, text):
    return grade(read_problem(BANK[slug]), text)


@pytest.mark.parametrize(
    ("slug", "text"),
    [
        ("all-the-substrings", "{e, a, b, ab, ba, aba, bab, abab}."),
        ("image-of-a-word", "h(u) = 01·110·01"),
        ("examples-of-a-set", "in: aab, a³b, a³b²\nout: abb, aaa, bab"),
        ("which-are-squares", "ε ∈ L\naa ∈ L\naba ∉ L\nabba ∉ L\nabab ∈ L\naabb ∉ L\nbaabaa ∈ L\nababab ∉ L"),
        ("follow-the-remainders", "(r0,10110) -> (r1,0110) -> (r2,110) -> (r2,10) -> (r2,0) -> (r1,e)."),
        ("watch-it-carry", "p11 → 1p1 → 11pB → 1q1 → q10 → qB00 → f100"),
        ("closures-along-a-chain", "ECLOSE(p) = {p,q,r}\nE(q) = {q,r}\nr = {r}\ns -> {r,s}"),
        ("subsets-for-an-ending", SUBSETS + "final"),
        ("mark-the-pairs", "B X1\nC X0 X0\nD O X1 X0\nE X0 X0 O X0"),
        ("split-until-stable", "0-equivalence: {A,B,C,D} {E}\nc1={A,B,C}, c2={D}, c3={E}\nAC | B | D | E"),
        ("classes-of-an-ending", "[ε] [a] [ε] no\n[a] [aa] [ε] no\n[aa] [aa] [aab] no\n[aab] [a] [ε] yes"),
        ("two-equations", "(1) p = ap + bq\n(2) q = aq + bp + λ\n = a*(bp + λ)\np = ap + ba*bp + ba*\n = (a+ba*b)*ba*"),
        ("looking-past-the-optional", FIRST + FOLLOW),
    ],
)
def test_it_passes(slug, text):
    result = graded(slug, text)
    assert result.verdict == "correct", result.to_dict()


def test_a_cell_a_line_keeps_its_place():
    result = graded("looking-past-the-optional", FIRST + FOLLOW.replace("{p,e}", "{p}"))
    assert (result.details["place"], result.messages[0].line) == ({"row": "D", "column": "follow"}, 7)
    assert graded("looking-past-the-optional", FIRST + FIRST).messages[0].key == "said-twice"


def test_an_f_that_may_be_final_or_false_costs_no_attempt():
    assert graded("subsets-for-an-ending", SUBSETS + "F").verdict == "invalid"


def test_the_raised_powers_are_not_read_where_they_are_the_exercise():
    assert graded("power-of-a-word", "(aba)³").verdict == "invalid"
