"""Build the minimal DFA of a regular language, by any method."""

from grader.grading.kinds.base import given
from grader.grading.kinds.base.construction import Construction
from grader.grading.kinds.base.given import Setting
from grader.grading.kinds.base.kind import Kind
from grader.grading.kinds.base.languages import nfa_of
from grader.grading.kinds.regular._automata import built
from grader.messages import Message
from grader.notation.parsed import Parsed


def _pose(setting: Setting, language: Parsed) -> Construction:
    return built(setting, Message.of("prompt.minimal-dfa"), nfa_of(setting, language), [language], minimal=True)


KIND = Kind(
    {"language": given.described(*given.REGULAR)},
    _pose,
    answers=("dfa",),
    stated_conventions=("count_sink",),
)
