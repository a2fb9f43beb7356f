"""One word on a grammar or a PDA as written: the naive simulators that confirm a counterexample."""

from grader.theory.budget import Budget
from grader.theory.contextfree.parse_earley import Chart
from grader.theory.contextfree.pda import Pda
from grader.theory.contextfree.runs import Runs
from grader.theory.grammar import Grammar
from grader.theory.run import Run
from grader.theory.words import Word


def run_grammar(grammar: Grammar, word: Word, budget: Budget) -> Run:
    return Run("accept" if Chart(grammar, word, budget).accepts else "reject")


def run_pda(pda: Pda, word: Word, budget: Budget) -> Run:
    """Runs a PDA on a word. Accepts or rejects: a run that never ends is just one that does not accept."""
    return Run("accept" if Runs(pda, word, budget).accepts else "reject")
