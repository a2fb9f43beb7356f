"""Tests words as long as an answer can count: with its cycles, a chain of states, or a rule that pops a long word.

Cycles of 7 and of 11 states are in step again only after 77 symbols, and may go wrong at any count up to there.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import takewhile
from math import lcm
from typing import NamedTuple

from grader.grading.compare.long_words import labelled, one_of_each
from grader.grading.compare.reference import Reference
from grader.grading.compare.trial import Trial, untried
from grader.models.semantics import LONGEST_TEST, Semantics
from grader.theory.budget import Budget
from grader.theory.contextfree.cover import RuleCover
from grader.theory.contextfree.periods import periods
from grader.theory.regular.automaton import Automaton, Edge
from grader.theory.regular.cover import Paths
from grader.theory.slices.graph import MAX_LENGTH
from grader.theory.turing.word_families import blocks_of, joined
from grader.theory.words import Word

_SMALL = 20
"""The count up to which the other tests meet every count."""
_LARGE = 100
"""The longest period that needs no full test.

An answer with a longer period than this is not called correct until it was tried all the way through one.
"""
_LONG_POP = 7
_LONG_ROUND = 13
"""The fewest states of a cycle that counts as a counter.

A cycle of fewer states, if it is no sweep over the tape, is taken for one round of work and not for a counter.
"""
_BLOCKS = 3
"""How many times longer than its count a test word is, since a machine may count only one block of a word."""


class _Counts(NamedTuple):
    period: int = 1
    chain: int = 0
    pops: Sequence[int] = ()


def try_counts(trial: Trial, reference: Reference, beyond: int, tried: set[Word]) -> bool:
    """Tries a member of each length that the answer can tell apart. Returns whether that went far enough."""
    answer, effort = trial.answer, trial.answer.effort
    period, chain, pops = _counts(answer)
    count, parses = max(period, chain), answer.grammar is not None
    longest = count + answer.depth if parses else _BLOCKS * (count + 2)
    if (count <= _SMALL and not pops) or longest <= beyond:
        return True
    budget = Budget(effort.testing * (5 if period > _LARGE else 1) if period > _SMALL else effort.sampling)
    drawing, lengths = Budget(budget.left // 2), range(beyond + 1, min(longest, LONGEST_TEST) + 2)
    members = one_of_each(reference, lengths, trial.members, drawing)
    miscounts = (word for member in members for word in _miscounted(member, pops) if len(word) > beyond)

    def run(words: Iterable[Word]) -> bool:
        for word in takewhile(lambda _: budget.left > 0 and not trial.witnesses, words):
            kept = reference.kept if len(word) <= MAX_LENGTH else None
            trial.run(untried(labelled(reference, kept, [word], budget), tried), budget)
        return budget.left > 0

    is_whole = run(members) and drawing.left > 0 and longest <= LONGEST_TEST
    run(() if parses else miscounts)
    # The long members of a reference that can only be run are guessed, and so some lengths are left out.
    return period <= _LARGE or (is_whole and (reference.kept is not None or reference.criteria.function))


def _counts(answer: Semantics) -> _Counts:
    if answer.grammar is not None:
        return _Counts(lcm(*periods(RuleCover(answer.grammar).growth())))
    if not (moves := answer.counting_moves()):
        return _Counts()
    machine = answer.value
    edges = tuple(dict.fromkeys(Edge(source, ("",) * size, target) for source, target, size, _ in moves))
    paths = Paths(Automaton(machine.states, machine.start, machine.accepting, edges))
    moves = [move for move in moves if move[0] in paths.depths]
    # Each kind of move has its own copy of the states, so that a cycle is made of moves of one kind.
    sweeps = periods(((s, kind), size, (t, kind)) for s, t, size, kinds in moves if s != t for kind in kinds)
    rounds = {period for period in periods((s, 1, t) for s, t, _, _ in moves if s != t) if period >= _LONG_ROUND}
    pops = sorted({size for _, _, size, _ in moves if size >= _LONG_POP})
    return _Counts(lcm(*sweeps, *rounds, *pops), paths.longest, pops)


def _miscounted(member: Word, pops: Sequence[int]) -> Iterator[Word]:
    """The word with one of its few blocks left out, or longer or shorter by one or by a long pop."""
    blocks = blocks_of(member)
    for at, (symbol, size) in enumerate(blocks if len(blocks) <= _BLOCKS + 1 else ()):
        for other in (0, *(size + sign * change for change in (1, *pops) for sign in (-1, 1))):
            if other >= 0:
                yield joined([*blocks[:at], (symbol, other), *blocks[at + 1 :]])
