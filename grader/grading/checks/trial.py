"""An answer tried on words one by one."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from grader.grading.checks.finding import Fault, Witness, judge
from grader.grading.problem import DEFAULT_STEPS
from grader.grading.reference import Batch, Terms
from grader.grading.sides.machines import quick_steps
from grader.grading.sides.side import UNFINISHED, UNSETTLED, Side
from grader.theory.budget import Budget
from grader.theory.run import Run
from grader.theory.words import Word


def steps_for(word: Word, terms: Terms) -> int:
    """Past the length at which the problem's limit binds, a machine may take longer."""
    return terms.steps if len(word) <= terms.length else max(terms.steps, DEFAULT_STEPS)


@dataclass
class Trial:
    answer: Side
    terms: Terms
    patience: Budget
    """For following the answer to the step limit on words where running on and on is no fault."""
    witnesses: dict[Fault, Witness] = field(default_factory=dict)
    """The first of each kind."""
    first_open: Word | None = None
    first_presumed: Word | None = None
    presumed: int = 0
    """Words that the answer does not accept and the reference left open. They pass, but may be members."""
    members: list[Word] = field(default_factory=list)
    """Those on which both sides agreed."""
    settled: int = 0
    longest: int = 0
    abandoned: int = 0
    most_steps: int = 0

    def run(self, batch: Batch, budget: Budget) -> None:
        """The words of a batch are of one length."""
        if not batch.words:
            return
        length, full = len(batch.words[0]), steps_for(batch.words[0], self.terms)
        quick = min(full, quick_steps(length))
        before = self.settled
        for word, expected, got in zip(*batch, self.answer.tries(batch.words, budget, quick), strict=True):
            if got.outcome == expected.outcome == "reject" and got.steps <= self.most_steps:
                self.settled += 1
                continue
            if got.outcome == "unfinished" or (got.outcome == "step-limit" and quick < full):
                got = self._follow(word, expected, full, budget)
            self._note(word, expected, got)
        if self.settled > before:
            self.longest = max(self.longest, length)

    def _follow(self, word: Word, expected: Run, steps: int, budget: Budget) -> Run:
        if expected.outcome in UNSETTLED and not self.terms.halts:
            return UNFINISHED
        if expected.outcome == "accept":
            matters = not self.witnesses.keys() & {"missing", "output"}
        else:
            matters = self.terms.halts and len(word) <= self.terms.length and "unhalting" not in self.witnesses
        spend = budget if matters else self.patience
        return self.answer.runs([word], spend, steps)[0] if spend.left > 0 else UNFINISHED

    def _note(self, word: Word, expected: Run, got: Run) -> None:
        judgement = judge(word, expected, got, self.terms)
        if judgement == "open":
            self.first_open = word if self.first_open is None else self.first_open
        elif judgement != "agrees":
            self.witnesses.setdefault(judgement, Witness(judgement, word, expected, got))
        elif expected.outcome in UNSETTLED:
            self.first_presumed = word if self.first_presumed is None else self.first_presumed
            self.presumed += 1
        elif got.outcome == "unfinished":
            self.abandoned += 1
        else:
            self.settled += 1
            if expected.outcome == "accept":
                self.members.append(word)
            halted = got.outcome in ("accept", "reject")
            if halted and got.steps > self.most_steps and len(word) <= self.terms.length:
                self.most_steps = got.steps


def by_length(words: Sequence[Word], expected: Sequence[Run], beyond: int) -> list[Batch]:
    batches: dict[int, tuple[list[Word], list[Run]]] = {}
    for word, run in zip(words, expected, strict=True):
        if len(word) > beyond:
            batch = batches.setdefault(len(word), ([], []))
            batch[0].append(word)
            batch[1].append(run)
    return [Batch(*batches[length]) for length in sorted(batches)]
