"""Functions given case by case: `function`."""

from collections.abc import Sequence

from grader.models.model import Model
from grader.models.semantics import REJECT, Semantics
from grader.notation.sets.functions import read_function
from grader.notation.sets.writer import write_function
from grader.theory.budget import Budget
from grader.theory.run import Run
from grader.theory.sets.function import TwoOutputs, WordFunction
from grader.theory.sets.syntax import Expression
from grader.theory.words import Word

_ONE_WORD = 5_000
"""The most that one input of a function may cost: an output too long for this is too long to test."""


class FunctionSemantics(Semantics):
    """The semantics of a function, which accepts each word of its domain, with an output."""

    value: WordFunction

    @property
    def expressions(self) -> Sequence[Expression]:
        return [case.inputs for case in self.value.cases]

    def run_fast(self, word: Word, budget: Budget) -> Run:
        share = Budget(_ONE_WORD + 100 * len(word))
        run = self.confirm(word, budget=share)
        budget.spend(min(share.spent, share.limit))
        return run

    def run_naive(self, word: Word, steps: int, budget: Budget) -> Run:
        try:
            output = self.value.apply(word, budget)
        except TwoOutputs as two:
            return Run("unfinished", conflicting_outputs=(two.first, two.second))  # No answer is held to either.
        return REJECT if output is None else Run("accept", output)

    @property
    def has_overlapping_cases(self) -> bool:
        return not self.value.fits_in_one_way


MODEL = Model[WordFunction](
    read=lambda text, names, context: read_function(text, context),
    write=write_function,
    semantics=FunctionSemantics,
    inputs=lambda function: function.input_alphabet(function.alphabet),
    outputs=lambda function: function.symbols,
    size=lambda function: 0,
    idle_parts=lambda function: None,
    input_alphabet=WordFunction.input_alphabet,
    domain=lambda function: function.domain,
)
