"""How an answer's language lies against the reference's, counted length by length."""

import hashlib
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from typing import NamedTuple

from grader.grading.compare.comparison import Witness
from grader.grading.compare.long_words import long_words
from grader.grading.compare.reference import Reference, WordBatch
from grader.grading.compare.trial import by_length, steps_for
from grader.models.semantics import UNSETTLED, Semantics, quick_steps
from grader.theory.budget import Budget, OutOfBudget
from grader.theory.run import Run
from grader.theory.slices.graph import EMPTY, EPSILON, Slice, SliceGraph, Slices
from grader.theory.words import Word

_SLICING = 12_000
_TESTING = 30_000
_SHORT_WORDS = 1_100
_LONGEST_SAMPLE = 40
_PRINTED_WORDS = 1 << 14
"""A fingerprint covers the lengths that have at most this many words."""


class Row(NamedTuple):
    """The words of one length. For a function, `both` have the right output and `missing` a wrong one."""

    length: int
    both: int
    missing: int
    extra: int
    neither: int
    shown: int = 0
    """Of `both`, those that the problem gives as examples."""
    guessable: int = 0
    """For a function, those on which copying the input, or always giving one output, is right."""


@dataclass
class Overlap:
    rows: list[Row] = field(default_factory=list)
    """Lengths 0, 1, 2, …, with every input counted."""
    samples: list[Row] = field(default_factory=list)
    """Further lengths, at which only members, near misses and a few others were counted."""
    reversal: bool = False
    """Whether, in `rows`, the answer's words are the reference's read backwards."""
    marks: list[str] = field(default_factory=list)

    @property
    def fingerprint(self) -> str:
        return hashlib.sha256(repr(self.marks).encode()).hexdigest()


def measure(answer: Semantics, reference: Reference, witnesses: Sequence[Witness]) -> Overlap:
    slices = None if reference.criteria.function or reference.kept is None else answer.slices()
    if slices is None:
        overlap = _by_testing(answer, reference)
    else:
        deepest = max((len(witness.word) for witness in witnesses), default=0)
        depth = min(max(60 if len(answer.alphabet) == 1 else 20, deepest + 8), reference.effort.length)
        overlap = _by_slices(reference.domain.narrow(slices), reference, depth)
    overlap.marks += [repr(witness.word) for witness in witnesses[:1]]
    return overlap


def _by_slices(slices: Slices, reference: Reference, depth: int) -> Overlap:
    overlap, graph, budget = Overlap(reversal=True), slices.graph, Budget(_SLICING)
    kept, inputs = reference.kept, reference.domain.kept
    mirrored, digests = {EMPTY: EMPTY, EPSILON: EPSILON}, {EMPTY: "", EPSILON: "ε"}
    with suppress(OutOfBudget):
        for length in range(depth + 1):
            if kept is None or (members := kept.at(length)) is None or (allowed := inputs.at(length)) is None:
                break
            ours, theirs = slices.at(length, budget), graph.adopt(kept.graph, members, budget)
            common = graph.intersect(ours, theirs, budget)
            both = graph.count(common)
            missing, extra = graph.count(theirs) - both, graph.count(ours) - both
            overlap.reversal = (
                overlap.reversal and missing == extra and _mirror(graph, ours, mirrored, budget) == theirs
            )
            shown = sum(
                graph.contains(common, word) for word in set(reference.criteria.examples) if len(word) == length
            )
            neither = inputs.graph.count(allowed) - both - missing - extra
            overlap.rows.append(Row(length, both, missing, extra, neither, shown))
            if inputs.graph.count(allowed) <= _PRINTED_WORDS and length <= 20:
                overlap.marks.append(_digest(graph, ours, digests))
    return overlap


def _mirror(graph: SliceGraph, words: Slice, done: dict[Slice, Slice], budget: Budget) -> Slice:
    if words not in done:
        mirrored = EMPTY
        for symbol, rest in zip(graph.alphabet, graph.children[words], strict=True):
            ending = graph.concat(_mirror(graph, rest, done, budget), graph.word((symbol,)), budget)
            mirrored = graph.union(mirrored, ending, budget)
        done[words] = mirrored
    return done[words]


def _digest(graph: SliceGraph, words: Slice, done: dict[Slice, str]) -> str:
    """A hash that is the same for equal sets of words, in any graph."""
    if words not in done:
        children = ",".join(_digest(graph, child, done) for child in graph.children[words])
        done[words] = hashlib.blake2b(children.encode(), digest_size=12).hexdigest()
    return done[words]


def _by_testing(answer: Semantics, reference: Reference) -> Overlap:
    overlap, budget, listed = Overlap(reversal=not reference.criteria.function), Budget(_TESTING), 0
    for length in range(_LONGEST_SAMPLE + 1):
        batch = reference.short(length)
        if batch is None or (listed := listed + len(batch.words)) > _SHORT_WORDS:
            break
        if (runs := _runs(answer, reference, batch, budget)) is None:
            return overlap
        overlap.rows.append(_count(length, batch, runs, reference))
        accepted = {word for word, run in zip(batch.words, runs, strict=True) if run.outcome == "accept"}
        members = {word[::-1] for word in batch.members}
        overlap.reversal = overlap.reversal and accepted == members
        outputs = [run.output for run in runs] if reference.criteria.function else None
        overlap.marks.append(repr((outputs, [word in accepted for word in batch.words])))
    for batch in by_length(*long_words(reference), len(overlap.rows) - 1):
        if len(batch.words[0]) > _LONGEST_SAMPLE or (runs := _runs(answer, reference, batch, budget)) is None:
            break
        overlap.samples.append(_count(len(batch.words[0]), batch, runs, reference))
    return overlap


def _runs(answer: Semantics, reference: Reference, batch: WordBatch, budget: Budget) -> list[Run] | None:
    """The answer's runs on a batch, or None where a search left some word open.

    A machine still running after its quick try counts as not accepting.
    """
    word: Word = batch.words[0] if batch.words else ()
    runs = answer.tries(batch.words, budget, min(steps_for(word, reference.criteria), quick_steps(len(word))))
    open_ = any(run.outcome == "unfinished" for run in runs) or any(run.outcome in UNSETTLED for run in batch.expected)
    return None if open_ else runs


def _count(length: int, batch: WordBatch, runs: Sequence[Run], reference: Reference) -> Row:
    function, examples = reference.criteria.function, set(reference.criteria.examples)
    counts: Counter[tuple[bool, bool]] = Counter()
    shown = 0
    for word, expected, got in zip(*batch, runs, strict=True):
        member = expected.outcome == "accept"
        accepted = got.output == expected.output if function else got.outcome == "accept"
        counts[member, accepted] += 1
        shown += member and accepted and word in examples
    guessable = 0
    if function and batch.words:
        copied = sum(run.output == word for word, run in zip(*batch, strict=True))
        usual = max(Counter(run.output for run in batch.expected).values())
        guessable = max(copied, usual if usual > 1 else 0)
    return Row(
        length, counts[True, True], counts[True, False], counts[False, True], counts[False, False], shown, guessable
    )
