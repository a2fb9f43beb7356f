"""Fill the table of a predictive parser. Where the grammar is not LL(1), some cell holds several rules."""

from grader.grading.kinds.base.cells import Cell, is_dash
from grader.grading.kinds.base.given import Setting
from grader.grading.kinds.base.judging import Fault, JudgeContext, Judged
from grader.grading.kinds.base.kind import Kind
from grader.grading.kinds.base.table import Table
from grader.grading.kinds.base.table_text import TableColumn
from grader.grading.kinds.grammars._predicting import end_of, prediction_of, variable_column
from grader.grading.kinds.grammars._spelling import GRAMMAR, Spelling
from grader.messages import Message
from grader.notation.errors import NotationError
from grader.notation.grammar.scanner import Kind as TokenKind
from grader.notation.lexicon import excerpt, fold
from grader.notation.parsed import Parsed
from grader.theory.contextfree.lookahead_naive import NOTHING
from grader.theory.grammar import Form, Rule, Variable

Entry = frozenset[Rule]
"""The rules in one cell. A left side that was left out is empty."""


def _entry_cell(spelling: Spelling, end: str, signs: list[str]) -> Cell[Entry]:
    """A cell for a set of rules.

    Any of the signs parts two rules. `-` and `error` stand for no rule, unless some right side is spelled so.
    """
    rights = (rule.right for rule in spelling.grammar.rules)
    spelled = {"".join(item.name if isinstance(item, Variable) else item for item in right) for right in rights}

    def read(text: str) -> Entry:
        if (is_dash(text) or fold(text) == "error") and text not in spelled:
            return frozenset()
        written: list[list[Form | None]] = [[]]
        for token in spelling.tokens(text):
            if token.kind is TokenKind.BAR or (token.kind is TokenKind.OTHER and token.value in signs):
                written.append([])
            elif token.kind is TokenKind.ARROW:
                written[-1].append(None)
            elif token.kind is not TokenKind.EMPTY_SET and not (token.kind is TokenKind.OTHER and token.value in "{}"):
                written[-1].append(spelling.item(token))
        return frozenset(_rule(items, text) for items in written if items)

    def show(entry: Entry) -> str:
        return f"{signs[0]} ".join(sorted(spelling.rule(r) if r.left else spelling.show(*r.right) for r in entry))

    return Cell("rules", read, show, symbols=(*spelling.symbols, *filter(None, [end])), blank=frozenset())


def _rule(items: list[Form | None], text: str) -> Rule:
    """The rule that these items spell. None stands for the arrow."""
    left, right = (items[0], items[2:]) if items[1:2] == [None] else ((), items)
    if left is None or not right or None in right:
        raise NotationError(Message.of("bad-cell.rule", text=excerpt(text)))
    return Rule(left, tuple(item for form in right for item in form or ()))


def _pose(setting: Setting, grammar: Parsed) -> Table:
    spelling = Spelling(setting, grammar)
    end = end_of(setting, spelling) or ""
    prediction, rules = prediction_of(setting, spelling), spelling.grammar.rules
    selecting = {rule: prediction.selecting(rule) for rule in rules}

    def entry(variable: Variable, symbol: str) -> Judged:
        expected = [rule for rule in rules if rule.left == (variable,) and symbol in selecting[rule]]
        place = {"variable": spelling.show(variable), "symbol": symbol or end}

        def misplaced(rule: Rule) -> str:
            if rule.left != (variable,) or rule not in rules:
                return "wrong-ll1.no-rule"
            return "wrong-ll1.not-follow" if NOTHING in prediction.first_of(rule.right) else "wrong-ll1.not-first"

        def judge(written: Entry, _: JudgeContext) -> Fault | None:
            said = {Rule(left or (variable,), right) for left, right in written}
            if extra := sorted(said.difference(expected), key=spelling.rule):
                return Fault(Message.of(misplaced(extra[0]), rule=spelling.rule(extra[0]), **place))
            if not (missing := [rule for rule in expected if rule not in said]):
                return None
            by_first = symbol != NOTHING and symbol in prediction.first_of(missing[0].right)
            return Fault(Message.of("wrong-ll1.first" if by_first else "wrong-ll1.follow", **place))

        return Judged(frozenset(Rule((), rule.right) for rule in expected), judge)

    signs = [sign for sign in ",;/‡" if sign not in "".join(setting.alphabet)] or ["|"]
    cell, symbols = _entry_cell(spelling, end, signs), (*setting.alphabet, *[NOTHING] * bool(end))
    return Table(
        Message.of("prompt.ll1-table", end=end, sign=signs[0])
        if end
        else Message.of("prompt.ll1-table.no-end", sign=signs[0]),
        variable_column(spelling),
        tuple(TableColumn(symbol or end, cell) for symbol in symbols),
        {spelling.show(one): [entry(one, symbol) for symbol in symbols] for one in spelling.grammar.variables},
    )


KIND = Kind({"grammar": GRAMMAR}, _pose, stated_conventions=("end_of_input",))
