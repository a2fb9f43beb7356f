"""Short ways to write problems, and machines that several tests use."""

from grader.grading.verify import load_verified

EQUAL_COUNTS = "S -> aSbS | bSaS | ε"
ANBN = "S -> aSb | ε"

ANBN_MACHINE = """start: q0
accept: yes
q0 a -> q1 X R
q1 a -> q1 a R
q1 Y -> q1 Y R
q1 b -> q2 Y L
q2 a -> q2 a L
q2 Y -> q2 Y L
q2 X -> q0 X R
q0 Y -> q3 Y R
q3 Y -> q3 Y R
q3 _ -> yes _ S
q0 _ -> yes _ S
"""

ANBN_PDA = """start: p
accept: f
stack: Z
p a, ε -> p, A
p ε, ε -> q, ε
q b, A -> q, ε
q ε, Z -> f, Z
"""

INCREMENT = """start: right
accept: done
right 0 -> right 0 R
right 1 -> right 1 R
right _ -> carry _ L
carry 1 -> carry 0 L
carry 0 -> done 1 S
carry _ -> done 1 S
"""


def mapping(answer, model, text, alphabet="ab", **fields):
    return {"alphabet": list(alphabet), "answer": answer, "reference": {"model": model, "text": text}, **fields}


def problem(answer, model, text, alphabet="ab", **fields):
    return load_verified(mapping(answer, model, text, alphabet, **fields))


def codes(result):
    return [message.code for message in result.messages]


def said(result, code):
    """The English text of the one message with this code."""
    [text] = [message.text() for message in result.messages if message.code == code]
    return text


def found(result):
    return [(example.word, example.expected, example.got) for example in result.counterexamples]
