"""Turn an automaton into an expression, by removing its states one by one.

A label is held against the paths that it stands for, and not against an expression, so it may be simplified at will.
"""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from grader.grading.kinds.base.given import Setting
from grader.grading.kinds.base.kind import Kind
from grader.grading.kinds.base.pieces import Piece
from grader.grading.kinds.base.task import Marks, Mistake, Worksheet
from grader.grading.kinds.regular._automata import AUTOMATON, unused_name
from grader.grading.kinds.regular._elimination_text import (
    EdgeLabel,
    EliminationNotation,
    Entry,
    FinalExpression,
    Removal,
)
from grader.grading.kinds.regular._expressions import ExpressionMismatch, cheapest, drawn, mismatch, solvable
from grader.messages import Message
from grader.notation.parsed import Parsed
from grader.notation.words import show_word
from grader.theory.budget import Budget
from grader.theory.regular.automaton import Automaton
from grader.theory.regular.elimination import bypasses, labels_of, paths, with_ends, without
from grader.theory.regular.moves import trimmed, useful_states
from grader.theory.words import Alphabet, Symbol

_TERMS = ("remove", "source", "target", "label", "result")


@dataclass(frozen=True)
class Elimination(Worksheet):
    shape = "elimination"

    automaton: Automaton
    notation: EliminationNotation
    alphabet: Alphabet
    worked: Sequence[Entry]

    @property
    def symbols(self) -> Collection[Symbol]:
        return self.alphabet

    def form(self, lang: str) -> dict[str, Any]:
        notation = self.notation
        labels = {term: Message(f"term.elimination.{term}").text(lang) for term in _TERMS}
        label = {"type": "regex", "options": [], "symbols": [*self.alphabet, *"|*()"], "multiline": False}
        ends = {"states": list(notation.states), "start": notation.start, "end": notation.end}
        return {"step": label, "labels": labels, "template": "", **ends}

    def solution(self, lang: str = "en") -> str:
        return self.notation.write(self.worked)

    def mark(self, text: str, budget: Budget) -> Marks:
        entries = self.notation.read(text)
        work = _Marking(self, with_ends(self.automaton, self.notation.start, self.notation.end), budget)
        mistake = next(work.mistakes(entries), None)
        useful = useful_states(self.automaton)
        credit = sum(work.earned.get(state, 0.0) for state in useful) / (len(useful) + 1)
        return Marks(self.notation.write([entry for entry, _ in entries]), mistake, credit)


