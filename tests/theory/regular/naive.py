"""Definitions taken literally, and a few families of automata, to hold the algorithms against."""

from grader.theory.budget import Budget
from grader.theory.regular import regex as rx
from grader.theory.regular.automaton import Automaton, Edge
from grader.theory.regular.simulate import run_automaton
from grader.theory.words import words_up_to
from tests.strategies import AB

A, B = rx.Letter("a"), rx.Letter("b")


def plenty():
    return Budget(10**8)


def automaton(accepting, edges):
    """From edges such as `p a q, q - p`, where `-` is ε. The first edge's source starts."""
    rows = [row.split() for row in edges.split(",")]
    states = tuple(dict.fromkeys(state for source, _, target in rows for state in (source, target)))
    drawn = tuple(Edge(source, tuple(read.strip("-")), target) for source, read, target in rows)
    return Automaton(states, states[0], frozenset(accepting.split()), drawn)


def from_the_end(position):
    return rx.Concat((rx.Star(rx.AnySymbol()), A, rx.Power(rx.AnySymbol(), position - 1)))


def members(machine, length):
    return {word for word in words_up_to(AB, length) if run_automaton(machine, word).outcome == "accept"}


def joined(firsts, seconds, length):
    return {first + second for first in firsts for second in seconds if len(first) + len(second) <= length}


def repeated(words, length):
    found = {()}
    for _ in range(length):
        found |= joined(found, words, length)
    return found


def matches(regex, length):
    """The regex's words of at most that length."""
    match regex:
        case rx.EmptySet():
            return set()
        case rx.Epsilon():
            return {()}
        case rx.AnySymbol():
            return {(symbol,) for symbol in AB}
        case rx.Letter(symbol):
            return {(symbol,)}
        case rx.Union(parts):
            return set().union(*(matches(part, length) for part in parts))
        case rx.Option(inner):
            return {()} | matches(inner, length)
        case rx.Star(inner):
            return repeated(matches(inner, length), length)
        case rx.Plus(inner):
            return matches(rx.Concat((inner, rx.Star(inner))), length)
    found = {()}
    for part in regex.parts if isinstance(regex, rx.Concat) else [regex.inner] * regex.times:
        found = joined(found, matches(part, length), length)
    return found
