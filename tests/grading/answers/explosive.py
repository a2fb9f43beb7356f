"""Answers that explode, each with the verdicts that would be honest. Whether it is right is known by construction."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

RIGHT, WRONG, REFUSED = ("correct", "undecided"), ("incorrect",), ("invalid",)
NOT_RIGHT = ("incorrect", "undecided")
"""Wrong in a way that may be past all that can be shown."""


@dataclass(frozen=True)
class Case:
    problem: dict[str, Any]
    answer: str
    honest: tuple[str, ...]


def _asks(answer: str, text: str, model: str = "set", **fields: Any) -> dict[str, Any]:
    return {"alphabet": ["a", "b"], "answer": answer, "reference": {"model": model, "text": text}, **fields}


def _lines(*parts: str | Iterable[str]) -> str:
    return "\n".join(part if isinstance(part, str) else "\n".join(part) for part in parts)


def _nth_from_the_end(n: int) -> str:
    steps = (f"q{i} a,b -> q{i + 1}" for i in range(1, n))
    return _lines(f"start: q0\naccept: q{n}\nq0 a,b -> q0\nq0 a -> q1", steps)


def _entities() -> str:
    levels = "".join(f'<!ENTITY e{i + 1} "{f"&e{i};" * 10}">' for i in range(10))
    body = "<structure><type>re</type><expression>&e10;</expression></structure>"
    return f'<?xml version="1.0"?><!DOCTYPE structure [<!ENTITY e0 "a">{levels}]>{body}'


_ALL, _ANBN, _EQUAL = "(a|b)*", "{ a^n b^n | n >= 0 }", "{ w in {a,b}* | #a(w) = #b(w) }"
_EITHER_WAY = "(a|b)*a(a|b)^{40} | (a|b)*b(a|b)^{40} | (a|b|ε)^{40}"
_PRIMES = (2, 3, 5, 7, 11, 13, 17, 19, 23, 29)
_NOT_A_MULTIPLE = "|".join(f"(a^{{{p}}})*a(a|ε)^{{{p - 2}}}" for p in _PRIMES)
_PDA = "start: p\naccept: f\nstack: Z\np a, ε -> p, A\np ε, ε -> q, ε\nq b, A -> q, ε\nq ε, Z -> f, Z"
_TM = "start: s\naccept: yes"
_IDLE = "far a -> yes a S"
"""Without a rule that mentions the accepting state, the reader would ask about it."""
_STARTS_WITH_A = _asks("tm", "a(a|b)*", "regex")
_DEEP = 10_000

EXPLOSIONS = {
    "NFA with 2^40 subsets, right": Case(_asks("nfa", "(a|b)*a(a|b)^{39}", "regex"), _nth_from_the_end(40), RIGHT),
    "NFA with 2^40 subsets, off by one": Case(
        _asks("nfa", "(a|b)*a(a|b)^{39}", "regex", partial=True), _nth_from_the_end(41), WRONG
    ),
    "NFA of 19,000 states in a row": Case(_asks("nfa", _ALL, "regex", partial=True), _nth_from_the_end(19_000), WRONG),
    "NFA with 90,000 ε-edges": Case(
        _asks("nfa", _ALL, "regex"),
        _lines(
            "start: q0\naccept: q0",
            (f"q{i} a,b -> q{(i + 1) % 300}\nq{i} ε -> " + ", ".join(f"q{j}" for j in range(300)) for i in range(300)),
        ),
        RIGHT,
    ),
    "regex for Σ* with 2^41 subsets": Case(_asks("regex", _ALL, "regex"), _EITHER_WAY, RIGHT),
    "regex first wrong at length 6,469,693,230": Case(_asks("regex", "a*", "regex"), f"ε|{_NOT_A_MULTIPLE}", NOT_RIGHT),
    "regex of 9,000 optional letters": Case(_asks("regex", _ALL, "regex", partial=True), "(a|b|ε)^{4500}", NOT_RIGHT),
    "regex of 3,000 nested stars": Case(_asks("regex", _ALL, "regex"), "((a*b*)*a*)*" * 3000, RIGHT),
    "ambiguous grammar, 4,800 rules": Case(
        _asks("cfg", _EQUAL),
        _lines(
            (
                f"<v{i}> -> ε | a<v{(i + 1) % 40}>b | b<v{(i + 7) % 40}>a | "
                + " | ".join(f"<v{j % 40}><v{(i + j * 3 + j // 40) % 40}>" for j in range(117))
            )
            for i in range(40)
        ),
        RIGHT,
    ),
    "grammar with 2^500 ways to drop ε": Case(
        _asks("cfg", _EQUAL, require=["unambiguous"]), "S -> " + "S" * 500 + " | aSb | bSa | ε", WRONG
    ),
    "grammar with a word of 2^60 letters": Case(
        _asks("cfg", _ANBN),
        _lines("S -> T | <v0>\nT -> aTb | ε", (f"<v{i}> -> <v{i + 1}><v{i + 1}>" for i in range(60)), "<v60> -> a"),
        NOT_RIGHT,
    ),
    "grammar with a cycle of 2,400 unit rules": Case(
        _asks("cfg", _ANBN, partial=True),
        _lines((f"<v{i}> -> <v{(i + 1) % 2400}> | a<v{i}>b" for i in range(2400)), "<v7> -> ε | ba"),
        NOT_RIGHT,
    ),
    "grammar for the words that are not ww": Case(
        _asks("cfg", "S -> A | B | AB | BA\nA -> XAX | a\nB -> XBX | b\nX -> a | b", "cfg"),
        "S -> AB | BA | O\nO -> XXO | X\nA -> XAX | a\nB -> aBX | bBX | b\nX -> a | b",
        RIGHT,
    ),
    "PDA with ε-loops that push": Case(
        _asks("pda", _ANBN), _lines(_PDA, "p ε, ε -> p, X\np ε, ε -> p, YX\np ε, X -> p, ε\np ε, Y -> p, XY"), RIGHT
    ),
    "PDA with ε-loops, wrong": Case(
        _asks("pda", _ANBN, partial=True), _lines(_PDA, "p ε, ε -> p, A\np ε, A -> p, AA\nq ε, ε -> p, X"), WRONG
    ),
    "PDA of 60 states, all joined by ε-pushes": Case(
        _asks("pda", _ANBN),
        _lines(
            _PDA,
            "p ε, ε -> r0, X\nr0 ε, X -> p, ε",
            (f"r{i} ε, ε -> r{j}, Y\nr{i} ε, Y -> r{j}, ε" for i in range(60) for j in range(60)),
        ),
        RIGHT,
    ),
    "PDA that makes 2^40 ε-moves": Case(
        _asks("pda", _ANBN),
        _lines(
            _PDA.replace("q ε, Z -> f, Z", "q ε, Z -> r, X0 Z\nr ε, Z -> f, Z\nq a, Z -> r, X0 Z"),
            (f"r ε, X{i} -> r, X{i + 1} X{i + 1}" for i in range(40)),
            "r ε, X40 -> r, ε",
        ),
        NOT_RIGHT,
    ),
    "machine that fills the tape": Case(
        _STARTS_WITH_A, _lines(_TM, _IDLE, "s a -> s X R\ns b -> s X R\ns _ -> s X R"), WRONG
    ),
    "machine that counts for ever on non-members": Case(
        _STARTS_WITH_A,
        _lines(
            _TM,
            "s a -> yes a S\ns b -> c Y L\nc _ -> r 1 R\nc 0 -> r 1 R\nc 1 -> c 0 L",
            "r 0 -> r 0 R\nr 1 -> r 1 R\nr Y -> c Y L",
        ),
        RIGHT,
    ),
    "machine that fills 16 tapes both ways": Case(
        _STARTS_WITH_A,
        _lines(
            _TM,
            f"δ(s, a{', _' * 15}) = (yes, a{', _' * 15}{', S' * 16})",
            (f"δ(s, {x}{', _' * 15}) = (c, Y{', X' * 15}, L{', R, L' * 7}, R)" for x in "b_"),
            (
                f"δ({state}, {read}{', _' * 15}) = ({target}, {write}{', X' * 15}, {move}{', R, L' * 7}, R)"
                for state, read, target, write, move in ("c_r1R", "c0r1R", "c1c0L", "r0r0R", "rYcYL")
            ),
        ),
        RIGHT,
    ),
    "machine that branches without end": Case(
        _STARTS_WITH_A,
        _lines(_TM, _IDLE, (f"s {x} -> s {y} {move}" for x in "ab_" for y in "ab" for move in "LR")),
        NOT_RIGHT,
    ),
    "machine that branches on non-members": Case(
        _STARTS_WITH_A,
        _lines(_TM, "s a -> yes a S\ns b -> g b R", (f"g {x} -> g {y} {m}" for x in "ab_" for y in "ab" for m in "LR")),
        RIGHT,
    ),
    "machine whose output has no end": Case(
        _asks("tm", "w -> w w", "function", kind="function"),
        _lines(_TM, _IDLE, "s a -> s a R\ns b -> s b R\ns _ -> t a L\nt a -> t a L\nt b -> t b L\nt _ -> s a R"),
        WRONG,
    ),
    "unrestricted grammar that grows and shrinks": Case(
        _asks("grammar", _ANBN), "S -> aSb | ε | SXY\nX -> XX | XYX\nXY -> YX | ε\nYX -> XY\nY -> YY", RIGHT
    ),
    "Mealy machine with outputs of 100,000 letters": Case(
        _asks("mealy", "w -> w", "function", kind="function"),
        "start: q\nq a -> q / a^{100000}\nq b -> q / b^{100000}",
        (*WRONG, *REFUSED),
    ),
}

REFUSALS = {
    name: Case(_asks(model, _ALL, "regex"), answer, REFUSED)
    for name, model, answer in (
        ("XML with entities", "regex", _entities()),
        ("XML 10,000 deep", "nfa", f"<structure><type>fa</type>{'<x>' * _DEEP}{'</x>' * _DEEP}</structure>"),
        ("XML of 200,000 elements", "nfa", f"<structure><type>fa</type>{'<x/>' * 200_000}</structure>"),
        ("an answer of 1,000,001 bytes", "regex", "a" * 1_000_001),
        ("a regex of 1,000,000 letters", "regex", "a" * 1_000_000),
        ("a grammar of 1,000,000 bytes", "cfg", "S -> " + "aSb | " * 166_000 + "ε"),
        ("a regex 10,000 deep", "regex", "(" * _DEEP + "a" + ")" * _DEEP),
        ("a machine 10,000 deep", "nfa", "start: q\naccept: q\nδ(q, a) = " + "{" * _DEEP + "q" + "}" * _DEEP),
        (
            "a composite machine 10,000 deep",
            "tm",
            _lines(
                (f"machine M{i}x\n  go: M{i + 1}x" for i in range(_DEEP)), f"machine M{_DEEP}x\n  go: R\nstart: M0x"
            ),
        ),
        ("a^999999999 as a regex", "regex", "a^999999999"),
        ("a^999999999 in a grammar", "cfg", "S -> a^999999999"),
        ("a^999999999 on an edge", "nfa", "start: q\naccept: q\nq a^999999999 -> q"),
        ("A^999999999 pushed", "pda", "start: q\naccept: q\nq a, ε -> q, A^999999999"),
        ("powers of powers", "regex", "(" * 9 + "a" + ")^{99}" * 9),
    )
}
