"""The first word with two derivation trees."""

from dataclasses import dataclass

from grader.theory.budget import Budget, OutOfBudget
from grader.theory.contextfree.binary import binary_form
from grader.theory.contextfree.parse_earley import Chart
from grader.theory.contextfree.slices import SliceTable
from grader.theory.contextfree.traces import trace_tree
from grader.theory.grammar import Grammar
from grader.theory.slices.graph import EMPTY, MAX_LENGTH, Slice, SliceGraph
from grader.theory.trace import Trace
from grader.theory.words import Alphabet, Word


@dataclass(frozen=True, slots=True)
class Ambiguity:
    word: Word | None
    checked_length: int
    """Every word up to this length was examined: -1 if not even ε."""


def first_ambiguity(grammar: Grammar, alphabet: Alphabet, budget: Budget, max_length: int) -> Ambiguity:
    """The first word, by length then alphabet order, with two trees. Never raises.

    A length is ambiguous when it has more derivations than its slice has words. Only then are the words looked for.
    """
    checked = -1
    try:
        form = binary_form(grammar, alphabet, budget)
        if form.empty_trees > 1:
            return Ambiguity((), 0)
        checked = 0
        graph = SliceGraph(alphabet)
        table = SliceTable(form, graph)
        derivations: list[dict[int, int]] = [{} for _ in form.parts]
        for length in range(1, min(max_length, MAX_LENGTH) + 1):
            nodes = len(graph.children)
            table.grow(budget)
            _count_derivations(table, derivations, budget)
            budget.spend((len(graph.children) - nodes) * graph.cost // 2)
            if form.start is not None and derivations[form.start].get(length, 0) > graph.count(table.language(length)):
                return Ambiguity(graph.first(_ambiguous_words(table, derivations, budget)[form.start]), length)
            checked = length
    except OutOfBudget:
        pass
    return Ambiguity(None, checked)


def _count_derivations(table: SliceTable, derivations: list[dict[int, int]], budget: Budget) -> None:
    """Counts the derivations of each part's newest slice.

    A count is exact where it equals the number of words, and else only above it.
    """
    for number in table.active:
        part = table.form.parts[number]
        length = table.length - part.context
        budget.spend(1 + len(part.units) // 8)
        if length in table.slices[number]:
            total = int(part.symbol is not None or part.cyclic)
            total += sum(derivations[unit].get(length, 0) for unit in part.units)
            for left, right in part.pairs:
                splits = table.splits(left, right, length, budget)
                budget.spend(1 + len(splits) // 4)
                total += sum(derivations[left][split] * derivations[right][length - split] for split in splits)
            # Chains of ambiguous parts could square the count again and again.
            derivations[number][length] = min(total, len(table.graph.alphabet) ** length + 1)


def _ambiguous_words(table: SliceTable, derivations: list[dict[int, int]], budget: Budget) -> dict[int, Slice]:
    """The words of each part's newest slice that have two derivations, given that no older slice has any."""
    graph, slices, parts = table.graph, table.slices, table.form.parts
    found: dict[int, Slice] = {}

    def ambiguous(number: int, length: int) -> Slice:
        return found.get(number, EMPTY) if length == table.length - parts[number].context else EMPTY

    for number in table.active:
        part, length = parts[number], table.length - parts[number].context
        words = slices[number].get(length, EMPTY)
        if derivations[number].get(length, 0) == graph.count(words):
            continue
        ways = [(slices[unit].get(length, EMPTY), ambiguous(unit, length)) for unit in part.units]
        for left, right in part.pairs:
            for split in table.splits(left, right, length, budget):
                budget.spend(2)
                before, after = slices[left][split], slices[right][length - split]
                in_left = graph.concat(ambiguous(left, split), after, budget)
                in_right = graph.concat(before, ambiguous(right, length - split), budget)
                ways.append((graph.concat(before, after, budget), graph.union(in_left, in_right, budget)))
        once = twice = EMPTY
        for some, several in ways:
            budget.spend()
            twice = graph.union(twice, graph.union(several, graph.intersect(once, some, budget), budget), budget)
            once = graph.union(once, some, budget)
        found[number] = words if part.cyclic else twice
    return found


def two_trees(grammar: Grammar, word: Word, budget: Budget) -> tuple[Trace, Trace]:
    """Two different trees, from the plain parser. Raises ValueError if the word has fewer."""
    chart = Chart(grammar, word, budget)
    if chart.accepts:
        first, second = chart.tree(budget), chart.tree(budget, detour=True)
        if first != second:
            return trace_tree(first, budget), trace_tree(second, budget)
    raise ValueError("the word does not have two trees")
