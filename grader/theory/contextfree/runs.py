"""All the runs of a PDA on one word, searched without ever building a stack.

What a machine does between pushing a symbol and popping it does not depend on what lies below. So the search keeps only
the *frame*, which is the top symbol and the point at which it was pushed. Frames are finitely many, so the search ends
despite ε-loops and endless pushes. It shares no code with the conversion to a grammar, whose findings it confirms.
"""

from collections import defaultdict
from heapq import heappop, heappush
from typing import NamedTuple

from grader.theory.budget import Budget
from grader.theory.contextfree.pda import Move, Pda
from grader.theory.words import Symbol, Word

Point = tuple[str, int, int, int]
"""A state and the symbols read; then, on the way into that state, the move and its pops and pushes still to do."""

Frame = tuple[Symbol, Point] | None
"""None for the empty stack."""

_ARRIVED = (-1, 0)


class Fact(NamedTuple):
    """The fact that some run reaches `point` with `frame` on top."""

    frame: Frame
    point: Point
    steps: int
    """Of the shortest such run."""
    before: int | None
    """The fact that this one follows, as an index into the facts."""
    move: Move | None = None
    """The move begun between the two."""
    inside: int | None = None
    """If a frame came and went between the two: its last fact."""


class Runs:
    """The runs of a PDA, found by dijkstra's algorithm on facts, up to the first that accepts: O(n³) at worst, O(n) for
    a deterministic machine.
    """

    def __init__(self, pda: Pda, word: Word, budget: Budget) -> None:
        budget.spend(1 + len(pda.transitions))
        self._pda = pda
        self._input = word if pda.end_marker is None else (*word, pda.end_marker)
        self._moves = (*pda.transitions, Move(pda.start, (), (), pda.start, pda.start_stack))
        self._moves_of: dict[str, list[int]] = defaultdict(list)
        for index, move in enumerate(pda.transitions):
            self._moves_of[move.source].append(index)
        self._facts: list[Fact] = []
        self._heap: list[tuple[int, int]] = []
        self._fewest: dict[tuple[Frame, Point], int] = {}
        self._pushes: dict[Frame, list[int]] = {}
        """The facts that push each frame, the earliest first."""
        self._pops: dict[Frame, list[int]] = defaultdict(list)
        self.accepts = False
        self.furthest = -1
        """The most symbols that any run reads, the end marker among them."""
        self._last = 0
        self._offer(Fact(None, self._point(len(pda.transitions), 0, len(pda.start_stack)), 0, None))
        while self._heap and not self.accepts:
            steps, index = heappop(self._heap)
            if steps == self._fewest[self._facts[index][:2]]:
                budget.spend(4)
                self._extend(index, budget)

    def best(self, budget: Budget) -> list[Move]:
        """A shortest accepting run, or else a shortest among those that read furthest."""
        moves, pending = [], [(self._last, False)]
        while pending:
            budget.spend()
            index, inner = pending.pop()
            fact = self._facts[index]
            if fact.move is not None:
                moves.append(fact.move)
            opens_frame = fact.move is None and fact.inside is None
            if fact.before is not None and not (inner and opens_frame):
                pending.append((fact.before, inner))
            if fact.inside is not None:
                pending.append((fact.inside, True))
        return moves[::-1]

    def _point(self, move: int, read: int, to_do: int) -> Point:
        return (self._moves[move].target, read, *((move, to_do) if to_do else _ARRIVED))

    def _offer(self, fact: Fact) -> None:
        if fact.steps < self._fewest.get(fact[:2], fact.steps + 1):
            self._fewest[fact[:2]] = fact.steps
            heappush(self._heap, (fact.steps, len(self._facts)))
            self._facts.append(fact)

    def _extend(self, index: int, budget: Budget) -> None:
        frame, (_, read, move, to_do), steps = self._facts[index][:3]
        if not to_do:
            self._arrive(index, budget)
            return
        pop, push = self._moves[move].pop, self._moves[move].push
        if to_do <= len(push):
            pushed = (push[to_do - 1], self._point(move, read, to_do - 1))
            if pushed not in self._pushes:
                self._offer(Fact(pushed, pushed[1], steps, index))
            self._pushes.setdefault(pushed, []).append(index)
            for last in self._pops[pushed]:
                self._resume(index, last, budget)
        elif frame is not None and frame[0] == pop[len(push) - to_do]:
            self._pops[frame].append(index)
            for below in self._pushes[frame]:
                self._resume(below, index, budget)

    def _resume(self, below: int, last: int, budget: Budget) -> None:
        """Go on under a frame that the fact `below` pushes and the fact `last` pops."""
        budget.spend(2)
        frame, (_, read, move, to_do), steps = self._facts[last][:3]
        steps += self._facts[below].steps - self._facts[self._pushes[frame][0]].steps
        self._offer(Fact(self._facts[below].frame, self._point(move, read, to_do - 1), steps, below, inside=last))

    def _arrive(self, index: int, budget: Budget) -> None:
        frame, (state, read, _, _), steps = self._facts[index][:3]
        final, empty = state in self._pda.accepting, frame is None
        wins = {"final": final, "empty": empty, "final-and-empty": final and empty}[self._pda.accept]
        self.accepts = wins and read == len(self._input)
        if self.accepts or read > self.furthest:
            self.furthest, self._last = read, index
        for number in self._moves_of[state]:
            move = self._moves[number]
            budget.spend(1 + len(move.read) // 64)
            may_pop = not move.pop or (frame is not None and frame[0] == move.pop[0])
            if may_pop and self._input[read : read + len(move.read)] == move.read:
                point = self._point(number, read + len(move.read), len(move.pop) + len(move.push))
                self._offer(Fact(frame, point, steps + 1, index, move))
