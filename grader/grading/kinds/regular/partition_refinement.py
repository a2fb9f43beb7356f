"""Minimise a DFA by splitting blocks of states, a partition a step."""

import re
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import combinations, pairwise

from grader.grading.kinds.base import cells, given
from grader.grading.kinds.base.cells import Cell
from grader.grading.kinds.base.given import Setting, refusal
from grader.grading.kinds.base.kind import Kind
from grader.grading.kinds.base.pieces import Piece
from grader.grading.kinds.base.steps import Steps
from grader.grading.kinds.regular._automata import automaton_of, completed, numbered_dfa
from grader.messages import Message
from grader.notation.errors import NotationError
from grader.notation.lexicon import excerpt
from grader.notation.parsed import Parsed
from grader.theory.budget import Budget
from grader.theory.regular.dfa import Dfa
from grader.theory.regular.separation import first_words

Partition = frozenset[frozenset[int]]

_LABEL = re.compile(r"[^\s{}\[\](),|:=]{1,20}(?:\s\w{1,12})?\s*[:=]")
_NESTED = re.compile(r"[{\[(]\s*[{\[(].*[}\])]\s*[}\])]")
_BLOCK = re.compile(r"""\s*(?:\w{1,6}\s*=\s*)?[{\[(]((?:'[^']+'|[^{}\[\]()])*)[}\])][\s,;|]*""")


def _cell(names: Sequence[str]) -> Cell[Partition]:
    """A cell for a partition: `{p, q} {r}`, in any brackets, perhaps after a name such as `P1 =`; or `p q | r`."""
    members = cells.name_set(names)

    def read(text: str) -> Partition:
        whole = Piece(text, 1, 1)
        label = _LABEL.match(text)
        if label and (label[0][:-1].strip() not in names or text[label.end() :].lstrip().startswith(("{", "[", "("))):
            whole = whole.part(label.end())
        whole = whole.part(1, -1) if _NESTED.fullmatch(whole.text) else whole
        if whole.text[:1] not in ("{", "[", "("):
            parts = whole.split("[|/]")
        elif _BLOCK.sub("", whole.text):
            parts = []
        else:
            parts = [whole.part(*found.span(1)) for found in _BLOCK.finditer(whole.text)]
        blocks = [block for part in parts if part.text and (block := members.at(part))]
        if not blocks:
            raise NotationError(Message.of("bad-cell.partition", text=excerpt(text)))
        if twice := next((name for name in names if sum(name in block for block in blocks) > 1), None):
            raise NotationError(Message.of("said-twice", name=twice))
        return frozenset(frozenset(map(names.index, block)) for block in blocks)

    def show(partition: Partition) -> str:
        return " ".join(members.show(frozenset(names[q] for q in block)) for block in sorted(partition, key=min))

    return Cell("partition", read, show)


def _whole_steps(cell: Cell[Partition], steps: list[Partition]) -> list[Partition]:
    """The steps, unless one shares no state with the one above: then the lines may be blocks of one partition."""
    for before, after in pairwise(steps):
        if _blocks(before).keys().isdisjoint(_blocks(after)):
            raise NotationError(Message.of("ambiguous.blocks", text=excerpt(cell.show(after))))
    return steps


def _blocks(partition: Partition) -> dict[int, int]:
    """Each state's block, by its least state."""
    return dict(sorted((state, min(block)) for block in partition for state in block))


@dataclass(frozen=True)
class _Refinement:
    dfa: Dfa
    names: Sequence[str]

    def signature(self, blocks: dict[int, int], state: int) -> Hashable:
        return blocks[state], state in self.dfa.accepting, *(blocks[target] for target in self.dfa.table[state])

    def refined(self, partition: Partition) -> Partition:
        blocks = _blocks(partition)
        signs = {state: self.signature(blocks, state) for state in blocks}
        return frozenset(frozenset(q for q in blocks if signs[q] == sign) for sign in signs.values())

    def follows(self, before: Partition, after: Partition, budget: Budget) -> Message | None:
        """Why one partition cannot follow another, if so.

        A step may make any of the splits that the one before justifies, and so any method's order will do.
        """
        old, new = _blocks(before), _blocks(after)
        budget.spend(len(old) ** 2)
        if why := next(self._misplaced(old, new), None):
            return why
        for p, q in combinations(new, 2):
            pair, apart = {"first": self.names[p], "second": self.names[q]}, new[p] != new[q]
            if old[p] != old[q] and not apart:
                return Message.of("wrong-partition.merged", **pair)
            if apart and self.signature(old, p) == self.signature(old, q):
                return Message.of(
                    "wrong-partition.first-split" if len(before) == 1 else "wrong-partition.unjustified", **pair
                )
            if not apart and len(after) > 1 and (p in self.dfa.accepting) != (q in self.dfa.accepting):
                return Message.of("wrong-partition.first-split", **pair)
        return None

    def unstable(self, partition: Partition) -> Message | None:
        blocks, dfa = _blocks(partition), self.dfa
        for p, q in combinations(blocks, 2):
            if blocks[p] == blocks[q]:
                pair = {"first": self.names[p], "second": self.names[q]}
                if (p in dfa.accepting) != (q in dfa.accepting):
                    return Message.of("wrong-partition.first-split", **pair)
                for symbol, left, right in zip(dfa.alphabet, dfa.table[p], dfa.table[q], strict=True):
                    if blocks[left] != blocks[right]:
                        return Message.of("wrong-partition.unstable", symbol=symbol, **pair)
        return None

    def _misplaced(self, old: dict[int, int], new: dict[int, int]) -> Iterator[Message]:
        names = self.names
        yield from (Message.of("wrong-partition.back", state=names[q]) for q in new if q not in old)
        yield from (Message.of("wrong-partition.lost", state=names[q]) for q in first_words(self.dfa) if q not in new)
        for source in new:
            for target in set(self.dfa.table[source]) - new.keys():
                yield Message.of("wrong-partition.dangling", state=names[target], source=names[source])


def _pose(setting: Setting, automaton: Parsed) -> Steps[Partition]:
    (whole,), remark = completed(setting, automaton_of(automaton))
    dfa, names = numbered_dfa(setting, whole)
    refinement, worked = _Refinement(dfa, names), [frozenset({frozenset(range(len(names)))})]
    while (finer := refinement.refined(worked[-1])) != worked[-1]:
        worked.append(finer)
    if len(worked) == 1:
        raise refusal("automaton", Message.of("problem-given.all-states-alike"))
    classes, cell = _blocks(worked[-1]), _cell(names)
    return Steps(
        Message.of("prompt.partition-refinement"),
        cell,
        worked,
        refinement.follows,
        lambda steps, _: refinement.unstable(steps[-1]),
        lambda step: (len(step) - 1) / max(1, len({classes[state] for state in _blocks(step)}) - 1),
        first_shown=True,
        sign="",
        placed=partial(_whole_steps, cell),
        remark=remark,
    )


KIND = Kind({"automaton": given.described("dfa")}, _pose)
