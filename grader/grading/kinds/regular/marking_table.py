"""Fill the table of the pairs of a DFA's states that some word tells apart."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

from grader.grading.kinds.base import cells, given
from grader.grading.kinds.base.cells import Cell
from grader.grading.kinds.base.given import Setting, refusal
from grader.grading.kinds.base.judging import Fault, JudgeContext, Judged, exactly
from grader.grading.kinds.base.kind import Kind
from grader.grading.kinds.base.table_text import TableColumn
from grader.grading.kinds.regular._automata import automaton_of, completed, numbered_dfa
from grader.grading.kinds.regular._triangle import Triangle
from grader.messages import Message
from grader.notation.errors import NotationError
from grader.notation.lexicon import excerpt, fold
from grader.notation.parsed import Parsed
from grader.notation.words import show_word
from grader.theory.regular.combine import state_after
from grader.theory.regular.dfa import Dfa
from grader.theory.regular.separation import separating_words
from grader.theory.words import Alphabet, Word

Witness = Word | Literal[False]

_PROMPTS = {"crosses": Message.of("prompt.marking-table.crosses"), "words": Message.of("prompt.marking-table.words")}
_CROSSES = {"x", "×", "✗", "✘", "✕", "*", "✓", "✔", "≠", "≢"}
_ALIKE = ("=", "≡", "~", ".", "·", "○", "O")


def _cross() -> Cell[bool]:
    """A cell that is marked or not. The number of the round, after a cross or in its place, is a mark too."""

    def read(text: str) -> bool:
        if text not in (*_CROSSES, *_ALIKE) and fold(text.rstrip("0123456789₀₁₂₃₄₅₆₇₈₉")) not in ("", "x", "×"):
            raise NotationError(Message.of("bad-cell.mark", text=excerpt(text)))
        return text not in _ALIKE

    return Cell("mark", read, lambda marked: "x" if marked else "=", blank=False)


def _witness(alphabet: Alphabet) -> Cell[Witness]:
    word, alike = cells.word(alphabet), [sign for sign in _ALIKE if sign not in alphabet] or ["≈"]
    return Cell(
        "word",
        lambda text: False if text in alike else word.read(text),
        lambda found: alike[0] if found is False else word.show(found),
        symbols=alphabet,
        blank=False,
    )


@dataclass(frozen=True)
class _Pairs:
    dfa: Dfa
    names: Sequence[str]
    words: Mapping[tuple[int, int], Word]

    def cross(self, p: int, q: int) -> Judged:
        return exactly((p, q) in self.words, self._why(p, q))

    def witness(self, p: int, q: int) -> Judged:
        def judge(said: Witness, _: JudgeContext) -> Fault | None:
            if said is False:
                return Fault(self._why(p, q)) if (p, q) in self.words else None
            left, right = state_after(self.dfa, said, p), state_after(self.dfa, said, q)
            if (accepted := left in self.dfa.accepting) != (right in self.dfa.accepting):
                return None
            key = "wrong-mark.both-accept" if accepted else "wrong-mark.both-reject"
            ends = {"first": self.names[left], "second": self.names[right]}
            return Fault(Message.of(key, word=show_word(said, self.dfa.alphabet), **ends))

        return Judged(self.words.get((p, q), False), judge)

    def _why(self, p: int, q: int) -> Message:
        names, word = self.names, self.words.get((p, q))
        if word is None:
            return Message.of("wrong-mark.equivalent", first=names[p], second=names[q])
        if not word:
            accepting, other = (p, q) if p in self.dfa.accepting else (q, p)
            return Message.of("wrong-mark.at-once", accepting=names[accepting], other=names[other])
        first, second = (names[state_after(self.dfa, word[:1], state)] for state in (p, q))
        return Message.of("wrong-mark.later", symbol=word[0], first=first, second=second)


def _pose(setting: Setting, automaton: Parsed, marks: str) -> Triangle:
    (whole,), remark = completed(setting, automaton_of(automaton))
    dfa, names = numbered_dfa(setting, whole)
    pairs, states = _Pairs(dfa, names, separating_words(dfa)), whole.states
    if not pairs.words:
        raise refusal("automaton", Message.of("problem-given.all-states-alike"))
    cell, judged = (_cross(), pairs.cross) if marks == "crosses" else (_witness(setting.alphabet), pairs.witness)
    places = {
        (state, column): (names.index(state), names.index(other))
        for row, state in enumerate(states)
        for column, other in enumerate(states[:row])
    }
    return Triangle(
        _PROMPTS[marks],
        TableColumn("state", cells.choice(states), Message.of("term.cell-state")),
        tuple(TableColumn(state, cell) for state in states[:-1]),
        {
            state: [judged(*places[state, n]) if (state, n) in places else None for n in range(len(states) - 1)]
            for state in states[1:]
        },
        uniform=True,
        remark=remark,
        states=states,
        rounds={place: len(pairs.words.get(pair, states)) for place, pair in places.items()},
    )


KIND = Kind(
    {"automaton": given.described("dfa"), "marks": given.one_of(*_PROMPTS).optional("crosses")},
    _pose,
)
