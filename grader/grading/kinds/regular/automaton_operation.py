"""Build an automaton for what a closure operation makes of one or two given ones."""

from collections.abc import Callable, Mapping

from grader.grading.kinds.base import given
from grader.grading.kinds.base.construction import Construction
from grader.grading.kinds.base.given import Setting, refusal, require_operands
from grader.grading.kinds.base.kind import Kind
from grader.grading.kinds.base.languages import minimal_dfa
from grader.grading.kinds.regular._automata import AUTOMATON, automaton_of, built
from grader.messages import Message
from grader.notation.parsed import Parsed
from grader.theory.regular import combine
from grader.theory.regular.automaton import Automaton
from grader.theory.regular.operations import complement, intersect, subtract
from grader.theory.words import Symbol, Word

Images = Mapping[Symbol, Word]


def _image(setting: Setting, automaton: Automaton, images: Images) -> Automaton:
    if lost := next((symbol for edge in automaton.transitions for symbol in edge.read if symbol not in images), None):
        raise refusal("homomorphism", Message.of("problem-given.no-image", symbol=lost))
    return combine.image(automaton, images)


_OF_ONE: dict[str, Callable[[Setting, Automaton], Automaton]] = {
    "complement": lambda setting, one: complement(minimal_dfa(setting, one)).to_automaton(),
    "reversal": lambda _, one: combine.reversal(one),
    "star": lambda _, one: combine.repetition(one),
}
_OF_TWO: dict[str, Callable[[Setting, Automaton, Automaton], Automaton]] = {
    "union": lambda _, one, other: combine.either(one, other),
    "concatenation": lambda _, one, other: combine.concatenation(one, other),
    "intersection": lambda s, one, other: intersect(
        minimal_dfa(s, one), minimal_dfa(s, other), s.budget
    ).to_automaton(),
    "difference": lambda s, one, other: subtract(minimal_dfa(s, one), minimal_dfa(s, other), s.budget).to_automaton(),
}
_MAPPED: dict[str, Callable[[Setting, Automaton, Images], Automaton]] = {
    "image": _image,
    "preimage": lambda setting, one, images: combine.preimage(minimal_dfa(setting, one), images),
}


def _pose(
    setting: Setting, operation: str, first: Parsed, second: Parsed | None, homomorphism: Images | None
) -> Construction:
    needed = ["second"] if operation in _OF_TWO else ["homomorphism"] if operation in _MAPPED else []
    require_operands(operation, needed, {"second": second, "homomorphism": homomorphism})
    automaton = automaton_of(first, "first")
    if second:
        result = _OF_TWO[operation](setting, automaton, automaton_of(second, "second"))
    elif homomorphism:
        result = _MAPPED[operation](setting, automaton, homomorphism)
    else:
        result = _OF_ONE[operation](setting, automaton)
    prompt = Message.of("prompt.automaton-operation", language=f"automaton-operation.{operation}")
    return built(setting, prompt, result, [first, second] if second else [first])


KIND = Kind(
    {
        "operation": given.one_of(*_OF_TWO, *_OF_ONE, *_MAPPED),
        "first": AUTOMATON.labelled(Message.of("given.automaton-operation.first")),
        "second": AUTOMATON.optional().labelled(Message.of("given.automaton-operation.second")),
        "homomorphism": given.homomorphism().optional(),
    },
    _pose,
    answers=("nfa", "dfa"),
)
