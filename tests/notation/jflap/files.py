"""Builds JFLAP files for the tests, and runs what is read from them through the plain simulators."""

from xml.sax.saxutils import escape

import pytest

from grader.notation.conventions import resolve
from grader.notation.errors import NotationError
from grader.notation.jflap.reader import read_jflap
from grader.notation.parsed import Context
from grader.theory.budget import Budget
from grader.theory.contextfree.pda import Pda
from grader.theory.contextfree.simulate import run_grammar, run_pda
from grader.theory.grammar import Grammar
from grader.theory.regular.automaton import Automaton
from grader.theory.regular.simulate import run_automaton, run_regex, run_transducer
from grader.theory.regular.transducer import Mealy, Moore
from grader.theory.turing.machine import TuringMachine
from grader.theory.turing.simulate import run_machine, run_rewriting
from grader.theory.words import words_up_to

FIELDS = {"fa": ["read"], "pda": ["read", "pop", "push"], "mealy": ["read", "transout"], "moore": ["read", "transout"]}


def state(number, *, initial=False, final=False, name=None, extra="", tag="state"):
    marks = "<initial/>" * initial + "<final/>" * final + extra
    return f'<{tag} id="{number}" name="{name or f"q{number}"}"><x>{number}0.0</x><y>5.0</y>{marks}</{tag}>\n'


def block(number, body, **marks):
    return state(number, extra=f"<tag>{body}</tag>", tag="block", **marks)


def arc(source, target, *texts, tags=("read", "write", "move")):
    fields = "".join(f"<{tag}>{escape(text)}</{tag.split()[0]}>" for tag, text in zip(tags, texts, strict=False))
    return f"<transition><from>{source}</from><to>{target}</to>{fields}</transition>\n"


def two_tapes(source, target, *texts):
    return arc(source, target, *texts, tags=[f'{tag} tape="{n}"' for n in "12" for tag in ("read", "write", "move")])


def document(kind, *parts, tapes=""):
    head = '<?xml version="1.0" encoding="UTF-8" standalone="no"?>'
    return f"{head}<structure>\n<type>{kind}</type>{tapes}\n<automaton>\n{''.join(parts)}</automaton>\n</structure>\n"


def machine(kind, *arcs, final=(1,)):
    """Its states are the numbers that the arcs name, and 0 is the initial one."""
    numbers = sorted({0, *final, *(end for row in arcs for end in row[:2])})
    states = (state(number, initial=number == 0, final=number in final) for number in numbers)
    return document(kind, *states, *(arc(*row, tags=FIELDS.get(kind, ("read", "write", "move"))) for row in arcs))


def grammar(*rules):
    rows = (f"<production><left>{escape(a)}</left><right>{escape(b)}</right></production>\n" for a, b in rules)
    return f"<structure><type>grammar</type>\n{''.join(rows)}</structure>"


def regex(text):
    return f"<structure><type>re</type><expression>{escape(text)}</expression></structure>"


def read(source, alphabet=None, symbols=(), **conventions):
    return read_jflap(source, Context(alphabet and tuple(alphabet), resolve(None, conventions), tuple(symbols)))


def notes(source, alphabet=None, **conventions):
    found = read(source, alphabet, **conventions).notes
    assert all(note.text("en") != note.text("es") for note in found)
    return [note.key for note in found]


def refusal(source, alphabet=None):
    with pytest.raises(NotationError) as raised:
        read(source, alphabet)
    assert raised.value.message.text("en") != raised.value.message.text("es")
    return raised.value.message


def run(value, word, steps=2000):
    word, budget = tuple(word), Budget(200_000)
    if isinstance(value, TuringMachine):
        return run_machine(value, word, steps, budget)
    if isinstance(value, Grammar):
        return (run_grammar if value.is_context_free else run_rewriting)(value, word, budget)
    if isinstance(value, Pda):
        return run_pda(value, word, budget)
    if isinstance(value, Mealy | Moore):
        return run_transducer(value, word)
    return (run_automaton if isinstance(value, Automaton) else run_regex)(value, word)


def language(value, alphabet="ab", length=3):
    return ["".join(word) for word in words_up_to(tuple(alphabet), length) if run(value, word).outcome == "accept"]


def output(value, word):
    written = run(value, word).output
    return None if written is None else "".join(written)
