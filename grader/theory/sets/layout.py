"""One layout of a builder's head: what stands at each position, given the exponents and the variables' lengths."""

from collections.abc import Iterator

from grader.theory.sets import syntax as s
from grader.theory.sets.equal_positions import Cell
from grader.theory.sets.matching import Matcher, Values
from grader.theory.sets.shapes import pieces, unreversed


class Layout:
    def __init__(self, matcher: Matcher, values: Values, length: int) -> None:
        self.matcher = matcher
        self.values = values
        self.length = length
        self.cells: list[Cell] = []
        self.places: dict[str, range] = {}
        """The positions of each word variable's symbols, where it first stands."""

    def place(self, factors: list[s.Expression], aliases: dict[str, range]) -> bool:
        """Fills the cells. False if a piece has no value."""
        self.matcher.budget.spend(10 + self.length // 8)
        edges = [0]
        for piece in factors:
            if not self._append(piece):
                return False
            edges.append(len(self.cells))
        self.places.update({name: range(edges[run.start], edges[run.stop]) for name, run in aliases.items()})
        return len(self.cells) == self.length

    def _append(self, piece: s.Expression) -> bool:
        inner, backwards = unreversed(piece)
        start = len(self.cells)
        if isinstance(inner, s.WordVar):
            here = range(start, start + self.values[length_of(inner.name).name])
            places = self.places.setdefault(inner.name, here[::-1] if backwards else here)
            self.cells += places[::-1] if backwards else places
        elif isinstance(piece, s.Repeat):
            times = self.matcher.number(piece.times, self.values)
            if not isinstance(times, int) or times < 0 or (times and not all(map(self._append, pieces(piece.inner)))):
                return False
            if len(self.cells) > start and times > self.length:
                return False
            self.cells += self.cells[start:] * min(times - 1, self.length)
        elif (word := self.matcher.spell(piece, self.values)) is None:
            return False
        else:
            self.cells += word
        return len(self.cells) <= self.length

    def alignments(self, goal: s.Relation) -> Iterator[list[tuple[Cell, Cell]]]:
        """For each way in which the other word can lie in the first, the cells that then meet."""
        word, other = self._cells_of(goal.word), self._cells_of(goal.other)
        spare = len(word) - len(other)
        starts = {"contains": range(spare + 1), "starts": [0], "ends": [spare]}.get(goal.kind, [0] * (spare == 0))
        for start in starts if spare >= 0 else ():
            self.matcher.budget.spend(5 + self.length)
            yield list(zip(word[start:], other, strict=False))

    def _cells_of(self, word: s.Expression) -> list[Cell]:
        cells: list[Cell] = []
        for inner, backwards in map(unreversed, pieces(word)):
            if isinstance(inner, s.WordVar):
                cells += self.places[inner.name][:: -1 if backwards else 1]
            elif isinstance(inner, s.Letter):
                cells.append(inner.symbol)
        return cells


def length_of(name: str) -> s.NumberVar:
    """The number variable that stands for a word variable's length."""
    return s.NumberVar(f"|{name}|")
