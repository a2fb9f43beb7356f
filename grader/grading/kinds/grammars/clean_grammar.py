"""Remove a grammar's ε-rules, unit rules or useless variables."""

from grader.grading.kinds.base.construction import Construction
from grader.grading.kinds.base.given import Setting, some_of
from grader.grading.kinds.base.kind import Kind
from grader.grading.kinds.grammars._rewriting import rewriting
from grader.grading.kinds.grammars._spelling import GRAMMAR, grammar_in
from grader.grading.spec import Requirement
from grader.messages import Message
from grader.notation.parsed import Parsed
from grader.theory.contextfree.normal import cleaned
from grader.theory.contextfree.properties import useless_variables
from grader.theory.grammar import Grammar

_PARTS = ("epsilon", "unit", "useless")
_REQUIREMENTS: dict[str, Requirement] = {"epsilon": "no-epsilon", "unit": "no-unit"}


def _useless(answer: Parsed) -> Message | None:
    assert isinstance(answer.value, Grammar)
    found = useless_variables(answer.value)
    return Message.of("require-useful", variable=found[0].name) if found else None


def _pose(setting: Setting, grammar: Parsed, remove: tuple[str, ...]) -> Construction:
    key = "prompt.clean-grammar.epsilon" if "epsilon" in remove else "prompt.clean-grammar"
    return rewriting(
        setting,
        Message.of(key, parts=[f"clean-grammar.{part}" for part in remove]),
        grammar,
        cleaned(grammar_in(grammar), remove, setting.budget),
        [_REQUIREMENTS[part] for part in remove if part in _REQUIREMENTS],
        _useless if "useless" in remove else None,
    )


KIND = Kind(
    {"grammar": GRAMMAR, "remove": some_of(*_PARTS).optional(_PARTS)},
    _pose,
    answers=("cfg",),
)
