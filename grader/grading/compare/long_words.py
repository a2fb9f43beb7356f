"""Draws long words that are worth trying: members, non-members, and words one slip away from either.

Members of a language such as aⁿbⁿcⁿ are too rare to meet by chance, so they are drawn from the language itself.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import groupby, islice
from random import Random

from grader.grading.compare.reference import Reference, WordBatch
from grader.models.semantics import ACCEPT, REJECT, UNSETTLED, Semantics
from grader.theory.budget import Budget, OutOfBudget
from grader.theory.regular.dfa import Dfa
from grader.theory.slices.compare import Reference as KeptSlices
from grader.theory.slices.graph import MAX_LENGTH, Slice, SliceGraph
from grader.theory.turing.members import near_misses
from grader.theory.words import Word, shortlex

_DENSE = 40
"""The length up to which every length is sampled. Past it, lengths grow by a fifth."""
_MISSES = 6
"""How many near misses are made from each member."""
_KNOWN = 200


def lengths_after(start: int, dense: int = _DENSE) -> list[int]:
    lengths = [start + 1]
    while lengths[-1] < MAX_LENGTH:
        last = lengths[-1]
        lengths.append(last + 1 if last <= max(dense, start + 4) else min(last + last // 5, MAX_LENGTH))
    return lengths


def long_words(reference: Reference) -> WordBatch:
    """The long words to try, shortest first. They are the same for every answer to a problem."""
    if reference.long is None:
        reference.long = _draw(reference)
    return reference.long


def _draw(reference: Reference) -> WordBatch:
    semantics, effort, criteria = reference.semantics, reference.effort, reference.criteria
    rng, lengths = Random(criteria.seed), lengths_after(0, max(_DENSE, criteria.length))
    kept = reference.new_slices(Budget(effort.slices // 2))
    members = list(_from_slices(semantics, kept, lengths, rng)) if kept else []
    reached = max(map(len, members), default=0)
    if not criteria.function and (later := [length for length in lengths if length > reached]):
        members += own_members(
            semantics, later, [] if kept else _short_members(reference), rng, Budget(effort.testing // 2)
        )
    others = [*_from_slices(semantics, reference.domain.kept, lengths, rng), *criteria.examples]
    others += _rare_non_members(reference, kept, lengths, rng) if kept else []
    misses = [miss for word in members for miss in near_misses(word, semantics.alphabet, rng, _MISSES)]
    words = sorted({*members, *others, *misses}, key=shortlex(semantics.alphabet))
    budget, by_length = Budget(effort.testing), groupby((word for word in words if len(word) <= MAX_LENGTH), key=len)
    batches = [labelled(reference, kept, list(group), budget) for _, group in by_length]
    return WordBatch([word for b in batches for word in b.words], [run for b in batches for run in b.expected])


def own_members(
    semantics: Semantics, lengths: Sequence[int], known: Sequence[Word], rng: Random, budget: Budget
) -> list[Word]:
    members: list[Word] = []
    with suppress(OutOfBudget):
        for word in semantics.members(lengths, known, rng, budget):
            members.append(word)
    return members


def one_of_each(reference: Reference, lengths: range, known: Sequence[Word], budget: Budget) -> list[Word]:
    """One member of the reference, or one input of a function, for each length that has any, while the budget lasts."""
    rng, side, kept = Random(reference.criteria.seed), reference.semantics, reference.kept
    if reference.criteria.function:
        if not reference.domain.parts:
            return [tuple(rng.choices(side.alphabet, k=length)) for length in lengths]
        side, kept = reference.domain.parts[0], reference.domain.kept
    words: list[Word] = []
    while lengths and kept is not None and lengths[0] <= MAX_LENGTH and (members := kept.at(lengths[0])) is not None:
        words += [kept.graph.sample(members, rng)] if members else []
        lengths = lengths[1:]
    if lengths and not reference.criteria.function and reference.dfa is not None:
        with suppress(OutOfBudget):
            for word in _by_layers(reference.dfa, lengths, budget):
                words.append(word)
    elif lengths:
        words += {len(word): word for word in own_members(side, lengths, known[:_KNOWN], rng, budget)}.values()
    return words


def _by_layers(dfa: Dfa, lengths: range, budget: Budget) -> Iterator[Word]:
    """A member for each length that has any, from a word of that length for each state."""
    layer: dict[int, Word] = {0: ()}
    for length in range(lengths.stop):
        budget.spend(len(layer) * (len(dfa.alphabet) + length // 64))
        if length in lengths:
            yield from islice((word for state, word in layer.items() if state in dfa.accepting), 1)
        steps = {to: (state, at) for state in layer for at, to in enumerate(dfa.table[state])}
        layer = {to: (*layer[state], dfa.alphabet[at]) for to, (state, at) in steps.items()}


def _short_members(reference: Reference) -> list[Word]:
    """The examples that are members, then the first few members."""
    members = list(reference.criteria.examples)
    members = [
        w for w, run in zip(members, reference.semantics.runs(members, Budget(50_000)), strict=True) if run == ACCEPT
    ]
    for length in range(reference.effort.length):
        if len(members) >= _KNOWN or (batch := reference.short(length)) is None:
            break
        members += batch.members
    return members


def _from_slices(semantics: Semantics, kept: KeptSlices, lengths: Sequence[int], rng: Random) -> Iterator[Word]:
    def draw(length: int) -> Word | None:
        words = kept.at(length)
        return kept.graph.sample(words, rng) if words else None

    for word in semantics.drawn(lengths, draw):
        yield word
        # The two ends of a slice are its most lopsided words, which a uniform draw never meets.
        yield from _ends(kept.graph, kept.at(len(word)) or 0)


def _ends(graph: SliceGraph, words: Slice) -> Iterator[Word]:
    for order in (range(len(graph.alphabet)), range(len(graph.alphabet) - 1, -1, -1)):
        word, rest = [], words
        while (index := next((i for i in order if graph.children[rest][i]), None)) is not None:
            word.append(graph.alphabet[index])
            rest = graph.children[rest][index]
        yield tuple(word)


def _rare_non_members(reference: Reference, kept: KeptSlices, lengths: Sequence[int], rng: Random) -> list[Word]:
    """Non-members drawn from the complement's slices, since they may be as rare as members are."""
    graph, budget, inputs = SliceGraph(kept.graph.alphabet), Budget(reference.effort.sampling), reference.domain.kept

    def draw(length: int) -> Word | None:
        members, allowed = kept.at(length), inputs.at(length)
        if members is None or allowed is None:
            raise OutOfBudget
        rest = graph.subtract(
            graph.adopt(inputs.graph, allowed, budget), graph.adopt(kept.graph, members, budget), budget
        )
        return graph.sample(rest, rng) if rest else None

    non_members: list[Word] = []
    with suppress(OutOfBudget):
        for word in reference.semantics.drawn(lengths, draw):
            non_members.append(word)
    return non_members


def labelled(reference: Reference, kept: KeptSlices | None, words: Sequence[Word], budget: Budget) -> WordBatch:
    """These words of one length with the reference's runs, but for those outside the domain or left open."""
    if not words:
        return WordBatch((), ())
    length, inputs = len(words[0]), reference.domain.kept
    if reference.domain.parts:
        allowed = inputs.at(length)
        if allowed is None:
            words = reference.domain.among(words, budget)
        else:
            words = [word for word in words if inputs.graph.contains(allowed, word)]
    if kept is not None and (members := kept.at(length)) is not None:
        return WordBatch(words, [ACCEPT if kept.graph.contains(members, word) else REJECT for word in words])
    runs = zip(words, reference.semantics.settled(words, budget), strict=True)
    settled = {word: run for word, run in runs if run.outcome not in UNSETTLED}
    return reference.inputs_of(list(settled), list(settled.values()))
