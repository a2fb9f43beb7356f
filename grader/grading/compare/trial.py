"""Runs an answer on words one by one, and records how it agrees with the reference."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from grader.grading.compare.comparison import Fault, Witness, judge
from grader.grading.compare.reference import Criteria, WordBatch
from grader.models.info import DEFAULT_STEPS
from grader.models.semantics import UNFINISHED, UNSETTLED, Semantics, quick_steps
from grader.theory.budget import Budget
from grader.theory.run import Run
from grader.theory.words import Word

_MAX_STEPS = 20_000_000
_ONE_PROOF = 20_000
_PROOFS = 3
"""How many times a trial tries to prove that a run has no good end."""


def size_of(word: Word, expected: Run | None) -> int:
    """The number of symbols that a machine has to read and to write."""
    return len(word) + len((expected and expected.output) or ())


def steps_for(word: Word, criteria: Criteria, expected: Run | None = None) -> int:
    """The step at which a run is given up. Where no limit binds, a long output earns more steps."""
    steps = criteria.steps if len(word) <= criteria.length else max(criteria.steps, DEFAULT_STEPS)
    if criteria.binds(word) or not criteria.function:
        return steps
    return max(steps, min(quick_steps(size_of(word, expected)), _MAX_STEPS))


@dataclass
class Trial:
    """The record of testing one answer so far."""

    answer: Semantics
    criteria: Criteria
    patience: Budget
    """The budget for following the answer to the step limit on words where running forever is no fault."""
    witnesses: dict[Fault, Witness] = field(default_factory=dict)
    """The first witness of each kind of fault."""
    first_open: Word | None = None
    first_presumed: Word | None = None
    longest_presumed: int = 0
    presumed: int = 0
    """How many words the answer does not accept and the reference left open. They pass, but may be members."""
    members: list[Word] = field(default_factory=list)
    """The members on which both sides agreed."""
    settled: int = 0
    longest: int = 0
    abandoned: int = 0
    most_steps: int = 0
    silent: dict[tuple[bool, int], tuple[Word, Run]] = field(default_factory=dict)
    """Words on which the answer owes a result and gave none, with the reference's runs: by membership and size, the
    first on which it reached the step limit, or else the first."""
    paces: dict[tuple[bool, int], int] = field(default_factory=dict)
    """The most steps that the answer took to agree, by membership and size."""
    _overran: set[tuple[bool, int]] = field(default_factory=set)
    _proofs: int = 0

    def run(self, batch: WordBatch, budget: Budget) -> None:
        """Runs the answer on a batch of words of one length, and records the outcomes."""
        if not batch.words:
            return
        length = len(batch.words[0])
        quick = min(steps_for(batch.words[0], self.criteria), quick_steps(length))
        before = self.settled
        for word, expected, got in zip(*batch, self.answer.tries(batch.words, budget, quick), strict=True):
            if got.outcome == expected.outcome == "reject" and got.steps <= self.most_steps:
                self.settled += 1
                continue
            if got.outcome in UNSETTLED:
                full = steps_for(word, self.criteria, expected)
                if got.outcome == "unfinished" or quick < full:
                    got = self._follow(word, expected, full, budget)
            self.note(word, expected, got)
        if self.settled > before:
            if self.criteria.halts and not self.criteria.function:  # for the words that were passed without a note
                self.paces[False, length] = max(self.paces.get((False, length), 0), self.most_steps)
            self.longest = max(self.longest, length)

    def _follow(self, word: Word, expected: Run, steps: int, budget: Budget) -> Run:
        if expected.outcome in UNSETTLED and not self.criteria.halts:
            return UNFINISHED
        if expected.outcome == "accept":
            matters = not self.witnesses.keys() & {"missing", "output"}
        else:
            matters = self.criteria.halts and len(word) <= self.criteria.length and "unhalting" not in self.witnesses
        spend = budget if matters else self.patience
        if spend.left <= 0:
            return UNFINISHED
        got = self.answer.runs([word], spend, steps)[0]
        if matters and got.outcome in UNSETTLED and self._proofs < _PROOFS and not self.criteria.binds(word):
            self._proofs += 1
            return self.proved(word, expected, got)
        return got

    def proved(self, word: Word, expected: Run, got: Run) -> Run:
        """A run that is proved to be a fault, in place of `got`, which did not end; or else `got`."""
        fate = self.answer.fate(word, Budget(_ONE_PROOF))
        return fate if fate and judge(word, expected, fate, self.criteria) not in ("agrees", "open") else got

    def note(self, word: Word, expected: Run, got: Run) -> None:
        judgement = judge(word, expected, got, self.criteria)
        if judgement not in ("agrees", "open"):
            self.witnesses.setdefault(judgement, Witness(judgement, word, expected, got))
            return
        member = expected.outcome == "accept"
        kind = member, size_of(word, expected) if self.criteria.function else len(word)
        if got.outcome not in UNSETTLED:
            self.paces[kind] = max(self.paces.get(kind, 0), got.steps)
        elif (member or self.criteria.halts) and kind not in self._overran:
            if got.outcome == "step-limit":
                self._overran.add(kind)
                self.silent.pop(kind, None)
            self.silent.setdefault(kind, (word, expected))
        if judgement == "open":
            self.first_open = word if self.first_open is None else self.first_open
        elif expected.outcome in UNSETTLED:
            self.first_presumed = word if self.first_presumed is None else self.first_presumed
            self.longest_presumed = max(self.longest_presumed, len(word))
            self.presumed += 1
        elif got.outcome == "unfinished":
            self.abandoned += 1
        else:
            self.settled += 1
            if member:
                self.members.append(word)
            halted = got.outcome in ("accept", "reject")
            if halted and got.steps > self.most_steps and len(word) <= self.criteria.length:
                self.most_steps = got.steps


def by_length(words: Sequence[Word], expected: Sequence[Run], beyond: int) -> list[WordBatch]:
    batches: dict[int, tuple[list[Word], list[Run]]] = {}
    for word, run in zip(words, expected, strict=True):
        if len(word) > beyond:
            batch = batches.setdefault(len(word), ([], []))
            batch[0].append(word)
            batch[1].append(run)
    return [WordBatch(*batches[length]) for length in sorted(batches)]


def untried(batch: WordBatch, tried: set[Word]) -> WordBatch:
    """The words of a batch that are not in `tried`. They are added to it."""
    fresh = {word: run for word, run in zip(*batch, strict=True) if word not in tried}
    tried.update(fresh)
    return WordBatch(list(fresh), list(fresh.values()))
