"""Turn an automaton into an expression, by solving one equation for each state.

A step is right if it is true of the languages that the unknowns stand for, so any order and any simplification will do.
Only a step that leaves no unknown must also be within reach of those before it that were themselves within reach. An
unknown that adds no word, as in `X = R | ∅X`, counts as absent.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from grader.grading.kinds.base.given import Setting
from grader.grading.kinds.base.kind import Kind
from grader.grading.kinds.base.steps import Steps
from grader.grading.kinds.regular._arden_steps import Needs, Strides
from grader.grading.kinds.regular._automata import AUTOMATON, unused_name
from grader.grading.kinds.regular._equations import Equation, equation_cell, unknowns_for
from grader.grading.kinds.regular._expressions import cheapest, drawn, mismatch, solvable
from grader.messages import Message
from grader.notation.machines.write import show_transition
from grader.notation.parsed import Parsed
from grader.notation.regex.writer import letters
from grader.notation.words import show_word
from grader.theory.budget import Budget
from grader.theory.regular import regex as rx
from grader.theory.regular.automaton import Automaton
from grader.theory.regular.combine import substitution
from grader.theory.regular.elimination import Labels, concat, labels_of, star, union, with_ends, without
from grader.theory.regular.moves import trimmed, useful_states
from grader.theory.regular.simulate import run_automaton
from grader.theory.words import Alphabet, Word

_START, _END = "<", ">"


@dataclass(frozen=True)
class _System:
    automaton: Automaton
    alphabet: Alphabet
    states: Mapping[str, str]
    """The state of each unknown."""
    unknowns: Mapping[str, str]
    """The unknown of each useful state. The others need no equation, and no term."""
    whole: str

    def placed(self, steps: list[Equation]) -> list[Equation]:
        """The steps, with what their order and direction tell.

        Which way the unknowns are meant shows in the end of the terms at which they stand.
        """
        backward = sum(self._lean(side) for step in steps for side in step.sides) > 0
        begun, solved, placed = set[str](), set[str](), list[Equation]()
        strides = Strides(self.unknowns.values())
        for written in steps:
            step = written._replace(unknown=written.unknown or (placed[-1].unknown if placed else self.whole))
            first = step.unknown not in begun and step.unknown != self.whole
            begun.add(step.unknown)
            solved |= {step.unknown} if self._is_solved(step) else set()
            progress = sum((one in begun) + (one in solved) for one in self.unknowns.values()) / (
                2 * len(self.unknowns)
            )
            placed.append(step._replace(backward=backward, first=first, strides=strides, progress=progress))
        return placed

    def fault(self, step: Equation, budget: Budget) -> Message | None:
        languages = {unknown: self._language(unknown, step.backward) for unknown in (*self.states, self.whole)}
        for index, side in enumerate(step.sides):
            said, reading_off = drawn(side, self.alphabet, budget), step.first and not index
            if reading_off and (why := next(self._lacking_terms(step, said, budget), None)):
                return why
            budget.spend(len(said.transitions) * len(self.automaton.transitions))
            if found := mismatch(substitution(said, languages), languages[step.unknown], self.alphabet, budget):
                return self._untrue(step, show_word(found.word, self.alphabet), found.lacking, reading_off)
        leaps = (self._leap(step, index, languages, budget) for index in range(len(step.sides)))
        return next(filter(None, leaps), None)

    def _leap(self, step: Equation, index: int, languages: Mapping[str, Automaton], budget: Budget) -> Message | None:
        """Why a true side comes too soon, if so. One without a star hides no use of Arden's rule, so it never does."""
        side, strides = step.sides[index], step.strides
        assert strides is not None
        needs = frozenset(self.states).intersection(letters(side))
        if step.first and not index:
            strides.note(step.unknown, needs)
            return None
        said, meant = drawn(side, self.alphabet, budget), [step.unknown]
        if step.unknown == self.whole:
            meant = [] if needs else self._asked(step.backward)
        elif _has_star(side):
            needs -= self._padding(step, said, needs, languages, budget)
        if not _has_star(side) or all(strides.reaches(unknown, needs) for unknown in meant):
            strides.note(step.unknown, needs, [one for one in needs if run_automaton(said, (one,)).outcome == "accept"])
        elif needs:
            strides.skipped = strides.skipped or step.unknown
        elif strides.skipped:
            return Message.of("wrong-equation.earlier-leap", unknown=strides.skipped)
        else:
            return Message.of("wrong-equation.leap")
        return None

    def _padding(
        self, step: Equation, said: Automaton, needs: Needs, languages: Mapping[str, Automaton], budget: Budget
    ) -> set[str]:
        """The unknowns of a true side that it would be true without.

        In an NFA, honest work leaves such unknowns too, but only of states that every word can do without.
        """
        right, used = languages[step.unknown], {symbol for edge in trimmed(said).transitions for symbol in edge.read}
        idle = set(needs - used)
        for unknown in sorted(needs & used & set(self.unknowns.values())):
            rest = replace(
                said,
                transitions=tuple(edge for edge in said.transitions if idle.union([unknown]).isdisjoint(edge.read)),
            )
            if mismatch(substitution(rest, languages), right, self.alphabet, budget):
                continue
            state = self.states[unknown]
            around = tuple(
                edge for edge in right.transitions if (edge.source if step.backward else edge.target) != state
            )
            if mismatch(replace(right, transitions=around), right, self.alphabet, budget):
                idle.add(unknown)
        return idle | (needs - set(self.unknowns.values()))

    def unfinished(self, steps: Sequence[Equation], budget: Budget) -> Message | None:
        written, solved = {step.unknown for step in steps}, {step.unknown for step in steps if self._is_solved(step)}
        if absent := [unknown for unknown in self.unknowns.values() if unknown not in written]:
            return Message.of("wrong-equation.no-equation", unknown=absent[0])
        left = [unknown for unknown in self._asked(steps[0].backward) if unknown not in solved]
        return Message.of("wrong-equation.unsolved", unknown=left[0]) if left and self.whole not in solved else None

    def worked(self) -> Iterator[Equation]:
        """The steps of one solution. Substituting for an unknown everywhere is the removal of its state."""
        labels = labels_of(with_ends(trimmed(self.automaton), _START, _END))
        yield from (self._equation(labels, state) for state in self.unknowns)
        left = list(self.unknowns)
        while left:
            left.remove(state := cheapest(labels, [one for one in left if one != self.automaton.start] or left))
            if (state, state) in labels:
                yield self._equation(labels, state, solved=True)
            users = [other for other in left if (other, state) in labels]
            labels = without(labels, state)
            yield from (self._equation(labels, other) for other in users)

    def _equation(self, labels: Labels, state: str, *, solved: bool = False) -> Equation:
        terms = {
            target: label if target == _END else concat([label, rx.Letter(self.unknowns[target])])
            for (source, target), label in labels.items()
            if source == state and not (solved and target == state)
        }
        side = union(terms[target] for target in (*self.unknowns, _END) if target in terms)
        return Equation(self.unknowns[state], (concat([star(labels[state, state]), side]) if solved else side,))

    def _language(self, unknown: str, backward: bool) -> Automaton:
        if unknown == self.whole:
            return self.automaton
        state = self.states[unknown]
        return (
            replace(self.automaton, accepting=frozenset({state})) if backward else replace(self.automaton, start=state)
        )

    def _lacking_terms(self, step: Equation, said: Automaton, budget: Budget) -> Iterator[Message]:
        automaton, state = self.automaton, self.states[step.unknown]
        if state not in self.unknowns:
            return
        terms: dict[Word, Message] = {}
        for edge in automaton.transitions:
            own, other = (edge.target, edge.source) if step.backward else (edge.source, edge.target)
            if own == state and other in self.unknowns:
                term = (self.unknowns[other], *edge.read) if step.backward else (*edge.read, self.unknowns[other])
                shown = show_transition(edge, automaton)
                terms[term] = Message.of("wrong-equation.term", unknown=step.unknown, edge=shown)
        if state in ({automaton.start} if step.backward else automaton.accepting):
            terms[()] = Message.of("wrong-equation.start" if step.backward else "wrong-equation.accepting", state=state)
        budget.spend(len(terms) * len(said.transitions))
        yield from (why for term, why in terms.items() if run_automaton(said, term).outcome != "accept")

    def _untrue(self, step: Equation, word: str, lacking: bool, reading_off: bool) -> Message:
        if step.unknown == self.whole:
            return Message.of("wrong-label.result-lacks" if lacking else "wrong-label.result-extra", word=word)
        way = "to" if step.backward else "from"
        rule = f"arden-read-{way}" if reading_off else f"arden-rule-{way}"
        key = "wrong-equation.lacks" if lacking else "wrong-equation.extra"
        return Message.of(key, word=word, state=self.states[step.unknown], meaning=f"arden-{way}", rule=rule)

    def _is_solved(self, step: Equation) -> bool:
        return any(map(self._is_closed, step.sides))

    def _is_closed(self, side: rx.Regex) -> bool:
        return self.states.keys().isdisjoint(letters(side))

    def _asked(self, backward: bool) -> list[str]:
        """The unknowns whose union is the language."""
        asked = self.automaton.accepting if backward else {self.automaton.start}
        return [unknown for state, unknown in self.unknowns.items() if state in asked]

    def _lean(self, side: rx.Regex) -> int:
        """The number of terms that begin with an unknown, less those that end with one."""
        if isinstance(side, rx.Union):
            return sum(map(self._lean, side.parts))
        if not isinstance(side, rx.Concat):
            return 0
        begins, ends = (not self._is_closed(side.parts[end]) for end in (0, -1))
        return begins - ends


def _has_star(regex: rx.Regex) -> bool:
    if isinstance(regex, rx.Union | rx.Concat):
        return any(map(_has_star, regex.parts))
    return _has_star(regex.inner) if isinstance(regex, rx.Option | rx.Power) else isinstance(regex, rx.Star | rx.Plus)


def _pose(setting: Setting, automaton: Parsed) -> Steps[Equation]:
    value, alphabet = solvable(automaton), setting.alphabet
    states, useful = unknowns_for(value.states, alphabet), useful_states(value)
    whole = unused_name("L", (*value.states, *alphabet, *states))
    unknowns = {state: unknown for unknown, state in states.items() if state in useful}
    system = _System(value, alphabet, states, unknowns, whole)
    return Steps(
        Message.of("prompt.arden-equations", unknowns=list(states), whole=whole),
        equation_cell(states, whole, setting.context),
        tuple(system.worked()),
        lambda _, step, budget: system.fault(step, budget),
        system.unfinished,
        lambda step: step.progress,
        sign="",
        placed=system.placed,
        opens=system.fault,
    )


KIND = Kind({"automaton": AUTOMATON}, _pose, stated_conventions=("plus",))
