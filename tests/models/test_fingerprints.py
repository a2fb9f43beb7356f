"""Fingerprints are stored, and group wrong answers across releases. They hash a `repr`, which a rename could change."""

import pytest

import grader

# Computed before the models' classes and fields were renamed.
KNOWN = [
    (
        "dfa",
        "(ab)*",
        "start: p\naccept: p\np a -> p",
        "8a2917f4ad3734eb264f67f785a6cf15affda34c518715a6216c9d3b88dabaf7",
    ),
    ("regex", "(ab)*", "a*b", "7a0b6f94872a69093619bedd7b0e1de1ed08bac6c241f8201ac2131683af38d7"),
    (
        "cfg",
        "{ a^n b^n | n >= 0 }",
        "S -> aSb | ab",
        "a7d4c04b76d7e4aaa43ecfbab4a38f22c1fc35c6e4a23266a0bf3bff29c87528",
    ),
    (
        "pda",
        "{ a^n b^n | n >= 0 }",
        "start: p\naccept: p\np a, ε -> p, A",
        "364474444e7533ef8d093dffa5b733e6a450a78d5341f5fa28f035aabad0b947",
    ),
    (
        "tm",
        "a*",
        "start: p\naccept: h\np a -> h a R",
        "83a155cdc0d2c0bc6a85bfa5d648e0cca2fcee7fddc1c15cb652ae5ab1212e41",
    ),
    (
        "queue",
        "a*",
        "start: p\naccept: p\np b, ε -> p, ε",
        "9a45918ad32b6be77dc3549a08f432c5d6d00013ae3fafb7ee6ced54b0c78cb9",
    ),
    (
        "mealy",
        "start: p\np a -> p / x\np b -> p / y",
        "start: p\np a -> p / x\np b -> p / x",
        "f6f6affc9c528d7d8f4d3c6b2a8b6c521fa6e479b8c597af4215c20bb15f298f",
    ),
]


@pytest.mark.parametrize(("model", "reference", "answer", "fingerprint"), KNOWN, ids=[row[0] for row in KNOWN])
def test_a_wrong_answer_keeps_its_fingerprint(model, reference, answer, fingerprint):
    kind = "function" if model == "mealy" else "language"
    fields = {"kind": kind, "alphabet": ["a", "b"], "answer": model, "reference": reference, "effort": 0.1}
    assert grader.grade(grader.load_problem(fields), answer).fingerprint == fingerprint
