"""The given automata in the forms that these kinds work on, and the task of building one."""

import re
from collections.abc import Sequence
from dataclasses import replace

from grader.grading.kinds.frame import given
from grader.grading.kinds.frame.construction import Construction, construction
from grader.grading.kinds.frame.given import Setting, refusal
from grader.grading.kinds.frame.languages import Language
from grader.messages import Message
from grader.notation.machines import show_transition
from grader.notation.reading import Reading
from grader.theory.regular.automaton import Automaton
from grader.theory.regular.dfa import Dfa
from grader.theory.regular.minimal import minimize
from grader.theory.regular.moves import Moves, by_symbols, trimmed, without_epsilon
from grader.theory.regular.properties import missing_edge
from grader.theory.regular.subsets import determinize

MOST_STATES = 26
AUTOMATON = given.described("dfa", "nfa")


def automaton_of(reading: Reading, name: str = "automaton", most: int = MOST_STATES) -> Automaton:
    """With its states in the order in which a table lists them: `q2` before `q10`."""
    automaton = reading.value
    assert isinstance(automaton, Automaton)
    if len(automaton.states) > most:
        raise refusal(name, Message.of("problem-given.many-states", most=most))
    states = sorted(automaton.states, key=lambda name: re.sub("[0-9]+", lambda digits: digits[0].zfill(9), name))
    return replace(automaton, states=tuple(states))


def moves_of(reading: Reading, *, silent: bool = False) -> Moves:
    """With `silent`, the automaton must have an ε-edge."""
    automaton = automaton_of(reading)
    if long := next((edge for edge in automaton.edges if len(edge.read) > 1), None):
        raise refusal("automaton", Message.of("problem-given.word-edge", edge=show_transition(long, automaton)))
    if silent and all(edge.read for edge in automaton.edges):
        raise refusal("automaton", Message.of("problem-given.no-epsilon-edge"))
    return Moves(automaton)


def complete_dfa(setting: Setting, reading: Reading, name: str = "automaton") -> tuple[Dfa, tuple[str, ...]]:
    """With the name of each of its states, unreachable ones too."""
    automaton = automaton_of(reading, name)
    if gap := missing_edge(automaton, setting.alphabet):
        raise refusal(name, Message.of("problem-given.incomplete-dfa", state=gap[0], symbol=gap[1]))
    names = tuple(dict.fromkeys((automaton.start, *automaton.states)))
    targets = {(source, read): names.index(target) for source, read, target in automaton.edges}
    table = tuple(tuple(targets[state, (symbol,)] for symbol in setting.alphabet) for state in names)
    return Dfa(setting.alphabet, table, frozenset(map(names.index, automaton.accepting))), names


def nfa_of(setting: Setting, reading: Reading) -> Automaton:
    """For any of `given.REGULAR`."""
    automaton = Language(reading, setting.alphabet).side.automaton
    assert automaton is not None
    return automaton


def minimal_dfa(setting: Setting, automaton: Automaton) -> Dfa:
    return minimize(determinize(automaton, setting.alphabet, setting.budget))


def epsilon_free(setting: Setting, automaton: Automaton) -> Automaton:
    split = by_symbols(automaton)
    setting.budget.spend(len(split.states) * (len(split.states) + len(split.edges)) * len(setting.alphabet))
    return trimmed(without_epsilon(split, setting.alphabet))


def built(
    setting: Setting, prompt: Message, automaton: Automaton, givens: Sequence[Reading], *, minimal: bool = False
) -> Construction:
    """The task of giving any automaton for this one's language. The solution takes the form that the problem asks."""
    problem = setting.problem
    if minimal or "nfa" not in problem.answer or "deterministic" in problem.require:
        dfa = minimal_dfa(setting, automaton).to_automaton()
        worked = Reading("dfa", trimmed(dfa) if problem.settings.count_sink == "no" else dfa)
    else:
        worked = Reading("nfa", epsilon_free(setting, automaton) if "no-epsilon" in problem.require else automaton)
    return construction(setting, prompt, worked, require=["minimal"] if minimal else [], given=givens)
