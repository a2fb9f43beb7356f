"""Build the product of two DFAs, row by row."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from grader.grading.kinds.base import cells, given
from grader.grading.kinds.base.cells import Cell
from grader.grading.kinds.base.given import Setting
from grader.grading.kinds.base.judging import Fault, JudgeContext, Judged, exactly
from grader.grading.kinds.base.kind import Kind
from grader.grading.kinds.base.pieces import Piece
from grader.grading.kinds.base.table_text import TableColumn
from grader.grading.kinds.regular._automata import automaton_of, completed, numbered_dfa
from grader.grading.kinds.regular._tables import Transitions, reached_table
from grader.messages import Message
from grader.notation.errors import NotationError
from grader.notation.lexicon import excerpt, plain_name
from grader.notation.parsed import Parsed

Pair = tuple[int, int]

_RULES: dict[str, tuple[Callable[[bool, bool], bool], Message]] = {
    "union": (lambda first, second: first or second, Message.of("wrong-pair.union")),
    "intersection": (lambda first, second: first and second, Message.of("wrong-pair.intersection")),
    "difference": (lambda first, second: first and not second, Message.of("wrong-pair.difference")),
}


def _pair(firsts: Sequence[str], seconds: Sequence[str]) -> Cell[Pair]:
    """A cell for a pair of states: `(p, q)` in any brackets or none, or `pq` where that is one pair only."""
    left, right = cells.choice(firsts), cells.choice(seconds)

    def show(pair: Pair) -> str:
        return f"({left.show(firsts[pair[0]])}, {right.show(seconds[pair[1]])})"

    def read(text: str) -> Pair:
        whole = Piece(text, 1, 1)
        whole = whole.part(1, -1) if text[0] + text[-1] in ("()", "[]", "{}", "⟨⟩", "<>") else whole
        if len(parts := [part for part in whole.split(r"[,;\s]") if part.text]) == 2:
            return firsts.index(left.at(parts[0])), seconds.index(right.at(parts[1]))
        name = plain_name(whole.text)
        glued = [(i, j) for i, first in enumerate(firsts) for j, second in enumerate(seconds) if first + second == name]
        if len(glued) != 1:
            raise NotationError(Message.of("bad-cell.state-pair", text=excerpt(text), example=show((0, 0))))
        return glued[0]

    return Cell("pair", read, show)


def _pose(setting: Setting, operation: str, first: Parsed, second: Parsed) -> Transitions:
    both, remark = completed(setting, automaton_of(first, "first"), automaton_of(second, "second"))
    (left, firsts), (right, seconds) = (numbered_dfa(setting, one) for one in both)
    cell, (accepts, rule) = _pair(firsts, seconds), _RULES[operation]

    def target(pair: Pair, column: int) -> Judged:
        expected, symbol = (left.table[pair[0]][column], right.table[pair[1]][column]), setting.alphabet[column]

        def judge(said: Pair, _: JudgeContext) -> Fault | None:
            if said[0] != expected[0]:
                return Fault(Message.of("wrong-pair.first", state=firsts[pair[0]], symbol=symbol))
            why = Message.of("wrong-pair.second", state=seconds[pair[1]], symbol=symbol)
            return None if said == expected else Fault(why)

        return Judged(expected, judge)

    def row(pair: Pair) -> list[Judged]:
        accepting = exactly(accepts(pair[0] in left.accepting, pair[1] in right.accepting), rule)
        return [*(target(pair, column) for column in range(len(setting.alphabet))), accepting]

    prompt = Message.of("prompt.product-construction", language=f"automaton-operation.{operation}")
    head = TableColumn("pair", cell, Message.of("term.state-pair"))
    table = reached_table(prompt, head, setting.alphabet, (0, 0), row, Message.of("wrong-pair.no-start"))
    return replace(table, remark=remark)


KIND = Kind(
    {
        "operation": given.one_of(*_RULES),
        "first": given.described("dfa").labelled(Message.of("given.automaton-operation.first")),
        "second": given.described("dfa").labelled(Message.of("given.automaton-operation.second")),
    },
    _pose,
)
