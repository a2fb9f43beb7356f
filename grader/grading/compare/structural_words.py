"""Tests an answer on words chosen from the structure of the two sides: their transitions, rules and constants.

Trying all short words leaves out a long keyword, a long rule, or an exception at n = 130. Each of these is written in
one of the sides, so that is where the words come from.
"""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import chain, cycle, islice
from random import Random

from grader.grading.compare.comparison import Witness
from grader.grading.compare.counting import try_counts
from grader.grading.compare.long_words import labelled, own_members
from grader.grading.compare.reference import Reference, WordBatch
from grader.grading.compare.trial import Trial, untried
from grader.models.semantics import ACCEPT, LONGEST_TEST, Semantics
from grader.theory.budget import Budget, OutOfBudget
from grader.theory.regular.cover import Paths, distinguishing_words
from grader.theory.sets.boundary_words import BoundaryWords
from grader.theory.slices.graph import MAX_LENGTH
from grader.theory.turing.members import near_misses
from grader.theory.words import Word

_FEW_SYMBOLS = 3
"""The largest alphabet for which the lengths that are tried in full show each pair of symbols at work."""
_SHALLOW = 20
"""A length that ordinary testing reaches.

A side whose rules and constants all show within this length needs no word of any particular length.
"""
_DEEP = 100
"""A length that ordinary testing does not pass.

An answer that takes a longer word than this to show all its rules must be seen to be right on a longer one still.
"""
_SUFFIXES = 36


def try_structure(trial: Trial, reference: Reference, beyond: int, tried: set[Word]) -> bool:
    """Tries the words longer than `beyond`. Returns whether they got as far as the two sides call for."""
    answer, effort = trial.answer, trial.answer.effort
    theirs, needed = _of_reference(reference)
    rng, depth = Random(reference.criteria.seed), answer.depth
    _refute_by_rules(trial, reference, beyond)
    ours = (
        _around(reference, range(depth + 2, depth - 8, -2) if depth > _SHALLOW else (), None, rng),
        _around(reference, reference.named_numbers, answer, rng),
        _along(answer, reference, beyond, rng, Budget(effort.sampling)),
        _firing(answer, trial.members),
    )
    longer = ((word for word in words if len(word) > beyond) for words in ours)
    labelling = (_labelled(reference, words, Budget(effort.sampling)) for words in longer)
    kept = ([batch for batch in batches if len(batch.words[0]) > beyond] for batches in theirs)
    for batches in chain(kept, labelling):
        budget = Budget(effort.testing if max(needed, depth) > _SHALLOW else effort.sampling)
        for batch in batches if not trial.witnesses else ():
            trial.run(untried(batch, tried), budget)
            if trial.witnesses or budget.left <= 0:
                break
    reached = max(_SHALLOW, beyond, trial.longest)
    if not trial.witnesses and not try_counts(trial, reference, beyond, tried):
        return False
    return needed <= reached and (depth <= _DEEP or depth < reached) and depth <= LONGEST_TEST


