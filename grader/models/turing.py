"""Turing machines: `tm`."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import takewhile
from random import Random
from typing import Any

from grader.messages import Message
from grader.models.info import DEFAULT_STEPS
from grader.models.model import MachineParts, Model, Settings, unreachable_hint
from grader.models.semantics import STEPS_PER_UNIT, UNSETTLED, CountingMove, Semantics, quick_steps
from grader.notation.composite.parse import is_composite
from grader.notation.composite.reader import read_composite
from grader.notation.conventions import Conventions
from grader.notation.machines.reader import read_machine
from grader.notation.machines.turing import read_turing
from grader.notation.machines.write import show_transition, write_machine
from grader.notation.parsed import Context, ModelName, Parsed
from grader.theory.budget import Budget
from grader.theory.regular.cover import Paths
from grader.theory.run import Endless, Run
from grader.theory.trace import Step, Trace
from grader.theory.turing.closure import fate_on
from grader.theory.turing.edits import machine_edits
from grader.theory.turing.firing import firing_words
from grader.theory.turing.machine import TuringMachine
from grader.theory.turing.members import find_members
from grader.theory.turing.properties import clash, leaves_input, some_run_never_halts
from grader.theory.turing.runner import ENDLESS, Runner
from grader.theory.turing.simulate import run_machine
from grader.theory.turing.state_automaton import state_automaton
from grader.theory.turing.traces import trace_machine
from grader.theory.turing.usage import used_part
from grader.theory.words import Symbol, Word

_ONE_CALL = 10
_ONE_SEARCH = 200_000
"""For one word among many, in compiled steps: an endless search must not take the budget of the words after it."""
_GUESSES = 700
"""Words tried in the search for a machine's long members, for each sample wanted at a length."""
_LONGEST_GUESS = 120
_LONGEST_TABLE = 20
"""A machine that accepts words longer than this and twice its states does not hold them in a table."""
_FIELDS = {"tm_tape": "tape", "tm_head": "head", "tm_accept": "accept", "tm_output": "output", "blank": "blank"}
"""The field of a machine that holds each convention."""


