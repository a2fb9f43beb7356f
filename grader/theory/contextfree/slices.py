"""The words of a context-free grammar, as one slice for each length."""

from collections import defaultdict

from grader.theory.budget import Budget
from grader.theory.contextfree.binary import Binary, binary_form
from grader.theory.grammar import Grammar, Rule, Variable
from grader.theory.regular.automaton import Automaton
from grader.theory.slices.graph import EMPTY, EPSILON, Slice, SliceGraph
from grader.theory.slices.towers import GROUND, Tower, Towers
from grader.theory.words import Alphabet

_FEW_SPLITS = 2
"""Up to here a concatenation is cheaper split by split than through a tower."""


class GrammarSlices:
    """The slices of any context-free grammar. Making one costs nothing: the first length pays for the normal form."""

    def __init__(self, grammar: Grammar, alphabet: Alphabet) -> None:
        self.graph = SliceGraph(alphabet)
        self._grammar = grammar
        self._table: SliceTable | None = None

    def at(self, length: int, budget: Budget) -> Slice:
        if self._table is None:
            self._table = SliceTable(binary_form(self._grammar, self.graph.alphabet, budget), self.graph)
        while self._table.length < length:
            self._table.grow(budget)
        return self._table.language(length)


class AutomatonSlices(GrammarSlices):
    """An NFA is sliced as its right-linear grammar. No subsets are built, so "the 16th from the end" stays small."""

    def __init__(self, automaton: Automaton, alphabet: Alphabet) -> None:
        variables = {state: Variable(state) for state in automaton.states}
        edges = dict.fromkeys(automaton.transitions)
        rules = [Rule((variables[source],), (*read, variables[target])) for source, read, target in edges]
        rules += [Rule((variable,), ()) for state, variable in variables.items() if state in automaton.accepting]
        super().__init__(Grammar(variables[automaton.start], tuple(rules)), alphabet)


class SliceTable:
    """The slices of every part of a normal form, grown one length of the language at a time.

    A part with c symbols around it in every word is only needed up to c symbols short of the language's length.
    """

    def __init__(self, form: Binary, graph: SliceGraph) -> None:
        self.form = form
        self.graph = graph
        self.length = 0
        self.slices: list[dict[int, Slice]] = [{} for _ in form.parts]
        """Of each part, by rising length, those that are not empty."""
        self.active: list[int] = []
        """The parts that occur in words up to `length`, each after those whose newest slice it needs."""
        self._joining: dict[int, list[int]] = defaultdict(list)
        for number, part in enumerate(form.parts):
            self._joining[part.context + part.shortest].append(number)
        self._towers = Towers(graph)
        self._stacked: dict[int, dict[int, Tower]] = defaultdict(dict)
        self._followed: dict[int, dict[int, Slice]] = defaultdict(dict)

    def language(self, length: int) -> Slice:
        if length == 0:
            return EPSILON if self.form.empty_trees else EMPTY
        return EMPTY if self.form.start is None else self.slices[self.form.start].get(length, EMPTY)

    def grow(self, budget: Budget) -> None:
        """Add the next length. If the budget ends first, a later call takes it up again."""
        length, parts = self.length + 1, self.form.parts
        if length in self._joining:
            self.active += self._joining.pop(length)
            self.active.sort(key=lambda number: (-parts[number].context, number))
        budget.spend()
        for number in self.active:
            own = length - parts[number].context
            if words := self._slice(number, own, budget):
                self.slices[number][own] = words
        self.length = length

    def _slice(self, number: int, length: int, budget: Budget) -> Slice:
        graph, parts, part = self.graph, self.form.parts, self.form.parts[number]
        if part.symbol is not None:
            budget.spend(graph.cost if length == 1 else 1)
            return graph.word((part.symbol,)) if length == 1 else EMPTY
        budget.spend(graph.cost + (len(part.units) + len(part.pairs)) // 2)
        children = [EMPTY] * len(graph.alphabet)
        words = EMPTY
        for left, right in part.pairs:
            if (symbol := parts[left].symbol) is None:
                words = graph.union(words, self.product(left, right, length, budget), budget)
            elif rest := self.slices[right].get(length - 1):
                children[graph.rank[symbol]] = graph.union(children[graph.rank[symbol]], rest, budget)
        words = graph.union(words, graph.node(children), budget)
        for unit in part.units:
            words = graph.union(words, self.slices[unit].get(length, EMPTY), budget)
        return words

    def splits(self, left: int, right: int, length: int, budget: Budget) -> list[int]:
        """The lengths that the left part can have in a word of this length made of both."""
        lefts, rights = self.slices[left], self.slices[right]
        budget.spend(1 + min(len(lefts), len(rights)) // 16)
        if len(lefts) <= len(rights):
            return [split for split in lefts if length - split in rights]
        return [length - rest for rest in rights if length - rest in lefts]

    def product(self, left: int, right: int, length: int, budget: Budget) -> Slice:
        graph, lefts, rights = self.graph, self.slices[left], self.slices[right]
        splits = self.splits(left, right, length, budget)
        if len(splits) > _FEW_SPLITS:
            tower = self._tower(left, max(splits), budget)
            return self._towers.follow(tower, rights, length, self._followed[right], budget)
        words = EMPTY
        for split in splits:
            words = graph.union(words, graph.concat(lefts[split], rights[length - split], budget), budget)
        return words

    def _tower(self, number: int, height: int, budget: Budget) -> Tower:
        """A part's words up to a length at which it has some."""
        stacked = self._stacked[number]
        if height not in stacked:
            budget.spend(len(stacked) // 16)
            lower = GROUND
            for length, top in self.slices[number].items():
                if length > height:
                    break
                lower = stacked[length] = stacked.get(length) or self._towers.stack(lower, top, budget)
        return stacked[height]
