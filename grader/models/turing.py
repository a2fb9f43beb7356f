"""Turing machines and unrestricted grammars as sides."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import groupby, takewhile
from random import Random

from grader.models.effort import Effort
from grader.models.info import DEFAULT_STEPS
from grader.models.semantics import ACCEPT, LONGEST_TEST, REJECT, UNFINISHED, UNSETTLED, Semantics
from grader.theory.budget import Budget
from grader.theory.contextfree.cover import RuleCover
from grader.theory.grammar import Grammar
from grader.theory.regular.cover import Paths
from grader.theory.run import Run
from grader.theory.slices.graph import MAX_LENGTH
from grader.theory.trace import Trace
from grader.theory.turing.closure import fate_on
from grader.theory.turing.machine import TuringMachine
from grader.theory.turing.members import find_members
from grader.theory.turing.outline import outline
from grader.theory.turing.rewriting import Generated, Generator
from grader.theory.turing.runner import ENDLESS, Runner
from grader.theory.turing.simulate import check_derivation, run_machine, run_rewriting
from grader.theory.turing.traces import trace_derivation, trace_machine
from grader.theory.turing.usage import used_part, used_rules
from grader.theory.words import Alphabet, Symbol, Word

STEPS_PER_UNIT = 100
"""Compiled steps that take as long as one unit of the other budgets."""

_ONE_CALL = 10
_ONE_SEARCH = 200_000
"""For one word among many, in compiled steps: an endless search must not take the budget of the words after it."""
_GUESSES = 700
"""Words tried in the search for a machine's long members, for each sample wanted at a length."""
_LONGEST_GUESS = 120
_LONGEST_TABLE = 20
"""A machine that accepts words longer than this and twice its states does not hold them in a table."""


class TuringSemantics(Semantics):
    def __init__(self, value: TuringMachine, alphabet: Alphabet, effort: Effort, separator: Symbol | None) -> None:
        """`separator` is the problem's blank where it stands between arguments: the machine may call it otherwise."""
        super().__init__(alphabet, effort)
        self.value = value
        self._separator = separator if separator != value.blank else None

    @cached_property
    def _runner(self) -> Runner:
        return Runner(self.value, self.on_tape(self.alphabet))

    @cached_property
    def outlines(self) -> Sequence[tuple[Paths, bool]]:
        inputs = dict(zip(self.on_tape(self.alphabet), self.alphabet, strict=True))
        return [(Paths(outline(self.value, inputs, "R")), False), (Paths(outline(self.value, inputs, "L")), True)]

    @cached_property
    def aliases(self) -> Mapping[tuple[str, Word], Symbol]:
        rules = (rule for rule in self.value.transitions if rule.write[0] in self.alphabet)
        return {(rule.source, rule.read[:1]): rule.write[0] for rule in rules if rule.read[0] != rule.write[0]}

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
        part = used_part(self.value, map(self.on_tape, members), DEFAULT_STEPS, budget)
        return self if part is self.value else TuringSemantics(part, self.alphabet, self.effort, self._separator)

    def members(self, lengths: Sequence[int], known: Sequence[Word], rng: Random, budget: Budget) -> Iterator[Word]:
        def accepts(words: Sequence[Word]) -> list[bool]:
            steps = quick_steps(max(map(len, words), default=0))
            return [run.outcome == "accept" for run in self.tries(words, budget, steps)]

        members = find_members(accepts, self.alphabet, known, _LONGEST_GUESS, _GUESSES * self.effort.samples, rng)
        pools = {length: list(words) for length, words in groupby(sorted(members, key=len), key=len)}
        return self.drawn(lengths, lambda length: rng.choice(pools[length]) if length in pools else None)


def quick_steps(length: int) -> int:
    """What nearly any machine that halts needs. A first try with these keeps one that spins from eating the budget."""
    return 1_000 + 30 * length * length


class UnrestrictedSemantics(Semantics):
    """Words are generated by growing length under a budget of the side's own, whatever is asked and in what order."""

    def __init__(self, value: Grammar, alphabet: Alphabet, effort: Effort) -> None:
        super().__init__(alphabet, effort)
        self.value = value
        self._generator = Generator(value, alphabet)
        self._levels: list[Generated] = []
        self._left = effort.testing

    @cached_property
    def _cover(self) -> RuleCover:
        """Of the rules that need no context."""
        return RuleCover(replace(self.value, rules=tuple(rule for rule in self.value.rules if len(rule.left) == 1)))

    @cached_property
    def depth(self) -> int:
        """Out of reach if some rule writes more terminals than any word that is known to be derived."""
        self._level(MAX_LENGTH)
        written = max((sum(isinstance(item, str) for item in rule.right) for rule in self.value.rules), default=0)
        derived = max([self._cover.longest, *map(len, self._generator.found)])
        return self._cover.longest if written <= derived else LONGEST_TEST + 1

    def rule_words(self, lengths: range, budget: Budget) -> Iterator[Word]:
        self._level(MAX_LENGTH)
        yield from (word for word in self._generator.found if len(word) >= len(self._levels) and len(word) in lengths)
        yield from self._cover.words(lengths, budget)

    def _level(self, length: int) -> Generated | None:
        while len(self._levels) <= length and self._left > 0:
            # A search that cannot end must leave something for the next lengths.
            share = Budget(max(self._left // 3, min(self._left, self.effort.testing // 20)))
            self._levels.append(self._generator.up_to(len(self._levels), share))
            self._left -= max(share.spent, 1)
        return self._levels[length] if length < len(self._levels) else None

    def run_fast(self, word: Word, budget: Budget) -> Run:
        level = self._level(len(word))
        if level is not None and word in level.words:
            return ACCEPT
        return REJECT if level is not None and level.complete else UNFINISHED

    def run_naive(self, word: Word, steps: int, budget: Budget) -> Run:
        if self._found(word):
            forms = self._generator.derivation(word)
            return ACCEPT if forms[-1] == word and check_derivation(self.value, forms) else REJECT
        share = Budget(min(budget.left, self.effort.testing))  # many a grammar's naive search never ends
        run = run_rewriting(self.value, word, share)
        budget.left -= share.spent
        return run

    def trace(self, word: Word, steps: int, budget: Budget) -> Trace | None:
        return trace_derivation(self._generator.derivation(word)) if self._found(word) else None

    def core(self, members: Sequence[Word], budget: Budget) -> Semantics:
        rules = used_rules(self.value.rules, map(self._generator.derivation, filter(self._found, members)), budget)
        if rules == self.value.rules:
            return self
        return UnrestrictedSemantics(replace(self.value, rules=rules), self.alphabet, self.effort)

    def _found(self, word: Word) -> bool:
        level = self._level(len(word))
        return level is not None and word in level.words

    def members(self, lengths: Sequence[int], known: Sequence[Word], rng: Random, budget: Budget) -> Iterator[Word]:
        def draw(length: int) -> Word | None:
            level = self._level(length)
            words = sorted(word for word in level.words if len(word) == length) if level else []
            return rng.choice(words) if words else None

        return self.drawn(lengths, draw)
