"""Derivations and PDA runs, laid out for a person."""

from grader.theory.budget import Budget
from grader.theory.contextfree.numbered import weight
from grader.theory.contextfree.parse_earley import Chart
from grader.theory.contextfree.pda import Move, Pda
from grader.theory.contextfree.properties import useful_rules
from grader.theory.contextfree.runs import Runs
from grader.theory.grammar import Grammar
from grader.theory.trace import Node, Step, Trace, kept_numbers
from grader.theory.words import Word


def trace_grammar(grammar: Grammar, word: Word, budget: Budget) -> Trace:
    """A tree and its leftmost derivation; for a rejected word, the symbol with which it stops beginning any member."""
    budget.spend(3 * weight(grammar))
    chart = Chart(Grammar(grammar.start, useful_rules(grammar)), word, budget)
    return trace_tree(chart.tree(budget), budget) if chart.accepts else Trace(dies_at=chart.dies_at)


def trace_tree(tree: tuple[Node, ...], budget: Budget) -> Trace:
    """The trace of a tree's leftmost derivation.

    Preorder is the order in which a leftmost derivation rewrites the variables.
    """
    children: list[list[str]] = [[] for _ in tree]
    for node in tree:
        if node.parent is not None:
            children[node.parent].append(node.label)
    shown = set(kept_numbers(1 + sum(node.variable for node in tree)))
    steps = [Step(0, form=(tree[0].label,))]
    done, rest, number = [], [tree[0].label], 0
    for node, labels in zip(tree, children, strict=True):
        budget.spend()
        rest.pop()
        if not node.variable:
            done.append(node.label)
            continue
        rest += reversed(labels)
        number += 1
        if number in shown:
            budget.spend(1 + (len(done) + len(rest)) // 16)
            steps.append(Step(number, form=(*done, *reversed(rest))))
    return Trace(tuple(steps), tree)


def trace_pda(pda: Pda, word: Word, budget: Budget) -> Trace:
    """A shortest accepting run, or else one that reads furthest. The end marker is not counted in `Step.read`."""
    runs = Runs(pda, word, budget)
    moves = [Move(pda.start, (), (), pda.start, pda.start_stack), *runs.best(budget)]
    stack: list[str] = []
    steps, read, shown = [], 0, set(kept_numbers(len(moves)))
    for number, move in enumerate(moves):
        stack[len(stack) - len(move.pop) :] = reversed(move.push)
        read += len(move.read)
        if number in shown:
            budget.spend(1 + len(stack) // 16)
            steps.append(Step(number, (move.target,), min(read, len(word)), tuple(reversed(stack))))
    return Trace(tuple(steps), dies_at=read if read < len(word) else None)
