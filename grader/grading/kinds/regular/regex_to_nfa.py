"""Build an automaton for a regular expression."""

from grader.grading.kinds.base import given
from grader.grading.kinds.base.construction import Construction
from grader.grading.kinds.base.given import Setting
from grader.grading.kinds.base.kind import Kind
from grader.grading.kinds.base.languages import nfa_of
from grader.grading.kinds.regular._automata import built
from grader.messages import Message
from grader.notation.parsed import Parsed


def _pose(setting: Setting, regex: Parsed) -> Construction:
    return built(setting, Message.of("prompt.regex-to-nfa"), nfa_of(setting, regex), [])


KIND = Kind({"regex": given.described("regex")}, _pose, answers=("nfa", "dfa"))
