"""Compute FIRST and FOLLOW of each variable."""

from dataclasses import dataclass

from grader.grading.kinds.base import cells
from grader.grading.kinds.base.given import Setting, some_of
from grader.grading.kinds.base.judging import Fault, JudgeContext, Judged, exactly
from grader.grading.kinds.base.kind import Kind
from grader.grading.kinds.base.table import Table
from grader.grading.kinds.base.table_text import TableColumn
from grader.grading.kinds.grammars._predicting import end_marks, end_of, prediction_of, variable_column
from grader.grading.kinds.grammars._spelling import GRAMMAR, Spelling
from grader.messages import Message
from grader.notation.lexicon import EMPTY_WORDS
from grader.notation.parsed import Parsed
from grader.theory.contextfree.lookahead_naive import NOTHING, Prediction, Reasons
from grader.theory.grammar import Variable


@dataclass(frozen=True)
class _VariableRow:
    spelling: Spelling
    prediction: Prediction
    variable: Variable
    end: str | None
    """What FOLLOW holds for the end of the input."""
    marker: str
    has_nullable: bool
    """Whether there is a column for nullable variables. Books with one keep ε out of FIRST, so it may be left out."""

    def nullable(self) -> Judged:
        expected = NOTHING in self.prediction.first[self.variable]
        key = "wrong-first.nullable" if expected else "wrong-variables.not-nullable"
        return exactly(expected, Message.of(key, variable=self.spelling.show(self.variable)))

    def first(self) -> Judged:
        empty = self.spelling.show()
        reasons = {member or empty: why for member, why in self.prediction.first[self.variable].items()}
        extras = {empty: "wrong-variables.not-nullable", self.marker: "wrong-first.end"}
        return self._judged(reasons, extras, "wrong-first.extra", optional={empty} if self.has_nullable else set())

    def follow(self) -> Judged:
        members = self.prediction.follow[self.variable].items()
        reasons = {shown: why for member, why in members if (shown := member or self.end)}
        extras = {self.spelling.show(): "wrong-follow.empty", self.marker: "wrong-follow.no-marker"}
        extras |= {self.end: "wrong-follow.end"} if self.end else {}
        return self._judged(reasons, extras, "wrong-follow.extra", optional=set())

    def _judged(self, reasons: Reasons, extras: dict[str, str], extra: str, optional: set[str]) -> Judged:
        def judge(said: frozenset[str], _: JudgeContext) -> Fault | None:
            if wrong := sorted(said - reasons.keys()):
                key = extras.get(wrong[0], extra)
                return Fault(Message.of(key, variable=self.spelling.show(self.variable), symbol=wrong[0]))
            missing = [member for member in reasons if member not in said | optional]
            return Fault(self._lacking(missing[0], reasons)) if missing else None

        return Judged(frozenset(reasons), judge)

    def _lacking(self, member: str, reasons: Reasons) -> Message:
        name = self.spelling.show(self.variable)
        if (reason := reasons[member]) is None:
            return Message.of("wrong-follow.start", variable=name)
        why, rule = reason
        keys = {"begins": "wrong-first.begins", "precedes": "wrong-follow.precedes", "ends": "wrong-follow.ends"}
        key = "wrong-first.vanishes" if member == self.spelling.show() and why == "begins" else keys[why]
        return Message.of(key, variable=name, rule=self.spelling.rule(rule), head=self.spelling.show(*rule.left))


def _pose(setting: Setting, grammar: Parsed, columns: tuple[str, ...]) -> Table:
    spelling, ends = Spelling(setting, grammar), end_marks(setting)
    prediction, has_nullable = prediction_of(setting, spelling), "nullable" in columns
    terminals = spelling.terminal_set(dict.fromkeys(EMPTY_WORDS, spelling.show()) | dict.fromkeys(ends, ends[0]))
    end = end_of(setting, spelling)
    rows = (_VariableRow(spelling, prediction, one, end, ends[0], has_nullable) for one in spelling.grammar.variables)
    notes = [f"first-follow.{name}-means" for name in columns]
    return Table(
        Message.of("prompt.first-follow", notes=notes, end=end)
        if "follow" in columns and end
        else Message.of("prompt.first-follow.no-end", notes=notes),
        variable_column(spelling),
        tuple(
            TableColumn(name, cells.yes_no() if name == "nullable" else terminals, Message(f"term.first-follow.{name}"))
            for name in columns
        ),
        {spelling.show(row.variable): [getattr(row, name)() for name in columns] for row in rows},
        by_columns=True,
    )


KIND = Kind(
    {"grammar": GRAMMAR, "columns": some_of("nullable", "first", "follow").optional(("first", "follow"))},
    _pose,
    stated_conventions=("end_of_input",),
)
