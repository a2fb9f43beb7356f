"""Turing machines that print their language: `enumerator`."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property

from grader.messages import Message
from grader.models.model import MachineParts, Model
from grader.models.semantics import UNFINISHED, Caveat, Semantics
from grader.models.turing import tape_settings, under_convention
from grader.notation.machines.enumerator import read_enumerator, write_enumerator
from grader.notation.machines.reader import read_machine
from grader.notation.machines.write import show_transition
from grader.theory.budget import Budget
from grader.theory.regular.automaton import Automaton, Edge
from grader.theory.run import Run
from grader.theory.slices.graph import MAX_LENGTH
from grader.theory.trace import Step, Trace
from grader.theory.turing.enumerator import (
    Enumerator,
    Listing,
    enumerator_edits,
    list_words,
    prints_no_more,
    run_enumerator,
    trace_enumerator,
)
from grader.theory.words import Symbol, Word


class EnumeratorSemantics(Semantics):
    """The words that an enumerator prints. It is run once, for the problem's steps and under a budget of its own."""

    value: Enumerator
    searches = True

    @cached_property
    def listing(self) -> Listing:
        return list_words(self.value, self.steps, Budget(self.effort.testing))

    @cached_property
    def printed(self) -> list[Word]:
        """The printed words that are over the alphabet."""
        return list(filter(frozenset(self.alphabet).issuperset, self.listing.words))

    @cached_property
    def automaton(self) -> Automaton | None:
        if not self.listing.halted or self.listing.overlong or sum(map(len, self.printed)) > self.effort.convert // 10:
            return None
        return Automaton(("p", "q"), "p", frozenset("q"), tuple(Edge("p", word, "q") for word in self.printed))

    def run_fast(self, word: Word, budget: Budget) -> Run:
        listing = self.listing
        if word in listing.words:
            return Run("accept", steps=listing.words[word])
        if len(word) > MAX_LENGTH or not (listing.halted or listing.steps == self.steps):
            return UNFINISHED
        return Run("reject" if listing.halted else "step-limit", steps=listing.steps)

    def fate(self, word: Word, budget: Budget) -> Run | None:
        return Run("never-accepts") if prints_no_more(self.value, self.listing, budget) else None

    def tries(self, words: Sequence[Word], budget: Budget, steps: int) -> list[Run]:
        """As `runs`, but while new words keep coming, nothing is said of the lengths that it has not got past."""
        listing, reached = self.listing, max(map(len, self.printed), default=0)
        goes_on = not listing.halted and 2 * max(listing.words.values(), default=0) > listing.steps
        runs = zip(words, self.runs(words, budget), strict=True)
        return [UNFINISHED if goes_on and len(word) >= max(reached, 5) else run for word, run in runs]

    def run_naive(self, word: Word, steps: int, budget: Budget) -> Run:
        return run_enumerator(self.value, word, self.steps, budget)

    def trace(self, word: Word, steps: int, budget: Budget) -> Trace:
        return trace_enumerator(self.value, word, self.steps, budget)

    def stray_output(self) -> tuple[Word, int] | None:
        words = set(self.printed)
        return next(((word, step) for word, step in self.listing.words.items() if word not in words), None)

    def caveat(self, tested: int | None) -> Caveat | None:
        if tested is None:
            return None
        how = "halted" if self.listing.halted else "printed"
        return Caveat(Message.of(f"compared.{how}", steps=self.listing.steps, count=tested))

    def describe_fault(self, fault: str, word: str, run: Run, output: str | None, expected: str) -> Message:
        if run.outcome == "never-accepts":
            return Message.of("missing-word.prints-no-more", word=word)
        if run.outcome == "step-limit":
            return Message.of("missing-word.unprinted", word=word, steps=run.steps)
        return Message.of(f"{fault}-word.enumerator", word=word)

    def describe_end(self, word: Word, run: Run, last: Step) -> Message | None:
        printed = run.outcome == "accept" and last.number == run.steps
        return Message.of("run-ends.prints", steps=last.number, state=last.states[0]) if printed else None


def _inputs(enumerator: Enumerator) -> Iterator[Symbol]:
    return (rule.write[-1] for rule in enumerator.transitions if rule.write[-1] != enumerator.machine.blank)


def _under_convention(enumerator: Enumerator, name: str, wanted: str) -> Enumerator:
    return replace(enumerator, machine=under_convention(enumerator.machine, name, wanted))


MODEL = Model[Enumerator](
    read=lambda text, names, context: read_machine(text, "enumerator", context, read_enumerator),
    write=write_enumerator,
    semantics=EnumeratorSemantics,
    inputs=_inputs,
    machine=MachineParts[Enumerator](
        show_transition=lambda rule, enumerator: show_transition(rule, enumerator.machine),
        state_json=lambda enumerator, state: {"accepting": state in enumerator.printing},
        settings=lambda enumerator, usual: tape_settings(enumerator.machine, usual),
    ),
    edits=lambda enumerator, scope: enumerator_edits(enumerator, scope.alphabet),
    own_conventions=lambda enumerator: {"tm_tape": enumerator.machine.tape, "blank": enumerator.machine.blank},
    under_convention=_under_convention,
)