@dataclass
class _Marking:
    """A student's elimination, followed up to its first mistake."""

    task: Elimination
    whole: Automaton
    """The automaton with the two new states."""
    budget: Budget
    removed: list[str] = field(default_factory=list)
    earned: dict[str, float] = field(default_factory=dict)
    """For each removed state, 1 once all its new labels are given, and a half once one is."""
    listed: set[tuple[str, str]] = field(default_factory=set)
    """The edges given since the latest removal."""

    def mistakes(self, entries: Sequence[tuple[Entry, Piece]]) -> Iterator[Mistake]:
        """Yields the mistakes, of which only the first counts.

        A step is a removal, a label or the result; what is forgotten is due to a removal.
        """
        opened = (0, entries[0][1])
        for step, (entry, piece) in enumerate(entries, 1):
            if isinstance(entry, EdgeLabel):
                yield from self._wrong_label(entry, step, piece)
            elif isinstance(entry, FinalExpression):
                yield from self._forgotten(*opened)
                if why := self._unfinished(has_result=True) or self._wrong_result(entry):
                    yield Mistake(piece.place(Message.of("wrong-place.result")), why, {"step": step})
            elif [entry.state] != self.removed[-1:]:
                yield from self._forgotten(*opened)
                if entry.state in self.removed:
                    where = piece.place(Message.of("wrong-place.removal", state=entry.state))
                    yield Mistake(where, Message.of("wrong-label.gone", state=entry.state), {"step": step})
                self.removed.append(entry.state)
                self.listed, opened = set(), (step, piece)
        yield from self._forgotten(*opened)
        if why := self._unfinished(has_result=any(isinstance(entry, FinalExpression) for entry, _ in entries)):
            yield Mistake(Message.of("wrong-place.unfinished-work"), why, {"step": len(entries) + 1})

    def _wrong_label(self, label: EdgeLabel, step: int, piece: Piece) -> Iterator[Mistake]:
        source, target, regex = label
        ends, why = {"source": source, "target": target}, None
        self.listed.add((source, target))
        if gone := [state for state in (source, target) if state in self.removed]:
            why = Message.of("wrong-label.gone", state=gone[0])
        elif found := self._differs(drawn(regex, self.task.alphabet, self.budget), source, target):
            lacks = "wrong-label.lacks" if self.removed else "wrong-label.lacks-edge"
            why = Message.of(lacks if found.lacking else "wrong-label.extra", word=self._shown(found), **ends)
        elif self.removed and self._differs(paths(self.whole, source, target, self.removed[:-1]), source, target):
            self.earned.setdefault(self.removed[-1], 0.5)
        if why:
            where = Message.of("wrong-place.first-label", **ends)
            if self.removed:
                where = Message.of("wrong-place.label", state=self.removed[-1], **ends)
            yield Mistake(piece.place(where), why, {"step": step})

    def _forgotten(self, step: int, piece: Piece) -> Iterator[Mistake]:
        """Edges that the latest removal changes and that are not given. Those of useless states do not matter."""
        if not self.removed or self.earned.get(state := self.removed[-1]) == 1:
            return
        left = [one for one in useful_states(self.whole) if one not in self.removed]
        for source, target in ((a, b) for a in left[:-1] for b in left[1:] if (a, b) not in self.listed):
            if found := self._differs(paths(self.whole, source, target, self.removed[:-1]), source, target):
                told = {"source": source, "target": target, "state": state, "word": self._shown(found)}
                where = piece.place(Message.of("wrong-place.removal", state=state))
                yield Mistake(where, Message.of("wrong-label.forgotten", **told), {"step": step})
        self.earned[state] = 1

    def _unfinished(self, *, has_result: bool) -> Message | None:
        """Why the elimination is not finished, if so.

        Books that add no new states stop at the start and one accepting state, and read the result off those.
        """
        automaton = self.task.automaton
        useful = useful_states(automaton)
        left = [state for state in useful if state not in self.removed]
        others = set(left) - {automaton.start}
        if len(others) > 1 or not others <= automaton.accepting:
            return Message.of("wrong-label.remaining", states=left)
        if len(left) == len(useful):
            return Message.of("wrong-label.no-removal", states=left)
        return Message.of("wrong-label.no-result", states=left) if left and not has_result else None

    def _wrong_result(self, outcome: FinalExpression) -> Message | None:
        alphabet = self.task.alphabet
        found = mismatch(drawn(outcome.regex, alphabet, self.budget), self.whole, alphabet, self.budget)
        key = "wrong-label.result-lacks" if found and found.lacking else "wrong-label.result-extra"
        return Message.of(key, word=self._shown(found)) if found else None

    def _differs(self, said: Automaton, source: str, target: str) -> ExpressionMismatch | None:
        """A word on which a label differs from the paths that it stands for.

        A loop is only ever used under a star, so it may have ε or not.
        """
        right = paths(self.whole, source, target, self.removed)
        if source == target:
            said, right = _or_nothing(said), _or_nothing(right)
        return mismatch(said, right, self.task.alphabet, self.budget)

    def _shown(self, found: ExpressionMismatch) -> str:
        return show_word(found.word, self.task.alphabet)


def _or_nothing(automaton: Automaton) -> Automaton:
    """The automaton, made to accept ε too. No edge may enter its start state."""
    return replace(automaton, accepting=automaton.accepting | {automaton.start})


def _worked(whole: Automaton) -> Iterator[Entry]:
    labels, left = labels_of(whole), list(whole.states[1:-1])
    while left:
        left.remove(state := cheapest(labels, left))
        yield Removal(state)
        yield from (EdgeLabel(*ends, regex) for ends, regex in bypasses(labels, state).items())
        labels = without(labels, state)


def _pose(setting: Setting, automaton: Parsed) -> Elimination:
    value = solvable(automaton)
    start, end = unused_name("S", value.states), unused_name("F", value.states)
    return Elimination(
        Message.of("prompt.state-elimination", start=start, end=end),
        value,
        EliminationNotation(value.states, start, end, setting.context),
        setting.alphabet,
        tuple(_worked(trimmed(with_ends(value, start, end)))),
    )


KIND = Kind({"automaton": AUTOMATON}, _pose, stated_conventions=("plus",))