def _firing(answer: Semantics, members: Sequence[Word]) -> Iterator[Word]:
    """Words that fire the answer's rules, in whichever pass over its input. Late ones may need a member."""
    short = [word for word in members if len(word) <= _SHALLOW // 2]
    return answer.firing_words([*short[:: -1 - len(short) // 4], ()], Budget(answer.effort.sampling))


def _refute_by_rules(trial: Trial, reference: Reference, beyond: int) -> None:
    """Looks for a word built from the answer's rules that the reference rejects. The answer need not be run on it."""
    allowance = trial.answer.effort.sampling
    words = trial.answer.rule_words(range(beyond + 1, LONGEST_TEST + 1), Budget(allowance // 4))
    for batch in _labelled(reference, words, Budget(3 * allowance)):
        for word, expected in zip(*batch, strict=True):
            if expected.outcome != "accept":
                trial.witnesses.setdefault("extra", Witness("extra", word, expected, ACCEPT))
                return


def _of_reference(reference: Reference) -> tuple[list[list[WordBatch]], int]:
    """The reference's words by source, and the length that tries all that it says. They are cached."""
    if reference.structure is None:
        semantics, rng, allowance = reference.semantics, Random(reference.criteria.seed), reference.effort.sampling
        marks = BoundaryWords(semantics.expressions, semantics.alphabet, LONGEST_TEST, rng)
        reference.named_numbers = [value for value in marks.constants[:4] if value <= LONGEST_TEST]
        sources = (
            marks.words(Budget(allowance)),
            _around(reference, reference.named_numbers, None, rng),
            semantics.rule_words(range(LONGEST_TEST + 1), Budget(allowance // 4)),
            _along(semantics, reference, 0, rng, Budget(allowance)),
            _varied(reference, rng),
        )
        words = [[b for b in _labelled(reference, source, Budget(2 * allowance)) if b.words] for source in sources]
        reference.structure = words, max(marks.reach(), semantics.depth if semantics.grammar else 0)
    return reference.structure


def _labelled(reference: Reference, words: Iterable[Word], budget: Budget) -> Iterator[WordBatch]:
    """As many of the words as their source and the budget allow, by length in the order in which lengths first come."""
    found: dict[int, dict[Word, None]] = {}
    symbols = frozenset(reference.semantics.alphabet)
    with suppress(OutOfBudget):
        for word in words:
            if len(word) <= LONGEST_TEST and symbols.issuperset(word):
                found.setdefault(len(word), {})[word] = None
    for length, group in found.items():
        if budget.left > 0:
            yield labelled(reference, reference.kept if length <= MAX_LENGTH else None, list(group), budget)


def _along(semantics: Semantics, reference: Reference, beyond: int, rng: Random, budget: Budget) -> Iterator[Word]:
    """Words that take each state of a side with each symbol: a way there, the symbol, and several ways to go on.

    The most remote states come first. This is Chow's W-method where the side is the DFA of a regular reference.
    """
    minimal = reference.dfa and semantics is reference.semantics and Paths(reference.dfa.to_automaton())
    for paths, backward in [(minimal, False)] if minimal else semantics.state_automata:
        targets: dict[tuple[str, Word], list[str]] = {}
        for source, read, target in paths.automaton.transitions:
            targets.setdefault((source, read), []).append(target)
        reads: dict[str, list[Word]] = {}
        for source, read in targets:
            reads.setdefault(source, []).append(read)
        for state in reversed(paths.depths):
            access, staying = paths.access(state), paths.completion(state)
            budget.spend(1 + (len(access) + len(staying)) // 2 + len(paths.depths) // 20)
            for read in dict.fromkeys([*reads.get(state, ()), *((symbol,) for symbol in semantics.alphabet)]):
                endings = [(), staying, *map(paths.completion, targets.get((state, read), ()))]
                if not backward and 2 * len(access + read) > beyond:
                    endings += _endings(reference, access + read, rng, budget)
                if alias := semantics.aliases.get((state, read)):  # what it writes may later be taken for input
                    endings += [tuple(alias if (symbol,) == read else symbol for symbol in end) for end in endings]
                for ending in dict.fromkeys(endings):
                    word = access + read + ending
                    budget.spend(1 + len(word) // 8)
                    yield word[::-1] if backward else word


def _endings(reference: Reference, prefix: Word, rng: Random, budget: Budget) -> list[Word]:
    """Suffixes that show whether the prefix was read rightly: above all, those that make it a member."""
    if reference.dfa is not None and not reference.criteria.function:
        if reference.suffixes is None:
            reference.suffixes = distinguishing_words(reference.dfa)
        return rng.sample(reference.suffixes, min(len(reference.suffixes), _SUFFIXES))
    kept = reference.domain.kept if reference.criteria.function else reference.kept
    if kept is None:
        return [tuple(rng.choices(reference.semantics.alphabet, k=length)) for length in (1, 2, 4)]
    endings: list[Word] = []
    for length in range(len(prefix), 3 * len(prefix) + _SHALLOW):
        if len(endings) > 2 or (rest := kept.at(length)) is None:
            break
        budget.spend(1 + len(prefix) // 16)
        for symbol in prefix:
            rest = kept.graph.children[rest][kept.graph.rank[symbol]] if symbol in kept.graph.rank else 0
        endings += [kept.graph.sample(rest, rng)] if rest else []
    return endings


def _around(reference: Reference, constants: Sequence[int], answer: Semantics | None, rng: Random) -> Iterator[Word]:
    """Members of the answer, or else inputs or members of the reference, at lengths near multiples of the constants."""
    sides = [answer] if answer else reference.domain.parts if reference.criteria.function else [reference.semantics]
    budget = Budget(reference.effort.sampling)
    starts = dict.fromkeys(times * value for times in (1, 2, 3, 4) for value in constants)
    for semantics in (semantics for semantics in sides if starts and semantics.slices() is not None):
        for start in (start for start in starts if _SHALLOW // 4 < start < LONGEST_TEST and budget.left > 0):
            yield from own_members(semantics, [start - 1, start, start + 1, start + 2, start + 6], (), rng, budget)


def _varied(reference: Reference, rng: Random) -> Iterator[Word]:
    """For a large alphabet, enough short members or inputs for most pairs of symbols to meet, and slips in them."""
    semantics, symbols = reference.semantics, len(reference.semantics.alphabet)
    if symbols <= _FEW_SYMBOLS:
        return
    kept = reference.domain.kept if reference.criteria.function else reference.kept
    budget = Budget(semantics.effort.testing // 3)
    for length in islice(cycle(range(4, 17)), min(symbols * symbols, 1_000) + 50):
        if kept is not None and (members := kept.at(length)) is not None:
            words = [kept.graph.sample(members, rng)] if members else []
        elif kept is not None and not reference.criteria.function:
            words = own_members(semantics, [length, length + 1], (), rng, budget) if budget.left > 0 else []
        else:
            words = [tuple(rng.choices(semantics.alphabet, k=length))]
        for word in words:
            yield from (word, *near_misses(word, semantics.alphabet, rng, 2))
