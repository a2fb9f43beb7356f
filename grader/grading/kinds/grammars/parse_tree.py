"""Draw a derivation tree of a word."""

from grader.grading.kinds.base.given import Setting
from grader.grading.kinds.base.kind import Kind
from grader.grading.kinds.grammars._deriving import WORD, spans_of
from grader.grading.kinds.grammars._spelling import GRAMMAR, Spelling
from grader.grading.kinds.grammars._trees import Trees, tree_of
from grader.messages import Message
from grader.notation.parsed import Parsed
from grader.theory.contextfree.parse_earley import Chart
from grader.theory.words import Word


def _pose(setting: Setting, grammar: Parsed, word: Word) -> Trees:
    spelling, budget = Spelling(setting, grammar), setting.budget
    spans = spans_of(spelling, word, budget)
    tree = tree_of(Chart(spelling.grammar, word, budget).tree(budget))
    return Trees(Message.of("prompt.parse-tree"), spelling, (tree,), spans)


KIND = Kind({"grammar": GRAMMAR, "word": WORD}, _pose)
