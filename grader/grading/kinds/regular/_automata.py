"""The given automata in the forms that these kinds work on, and the task of building one."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace

from grader.grading.kinds.base import given
from grader.grading.kinds.base.construction import Construction, construction
from grader.grading.kinds.base.given import Setting, refusal
from grader.grading.kinds.base.languages import minimal_dfa
from grader.messages import Message
from grader.notation.lexicon import fold
from grader.notation.machines.write import show_transition
from grader.notation.parsed import Parsed
from grader.theory.regular.automaton import Automaton, Edge
from grader.theory.regular.dfa import Dfa
from grader.theory.regular.moves import Moves, by_symbols, trimmed, without_epsilon
from grader.theory.regular.properties import missing_edge

MAX_STATES = 26
AUTOMATON = given.described("dfa", "nfa")


def automaton_of(reading: Parsed, name: str = "automaton", most: int = MAX_STATES) -> Automaton:
    """A given automaton, with its states in the order in which a table lists them: `q2` before `q10`."""
    automaton = reading.value
    assert isinstance(automaton, Automaton)
    if len(automaton.states) > most:
        raise refusal(name, Message.of("problem-given.many-states", most=most))
    states = sorted(automaton.states, key=lambda name: re.sub("[0-9]+", lambda digits: digits[0].zfill(9), name))
    return replace(automaton, states=tuple(states))


def moves_of(reading: Parsed, *, silent: bool = False) -> Moves:
    """The moves of a given automaton. With `silent`, the automaton must have an ε-edge."""
    automaton = automaton_of(reading)
    if long := next((edge for edge in automaton.transitions if len(edge.read) > 1), None):
        raise refusal("automaton", Message.of("problem-given.word-edge", edge=show_transition(long, automaton)))
    if silent and all(edge.read for edge in automaton.transitions):
        raise refusal("automaton", Message.of("problem-given.no-epsilon-edge"))
    return Moves(automaton)


def unused_name(wished: str, taken: Iterable[str]) -> str:
    """The wished name, with a number if that is needed for it to differ from those taken by more than case."""
    folded = set(map(fold, taken))
    return next(name for n in range(len(folded) + 1) if fold(name := f"{wished}{n or ''}") not in folded)


def completed(setting: Setting, *dfas: Automaton) -> tuple[list[Automaton], Message | None]:
    """The given DFAs made complete, and a remark if one was not.

    Books differ on what a missing edge means, so those that lack one get a dead state, and the remark names it.
    """
    dead = unused_name("T", (*setting.alphabet, *(state for dfa in dfas for state in dfa.states)))

    def filled(dfa: Automaton) -> Automaton:
        states, present = (*dfa.states, dead), {(edge.source, edge.read) for edge in dfa.transitions}
        exits = (Edge(state, (symbol,), dead) for state in states for symbol in setting.alphabet)
        return replace(
            dfa, states=states, transitions=(*dfa.transitions, *(edge for edge in exits if edge[:2] not in present))
        )

    whole = [filled(dfa) if missing_edge(dfa, setting.alphabet) else dfa for dfa in dfas]
    return whole, None if whole == list(dfas) else Message.of("prompt.dead-state", state=dead)


def numbered_dfa(setting: Setting, complete: Automaton) -> tuple[Dfa, tuple[str, ...]]:
    """A complete DFA as a table, and the name of each of its states, unreachable ones too."""
    names = tuple(dict.fromkeys((complete.start, *complete.states)))
    targets = {(source, read): names.index(target) for source, read, target in complete.transitions}
    table = tuple(tuple(targets[state, (symbol,)] for symbol in setting.alphabet) for state in names)
    return Dfa(setting.alphabet, table, frozenset(map(names.index, complete.accepting))), names


def epsilon_free(setting: Setting, automaton: Automaton) -> Automaton:
    split = by_symbols(automaton)
    setting.budget.spend(len(split.states) * (len(split.states) + len(split.transitions)) * len(setting.alphabet))
    return trimmed(without_epsilon(split, setting.alphabet))


def built(
    setting: Setting, prompt: Message, automaton: Automaton, givens: Sequence[Parsed], *, minimal: bool = False
) -> Construction:
    """The task of giving any automaton for this one's language. The solution takes the form that the problem asks."""
    problem = setting.problem
    if minimal or "nfa" not in problem.answer or "deterministic" in problem.require:
        dfa = minimal_dfa(setting, automaton).to_automaton()
        worked = Parsed("dfa", trimmed(dfa) if problem.settings.count_sink == "no" else dfa)
    else:
        worked = Parsed("nfa", epsilon_free(setting, automaton) if "no-epsilon" in problem.require else automaton)
    return construction(setting, prompt, worked, require=["minimal"] if minimal else [], given=givens)
