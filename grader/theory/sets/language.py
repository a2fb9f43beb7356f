"""A language given in set-builder notation."""

from dataclasses import dataclass
from random import Random

from grader.theory.budget import Budget, OutOfBudget
from grader.theory.regular.dfa import Dfa
from grader.theory.regular.minimal import minimize
from grader.theory.sets import syntax as s
from grader.theory.sets.logic import Logic
from grader.theory.sets.matching import Matcher
from grader.theory.sets.regular import Compiler
from grader.theory.sets.slicing import Slicer, filtered
from grader.theory.slices.graph import Slice, SliceGraph, Slices
from grader.theory.words import Alphabet, Word

_GUESSES = 24


@dataclass(frozen=True)
class SetLanguage:
    """The language of a set expression.

    A unit of budget is one to two microseconds of plain Python, as in the slice graph.
    """

    expression: s.Expression
    """Without free variables, and with every variable bounded (`plan.check_bounded`)."""
    alphabet: Alphabet
    """What Σ stands for, and what word variables and complements range over."""

    def contains(self, word: Word, budget: Budget) -> bool:
        return Matcher(self.alphabet, budget).matches(self.expression, word, {})

    def to_dfa(self, alphabet: Alphabet, budget: Budget) -> Dfa | None:
        """The minimal DFA of its words over this alphabet. None where its shape is not regular, or out of budget."""
        logic = Logic(tuple(dict.fromkeys(alphabet + self.alphabet)), budget)
        try:
            dfa = Compiler(logic).dfa(self._prepared(logic))
        except OutOfBudget:
            return None
        if dfa is None or dfa.alphabet == alphabet:
            return dfa
        return minimize(Dfa(alphabet, tuple(row[: len(alphabet)] for row in dfa.table), dfa.accepting))

    def slices(self, alphabet: Alphabet) -> Slices:
        return _SetSlices(self, alphabet)

    def member(self, alphabet: Alphabet, length: int, rng: Random, budget: Budget) -> Word | None:
        """A random member of this length. None if none was found, also for lack of budget."""
        logic = Logic(tuple(dict.fromkeys(alphabet + self.alphabet)), budget)
        slicer = Slicer(SliceGraph(logic.alphabet), logic)
        try:
            expression = self._prepared(logic)
            for _ in range(_GUESSES if alphabet or not length else 0):
                word = slicer.guess(expression, length, rng)
                if word is not None and set(alphabet).issuperset(word) and self.contains(word, budget):
                    return word
        except OutOfBudget:
            pass
        return None

    def _prepared(self, logic: Logic) -> s.Expression:
        """The same words in an expression whose Σ is the logic's, which may be wider."""
        own = s.Union(tuple(map(s.Letter, self.alphabet)))

        def confined(node: s.Node) -> s.Node:
            node = node.map(confined)
            if isinstance(node, s.Builder | s.Quantified):
                limits = [s.Relation("in", v, s.Star(own)) for v in node.bound if isinstance(v, s.WordVar)]
                if isinstance(node, s.Builder):
                    return s.Builder(node.bound, node.head, s.all_of((*limits, node.condition)))
                found = s.Quantified(False, node.bound, s.all_of((*limits, *s.witnessed(node))))
                return s.Not(found) if node.universal else found
            if isinstance(node, s.Complement):
                return s.Minus(s.Star(own), node.inner)
            return own if isinstance(node, s.AnySymbol) else node

        same = len(logic.alphabet) == len(self.alphabet)
        return logic.renamed(self.expression if same else s.rewrite(self.expression, confined))


class _SetSlices:
    def __init__(self, language: SetLanguage, alphabet: Alphabet) -> None:
        self.graph = SliceGraph(alphabet)
        self._language = language
        self._slicer = Slicer(self.graph, Logic(alphabet, Budget(0)))
        self._expression: s.Expression | None = None
        self._slices: dict[int, Slice] = {}

    def at(self, length: int, budget: Budget) -> Slice:
        if length not in self._slices:
            self._slices[length] = self._slice(length, budget)
        return self._slices[length]

    def _slice(self, length: int, budget: Budget) -> Slice:
        language, graph = self._language, self.graph
        if not set(language.alphabet) <= set(graph.alphabet):
            return filtered(graph, graph.everything(length), lambda word: language.contains(word, budget), budget)
        self._slicer.logic.budget = budget
        self._expression = self._expression or language._prepared(self._slicer.logic)
        return self._slicer.slice(self._expression, length)
