"""From a PDA to a grammar, and from a grammar without self-embedding to a finite automaton."""

from grader.theory.budget import Budget
from grader.theory.contextfree.numbered import START, Body, numbered, recursion, trimmed, variables_in, weight
from grader.theory.contextfree.pda import Pda
from grader.theory.contextfree.triples import Triples
from grader.theory.grammar import Grammar
from grader.theory.regular.automaton import Automaton, Edge
from grader.theory.words import Word


def pda_to_grammar(pda: Pda, budget: Budget) -> Grammar:
    """A grammar without useless variables for the words that the PDA accepts. They do not include the end marker."""
    return Triples(pda, budget).grammar()


def to_automaton(grammar: Grammar, budget: Budget) -> Automaton | None:
    """An NFA for exactly the grammar's language, or None if, once cleaned, it has some A ⇒ uAv with u, v ≠ ε.

    Each edge labelled with a variable is replaced by that variable's rules. All uses of a variable that end in the same
    state share one copy, or all that begin in the same state; recursion on that side then closes into a loop. The
    result is linear in the size of a left- or right-linear grammar, and may be exponential in others.
    """
    budget.spend(8 * weight(grammar))
    clean = trimmed(numbered(grammar))
    group, grows_before, grows_after = recursion(clean)
    if grows_before & grows_after:
        return None
    bodies = clean.bodies()
    states = ["0", "1"]
    edges: dict[Edge, None] = {}
    copies: dict[tuple[int, str, bool], str] = {}
    left_linear = not any(variables_in(body[1:]) for _, body in clean.rules)
    pending: list[tuple[str, Body, str, bool]] = [("0", (START,), "1", left_linear)]

    def fresh() -> str:
        states.append(str(len(states)))
        return states[-1]

    def link(source: str, read: Word, target: str) -> None:
        edges[Edge(source, read, target)] = None

    def expand(source: str, variable: int, target: str, by_source: bool) -> None:
        by_source = group[variable] in grows_after or (by_source and group[variable] not in grows_before)
        key = (variable, source if by_source else target, by_source)
        if key not in copies:
            budget.spend(1 + len(bodies[variable]))
            copies[key] = fresh()
            begin, end = (source, copies[key]) if by_source else (copies[key], target)
            pending.extend((begin, body, end, by_source) for body in bodies[variable])
        if by_source:
            link(copies[key], (), target)
        else:
            link(source, (), copies[key])

    while pending:
        source, body, target, by_source = pending.pop()
        budget.spend(1 + 2 * len(body))
        if not body:
            link(source, (), target)
        for place, item in enumerate(body):
            following = target if place == len(body) - 1 else fresh()
            if isinstance(item, str):
                link(source, (item,), following)
            else:
                expand(source, item, following, by_source if len(body) == 1 else place == 0)
            source = following
    return Automaton(tuple(states), "0", frozenset({"1"}), tuple(edges))
