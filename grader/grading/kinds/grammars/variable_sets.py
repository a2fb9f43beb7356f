"""Find the nullable, productive, reachable and useless variables."""

from collections.abc import Callable, Iterable

from grader.grading.kinds.base.fields import Field, Fields
from grader.grading.kinds.base.given import Setting, some_of
from grader.grading.kinds.base.judging import Fault, JudgeContext, Judged, set_fault
from grader.grading.kinds.base.kind import Kind
from grader.grading.kinds.grammars._spelling import GRAMMAR, Spelling
from grader.messages import Message
from grader.notation.parsed import Parsed
from grader.theory.contextfree.numbered import START, Numbered, nullable, numbered, productive, useful
from grader.theory.graphs import reachable

_SETS: dict[str, Callable[[Numbered], Iterable[int]]] = {
    "nullable": nullable,
    "productive": lambda grammar: productive(grammar.size, grammar.rules),
    "reachable": lambda grammar: reachable(grammar.uses(), [START]),
    "useless": lambda grammar: set(range(grammar.size)) - {head for head, _ in useful(grammar).rules},
}


def _pose(setting: Setting, grammar: Parsed, sets: tuple[str, ...]) -> Fields:
    spelling = Spelling(setting, grammar)
    cell, rules = spelling.variable_set(), numbered(spelling.grammar)

    def field(name: str) -> Field:
        expected = frozenset(spelling.names[number] for number in _SETS[name](rules))

        def judge(said: frozenset[str], _: JudgeContext) -> Fault | None:
            if said == expected:
                return None
            if extra := said - expected:
                why = Message.of(f"wrong-variables.not-{name}", variable=min(extra, key=spelling.names.index))
            else:
                why = Message.of(f"wrong-variables.more-{name}", count=len(expected - said))
            return set_fault(cell, expected, said)._replace(why=why)

        return Field(name, cell, Judged(expected, judge), Message(f"term.variables.{name}"))

    return Fields(
        Message.of("prompt.variable-sets", sets=[f"variables.{n}-means" for n in sets]), tuple(map(field, sets))
    )


KIND = Kind(
    {"grammar": GRAMMAR, "sets": some_of(*_SETS).optional(("nullable", "productive", "reachable"))},
    _pose,
)
