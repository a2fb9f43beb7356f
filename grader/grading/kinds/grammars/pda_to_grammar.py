"""Write a grammar for a pushdown automaton's language."""

from grader.grading.kinds.base import given
from grader.grading.kinds.base.construction import Construction, construction
from grader.grading.kinds.base.given import Setting, refusal
from grader.grading.kinds.base.kind import Kind
from grader.messages import Message
from grader.notation.parsed import Parsed
from grader.theory.contextfree.convert import pda_to_grammar
from grader.theory.contextfree.pda import Pda


def _pose(setting: Setting, pda: Parsed) -> Construction:
    assert isinstance(pda.value, Pda)
    worked = pda_to_grammar(pda.value, setting.budget)
    if not worked.rules:
        raise refusal("pda", Message.of("problem-given.no-words"))
    return construction(setting, Message.of("prompt.pda-to-grammar"), Parsed("cfg", worked), reference=pda)


KIND = Kind({"pda": given.described("pda")}, _pose, answers=("cfg",))
