"""Membership of long words, fast."""

from grader.theory.budget import Budget
from grader.theory.contextfree.binary import Binary, binary_form
from grader.theory.grammar import Grammar
from grader.theory.words import Word


class Parser:
    """CYK with sets of positions as bits, visiting only the spans that some part derives.

    Each Budget object pays once for the normal form, so a parser that is kept charges as a new one does. Parse many
    words under one budget.
    """

    def __init__(self, grammar: Grammar) -> None:
        self._grammar = grammar
        self._prepared: tuple[Budget, _Index] | None = None

    def accepts(self, word: Word, budget: Budget) -> bool:
        if self._prepared is None or self._prepared[0] is not budget:
            self._prepared = budget, _Index(binary_form(self._grammar, None, budget))
        return self._prepared[1].accepts(word, budget)


class _Index:
    """The normal form, by the part that a right side begins with."""

    def __init__(self, form: Binary) -> None:
        self._form = form
        self._terminals = {part.symbol: number for number, part in enumerate(form.parts) if part.symbol is not None}
        self._above: list[list[int]] = [[] for _ in form.parts]
        self._before: list[list[tuple[int, int]]] = [[] for _ in form.parts]
        for head, part in enumerate(form.parts):
            for unit in dict.fromkeys(part.units):
                self._above[unit].append(head)
            for left, right in part.pairs:
                self._before[left].append((head, right))

    def accepts(self, word: Word, budget: Budget) -> bool:
        budget.spend(1 + len(word) // 8 + len(self._above) // 32)
        if not word:
            return self._form.empty_trees > 0
        if self._form.start is None or not all(symbol in self._terminals for symbol in word):
            return False
        # rows[i][part] has bit j if the part derives word[i:j]; begins[part] has bit i if there is such a j.
        rows: list[dict[int, int]] = [{} for _ in word]
        begins = [0] * len(self._above)
        for position in reversed(range(len(word))):
            self._fill(position, self._terminals[word[position]], rows, begins, budget)
            for part in rows[position]:
                begins[part] |= 1 << position
        return bool(rows[0].get(self._form.start, 0) >> len(word))

    def _fill(
        self, position: int, terminal: int, rows: list[dict[int, int]], begins: list[int], budget: Budget
    ) -> None:
        """Spread ends from the terminal at this position to every part that begins with it. Later rows are done."""
        row, scale = rows[position], 1 + len(rows) // 2000
        pending = {terminal: 2 << position}
        while pending:
            part, ends = pending.popitem()
            known = row.get(part, 0)
            if not (ends := ends & ~known):
                continue
            row[part] = known | ends
            above, before = self._above[part], self._before[part]
            for head in above:
                pending[head] = pending.get(head, 0) | ends
            budget.spend(scale * (1 + (len(above) + len(before)) // 4))
            for head, right in before:
                if middles := ends & begins[right]:
                    budget.spend(scale * middles.bit_count() // 6)
                    reached = pending.get(head, 0)
                    while middles:
                        middle = middles.bit_length() - 1
                        reached |= rows[middle][right]
                        middles ^= 1 << middle
                    pending[head] = reached
