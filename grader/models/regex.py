"""Regular expressions: `regex`."""

from collections.abc import Sequence
from functools import cached_property

from grader.models.model import Model
from grader.models.regular import RegularSemantics
from grader.notation.regex.reader import read_regex
from grader.notation.regex.writer import letters, write_regex
from grader.theory.budget import Budget
from grader.theory.regular.automaton import Automaton
from grader.theory.regular.construct import from_regex
from grader.theory.regular.edits import regex_edits
from grader.theory.regular.properties import regex_size
from grader.theory.regular.regex import Regex, children
from grader.theory.regular.simulate import run_regex
from grader.theory.regular.traces import trace_regex
from grader.theory.run import Run
from grader.theory.trace import Trace
from grader.theory.words import Word

_MAX_SHOWN = 80


class RegexSemantics(RegularSemantics):
    value: Regex

    @cached_property
    def automaton(self) -> Automaton:
        return from_regex(self.value, self.alphabet)

    def run_naive(self, word: Word, steps: int, budget: Budget) -> Run:
        budget.spend((len(word) + 4) * (1 + regex_size(self.value) // 4))
        return run_regex(self.value, word)

    def trace(self, word: Word, steps: int, budget: Budget) -> Trace:
        return trace_regex(self.value, word, self.alphabet)


def _show_place(regex: Regex, path: Sequence[int]) -> str:
    """The part at the end of a path of child indices. A lone letter may stand in many places, so its parent does."""
    nodes = [regex]
    for index in path:
        nodes.append(children(nodes[-1])[index])
    text = write_regex(next((node for node in reversed(nodes) if children(node)), regex))
    return text if len(text) <= _MAX_SHOWN else f"{text[:_MAX_SHOWN]}…"


MODEL = Model[Regex](
    read=lambda text, names, context: read_regex(text, context),
    write=lambda regex, context: write_regex(regex, context.alphabet),
    semantics=RegexSemantics,
    inputs=letters,
    has_wildcards=False,
    size=regex_size,
    edits=lambda regex, scope: regex_edits(regex, scope.inputs),
    show_place=_show_place,
    idle_parts=lambda regex: None,
)