class TuringSemantics(Semantics):
    value: TuringMachine
    searches = True

    @cached_property
    def _separator(self) -> Symbol | None:
        """The problem's separator, where the machine calls its blank otherwise."""
        return self.separator if self.separator != self.value.blank else None

    @cached_property
    def _runner(self) -> Runner:
        return Runner(self.value, self.on_tape(self.alphabet))

    @cached_property
    def state_automata(self) -> Sequence[tuple[Paths, bool]]:
        inputs = dict(zip(self.on_tape(self.alphabet), self.alphabet, strict=True))
        return [
            (Paths(state_automaton(self.value, inputs, "R")), False),
            (Paths(state_automaton(self.value, inputs, "L")), True),
        ]

    @cached_property
    def aliases(self) -> Mapping[tuple[str, Word], Symbol]:
        rules = (rule for rule in self.value.transitions if rule.write[0] in self.alphabet)
        return {(rule.source, rule.read[:1]): rule.write[0] for rule in rules if rule.read[0] != rule.write[0]}

    def firing_words(self, seeds: Sequence[Word], budget: Budget) -> Iterator[Word]:
        inputs = dict(zip(self.on_tape(self.alphabet), self.alphabet, strict=True))
        return firing_words(self.value, inputs, seeds, budget)

    def counting_moves(self) -> Sequence[CountingMove]:
        return [CountingMove(r.source, r.target, 1, (r.move, (r.read, r.move))) for r in self.value.transitions]

    def on_tape(self, word: Word) -> Word:
        if self._separator is None:
            return word
        return tuple(self.value.blank if symbol == self._separator else symbol for symbol in word)

    def _off_tape(self, run: Run) -> Run:
        if self._separator is None or run.output is None:
            return run
        return replace(run, output=tuple(self._separator if s == self.value.blank else s for s in run.output))

    def runs(self, words: Sequence[Word], budget: Budget, steps: int = DEFAULT_STEPS) -> list[Run]:
        return self._runs(words, budget, steps, _ONE_SEARCH if len(words) > 1 else ENDLESS)

    def tries(self, words: Sequence[Word], budget: Budget, steps: int) -> list[Run]:
        fair = budget.left * STEPS_PER_UNIT // (3 * len(words) + 1)
        return self._runs(words, budget, steps, min(max(fair, _ONE_SEARCH // 10), _ONE_SEARCH))

    def _runs(self, words: Sequence[Word], budget: Budget, steps: int, search: int) -> list[Run]:
        compiled = Budget(max(budget.left, 0) * STEPS_PER_UNIT)
        each = ENDLESS if self.value.is_deterministic else search
        tapes = words if self._separator is None else [self.on_tape(word) for word in words]
        runs = self._runner.run_all(tapes, steps, compiled, each=each)
        budget.left -= _ONE_CALL + compiled.spent // STEPS_PER_UNIT
        return runs if self._separator is None else [self._off_tape(run) for run in runs]

    def settled(self, words: Sequence[Word], budget: Budget) -> list[Run]:
        runs = self.tries(words, budget, quick_steps(max(map(len, words), default=0)))
        slow = [index for index, run in enumerate(runs) if run.outcome in UNSETTLED]
        share = Budget(budget.left // 4)
        for index in takewhile(lambda _: share.left > 0, slow):
            runs[index] = self._runs([words[index]], share, DEFAULT_STEPS, 10 * _ONE_SEARCH)[0]
        budget.left -= share.spent
        return runs

    def run_naive(self, word: Word, steps: int, budget: Budget) -> Run:
        return self._off_tape(run_machine(self.value, self.on_tape(word), steps, budget))

    def trace(self, word: Word, steps: int, budget: Budget) -> Trace:
        return trace_machine(self.value, self.on_tape(word), steps, budget)

    def fate(self, word: Word, budget: Budget) -> Run | None:
        fate = fate_on(self.value, self.on_tape(word), budget)
        return fate and Run(fate)

    def core(self, members: Sequence[Word], budget: Budget) -> Semantics:
        if max(map(len, members), default=0) > 2 * len(self.value.states) + _LONGEST_TABLE:
            return self
        return self.with_value(used_part(self.value, map(self.on_tape, members), DEFAULT_STEPS, budget))

    def members(self, lengths: Sequence[int], known: Sequence[Word], rng: Random, budget: Budget) -> Iterator[Word]:
        def accepts(words: Sequence[Word]) -> list[bool]:
            steps = quick_steps(max(map(len, words), default=0))
            return [run.outcome == "accept" for run in self.tries(words, budget, steps)]

        members = find_members(accepts, self.alphabet, known, _LONGEST_GUESS, _GUESSES * self.effort.samples, rng)
        return self.guessed_members(lengths, sorted(members, key=len), rng)

    @property
    def branches(self) -> bool:
        return not self.value.is_deterministic

    def endless_run(self, word: Word, steps: int, budget: Budget) -> Endless | None:
        return some_run_never_halts(self.value, self.on_tape(word), steps, budget)

    def leaves_input(self, word: Word, steps: int, budget: Budget) -> bool:
        return leaves_input(self.value, self.on_tape(word), steps, budget)

    def describe_end(self, word: Word, run: Run, last: Step) -> Message | None:
        if not last.states or run.outcome not in ("reject", "hangs"):
            return None
        state, scanned = last.states[0], [tape.cells[tape.head] for tape in last.tapes]
        return Message.of("run-ends.stops", word=self.show(word), state=state, scanned=scanned, steps=last.number)


def _read(text: str, names: Sequence[ModelName], context: Context) -> Parsed:
    return read_composite(text, context) if is_composite(text) else read_machine(text, "tm", context, read_turing)


def under_convention(machine: TuringMachine, name: str, wanted: str) -> TuringMachine:
    return replace(machine, **dict[str, Any]({_FIELDS[name]: wanted}))


def tape_settings(machine: TuringMachine, usual: Conventions) -> Settings:
    """The editor's settings for the tapes and the head."""
    return {
        "tapes": (machine.tapes, 1),
        "blank": (machine.blank, usual.blank),
        "tape": (machine.tape, usual.tm_tape),
        "head": (machine.head, usual.tm_head),
    }


def _settings(machine: TuringMachine, usual: Conventions) -> Settings:
    ending = {"acceptance": (machine.accept, usual.tm_accept), "output": (machine.output, usual.tm_output)}
    return {**tape_settings(machine, usual), **ending}


MODEL = Model[TuringMachine](
    read=_read,
    write=write_machine,
    semantics=TuringSemantics,
    # All that it reads on its first tape may be input, its own marks too.
    inputs=lambda machine: (rule.read[0] for rule in machine.transitions if rule.read[0] != machine.blank),
    outputs=lambda machine: (rule.write[0] for rule in machine.transitions if rule.write[0] != machine.blank),
    machine=MachineParts(
        conflict=clash,
        show_transition=show_transition,
        state_json=lambda machine, q: {"accepting": q in machine.accepting, "rejecting": q in machine.rejecting},
        settings=_settings,
    ),
    edits=lambda machine, scope: machine_edits(machine, scope.alphabet),
    idle_parts=lambda machine: unreachable_hint(machine, machine.stops),
    is_function=lambda machine: machine.is_deterministic,
    own_conventions=lambda machine: {name: getattr(machine, field) for name, field in _FIELDS.items()},
    under_convention=under_convention,
)
