"""List the Myhill–Nerode classes of a regular language, each by any of its words, and how symbols lead between them."""

from collections.abc import Hashable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import partial

from grader.grading.kinds.base import cells, given
from grader.grading.kinds.base.given import Setting, refusal
from grader.grading.kinds.base.judging import Fault
from grader.grading.kinds.base.kind import Kind
from grader.grading.kinds.base.languages import minimal_dfa, nfa_of
from grader.grading.kinds.base.table import Table, TablePlace
from grader.grading.kinds.base.table_text import TableColumn, WrittenRow
from grader.grading.kinds.regular._automata import MAX_STATES
from grader.messages import Message
from grader.notation.parsed import Parsed
from grader.notation.words import show_word
from grader.theory.budget import Budget
from grader.theory.regular.combine import state_after
from grader.theory.regular.dfa import Dfa
from grader.theory.regular.separation import first_words, separating_words
from grader.theory.words import Word


@dataclass(frozen=True, kw_only=True)
class Classes(Table):
    """The table of classes.

    A word's key is its state of the minimal DFA. Faults are told in the student's own words.
    """

    dfa: Dfa
    endings: Mapping[tuple[int, int], Word]

    def _checked(
        self, rows: Mapping[Hashable, WrittenRow], budget: Budget
    ) -> Iterator[tuple[TablePlace, Fault | None]]:
        heads = {row.head for row in rows.values()}
        for place, fault in super()._checked(rows, budget):
            why = self._why(place, bool(fault), rows, heads)
            yield place, Fault(why) if why else fault

    def _why(
        self, place: TablePlace, wrong: bool, rows: Mapping[Hashable, WrittenRow], heads: set[Word]
    ) -> Message | None:
        dfa, head, show = self.dfa, place.head, partial(show_word, alphabet=self.dfa.alphabet)
        if place.key not in rows:
            return Message.of("wrong-class.no-row", word=show(head))
        if place.column is None:
            return Message.of("wrong-class.same", word=show(head), other=show(rows[state_after(dfa, head)].head))
        if (said := rows[place.key].values.get(place.column)) is None:
            return None
        if place.column == len(dfa.alphabet):
            return (
                Message.of("wrong-words.outside" if said else "wrong-words.inside", word=show(head)) if wrong else None
            )
        if not wrong:
            return None if said in heads else Message.of("wrong-class.no-head", word=show(said))
        longer = (*head, dfa.alphabet[place.column])
        ending = self.endings[state_after(dfa, longer), state_after(dfa, said)]
        side = "nerode-first" if state_after(dfa, longer + ending) in dfa.accepting else "nerode-second"
        return Message.of("wrong-class.apart", word=show(longer), other=show(said), ending=show(ending), side=side)


def _pose(setting: Setting, language: Parsed) -> Classes:
    dfa = minimal_dfa(setting, nfa_of(setting, language))
    if len(dfa.table) > MAX_STATES:
        raise refusal("language", Message.of("problem-given.too-large"))
    words, word = first_words(dfa), cells.word(setting.alphabet)

    def read(text: str) -> Word:
        """Reads a word, also as `[ab]`, which is how books write its class."""
        is_class = text[0] + text[-1] == "[]" and text[1:-1].strip() and "[" not in setting.alphabet
        return word.read(text[1:-1].strip() if is_class else text)

    cell = replace(word, read=read, key=partial(state_after, dfa))
    member = TableColumn("member", cells.yes_no(), Message.of("term.words-in"), starred=True)
    return Classes(
        Message.of("prompt.nerode-classes"),
        TableColumn("word", cell, Message.of("term.nerode-word")),
        (*(TableColumn(symbol, cell, names_rows=True) for symbol in setting.alphabet), member),
        {word: [*(words[to] for to in dfa.table[state]), state in dfa.accepting] for state, word in words.items()},
        open=True,
        dfa=dfa,
        endings=separating_words(dfa),
    )


KIND = Kind({"language": given.described(*given.REGULAR)}, _pose)
