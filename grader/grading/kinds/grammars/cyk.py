"""Fill the CYK table of a word."""

from grader.grading.kinds.base import cells, given
from grader.grading.kinds.base.given import Setting, refusal
from grader.grading.kinds.base.judging import Fault, JudgeContext, Judged
from grader.grading.kinds.base.kind import Kind
from grader.grading.kinds.base.table import Table
from grader.grading.kinds.base.table_text import TableColumn
from grader.grading.kinds.grammars._spelling import GRAMMAR, Spelling
from grader.messages import Message
from grader.notation.parsed import Parsed
from grader.theory.contextfree.properties import not_cnf
from grader.theory.contextfree.spans import Spans
from grader.theory.grammar import Rule
from grader.theory.words import Word

_LONGEST = 12


def _pose(setting: Setting, grammar: Parsed, word: Word) -> Table:
    spelling = Spelling(setting, grammar)
    if misfit := not_cnf(spelling.grammar, strict=True):
        raise refusal("grammar", Message.of("problem-given.not-cnf", rule=spelling.rule(misfit)))
    if len(word) < 2:
        raise refusal("word", Message.of("problem-given.no-triangle"))
    spans = Spans(spelling.grammar, word, setting.budget)

    def joins(rule: Rule, begin: int, middle: int, end: int) -> bool:
        parts = spans.deriving(begin, middle), spans.deriving(middle, end)
        return len(rule.right) == 2 and all(item in part for item, part in zip(rule.right, parts, strict=True))

    def lacking(missing: frozenset[str], begin: int, end: int) -> Message:
        """Names a split that was overlooked, but not what it gives."""
        part, rules = setting.show(word[begin:end]), spelling.grammar.rules
        for middle in range(begin + 1, end):
            if any(spelling.show(*rule.left) in missing and joins(rule, begin, middle, end) for rule in rules):
                left, right = setting.show(word[begin:middle]), setting.show(word[middle:end])
                return Message.of("wrong-cyk.split", part=part, left=left, right=right)
        return Message.of("wrong-cyk.symbol", part=part)

    def cell(begin: int, end: int) -> Judged:
        expected = spelling.named(spans.deriving(begin, end))

        def judge(said: frozenset[str], _: JudgeContext) -> Fault | None:
            if extra := said - expected:
                key = "wrong-cyk.no-rule" if end == begin + 1 else "wrong-cyk.no-split"
                variable = min(extra, key=spelling.names.index)
                return Fault(Message.of(key, variable=variable, part=setting.show(word[begin:end])))
            return None if said == expected else Fault(lacking(expected - said, begin, end))

        return Judged(expected, judge)

    size, variables = len(word), spelling.variable_set()
    return Table(
        Message.of("prompt.cyk"),
        TableColumn("length", cells.number(), Message.of("term.cyk.length")),
        tuple(TableColumn(str(place), variables, f"{place} ({symbol})") for place, symbol in enumerate(word, 1)),
        {
            length: [cell(begin, begin + length) if begin + length <= size else None for begin in range(size)]
            for length in range(1, size + 1)
        },
        uniform=True,
    )


KIND = Kind({"grammar": GRAMMAR, "word": given.word(_LONGEST)}, _pose)
