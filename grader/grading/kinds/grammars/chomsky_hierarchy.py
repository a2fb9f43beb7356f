"""Place a grammar in the Chomsky hierarchy, by the form of its rules, and point to a rule that keeps it there."""

from collections.abc import Sequence
from dataclasses import replace

from grader.grading.kinds.base import cells, given
from grader.grading.kinds.base.cells import Cell, CellOption
from grader.grading.kinds.base.fields import Field, Fields
from grader.grading.kinds.base.given import Setting
from grader.grading.kinds.base.judging import Fault, JudgeContext, Judged
from grader.grading.kinds.base.kind import Kind
from grader.grading.kinds.grammars._spelling import Spelling
from grader.messages import Message
from grader.notation.errors import NotationError
from grader.notation.lexicon import ARROW, excerpt, fold
from grader.notation.parsed import Parsed
from grader.theory.contextfree.properties import not_linear
from grader.theory.grammar import Grammar, Rule

_NAMES = {
    "3": ("regular", "right linear", "left linear"),
    "2": ("context free", "libre de contexto", "independiente del contexto", "incontextual"),
    "1": ("context sensitive", "noncontracting", "sensible al contexto", "dependiente del contexto"),
    "0": ("unrestricted", "sin restricciones", "irrestricta"),
}
_NONE = "none"


def _placed(grammar: Grammar, one_symbol: bool) -> tuple[str, Sequence[Rule]]:
    """The type, and the rules that keep the grammar out of the next stricter one."""
    if not grammar.is_context_free:
        start_returns = any(grammar.start in rule.right for rule in grammar.rules)
        allowed = None if start_returns else Rule((grammar.start,), ())
        shrinking = [rule for rule in grammar.rules if len(rule.right) < len(rule.left) and rule != allowed]
        return ("0", shrinking) if shrinking else ("1", [rule for rule in grammar.rules if len(rule.left) > 1])
    right, left = (
        [rule for rule in grammar.rules if not_linear(Grammar(grammar.start, (rule,)), side, one_symbol=one_symbol)]
        for side in ("right", "left")
    )
    if not right or not left:
        return "3", ()
    mixed = set(right) - set(left) and set(left) - set(right)
    return "2", [*right, *left] if mixed else [rule for rule in right if rule in left]


def _type_cell() -> Cell[str]:
    cell = cells.choice(CellOption(number, Message(f"term.hierarchy.type-{number}")) for number in _NAMES)

    def read(text: str) -> str:
        said = fold(text).removeprefix("type ").removeprefix("tipo ")
        return next((number for number, names in _NAMES.items() if said in (number, *names)), None) or cell.read(text)

    return replace(cell, read=read)


def _pose(setting: Setting, grammar: Parsed) -> Fields:
    spelling, one_symbol = Spelling(setting, grammar), setting.context.conventions.linear_rules == "symbol"
    rules = {str(number): rule for number, rule in enumerate(spelling.grammar.rules, 1)}
    kind, culprits = _placed(spelling.grammar, one_symbol)
    blamed = [number for number, rule in rules.items() if rule in culprits] or [_NONE]

    def judge_type(said: str, _: JudgeContext) -> Fault | None:
        key = f"wrong-hierarchy.not-type-{said}" if said > kind else "wrong-hierarchy.stricter"
        return None if said == kind else Fault(Message.of(key, type=said))

    def judge_rule(said: str, _: JudgeContext) -> Fault | None:
        if said == _NONE:
            return None if said in blamed else Fault(Message.of("wrong-hierarchy.some-rule"))
        why = Message.of("wrong-hierarchy.harmless", rule=spelling.rule(rules[said]))
        return None if said in blamed else Fault(why)

    listed = cells.choice(
        [
            *(CellOption(n, spelling.rule(rule)) for n, rule in rules.items()),
            CellOption(_NONE, Message("term.hierarchy.none")),
        ]
    )

    def read_rule(text: str) -> str:
        """By its number, or written out. Unlike in a name, case matters in a rule."""
        if not (arrow := ARROW.search(text)):
            return listed.read(text)
        rule = Rule(spelling.read(text[: arrow.start()]), spelling.read(" " * arrow.end() + text[arrow.end() :]))
        if (number := next((number for number, known in rules.items() if known == rule), None)) is None:
            known = [excerpt(spelling.rule(one)) for one in rules.values()]
            raise NotationError(Message.of("unknown-name.listed", name=excerpt(text), known=known[:30]))
        return number

    rule_cell = replace(listed, read=read_rule)
    fields = (
        Field("type", _type_cell(), Judged(kind, judge_type), Message.of("term.hierarchy.type")),
        Field("rule", rule_cell, Judged(blamed[0], judge_rule), Message.of("term.hierarchy.rule")),
    )
    linear = "hierarchy.linear-symbol" if one_symbol else "hierarchy.linear-word"
    return Fields(Message.of("prompt.chomsky-hierarchy", linear=linear), fields)


KIND = Kind({"grammar": given.described("cfg", "grammar")}, _pose)
