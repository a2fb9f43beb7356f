"""Compute a concatenation, power, reversal or image of words, or list the parts of one."""

from collections.abc import Callable, Iterable, Mapping

from grader.grading.kinds.base import cells, given
from grader.grading.kinds.base.fields import Field, Fields
from grader.grading.kinds.base.given import Setting, require_operands
from grader.grading.kinds.base.judging import Fault, Judged
from grader.grading.kinds.base.kind import Kind
from grader.grading.kinds.words._operations import image, listable, prefixes, substrings, suffixes
from grader.messages import Message
from grader.theory.words import Symbol, Word

_OPERATIONS: dict[str, tuple[Message, tuple[str, ...]]] = {
    "concatenation": (Message.of("prompt.word-operation.concatenation"), ("second",)),
    "power": (Message.of("prompt.word-operation.power"), ("exponent",)),
    "reversal": (Message.of("prompt.word-operation.reversal"), ()),
    "image": (Message.of("prompt.word-operation.image"), ("homomorphism",)),
    "prefixes": (Message.of("prompt.word-operation.prefixes"), ()),
    "suffixes": (Message.of("prompt.word-operation.suffixes"), ()),
    "substrings": (Message.of("prompt.word-operation.substrings"), ()),
}
_PARTS: dict[str, Callable[[Word], Iterable[Word]]] = {
    "prefixes": prefixes,
    "suffixes": suffixes,
    "substrings": substrings,
}


def _pose(
    setting: Setting,
    operation: str,
    word: Word,
    second: Word | None,
    exponent: int | None,
    homomorphism: Mapping[Symbol, Word] | None,
) -> Fields:
    prompt, needed = _OPERATIONS[operation]
    require_operands(operation, needed, {"second": second, "exponent": exponent, "homomorphism": homomorphism})
    label = Message.of("term.operation-result")
    if operation in _PARTS:
        parts, cell = listable(_PARTS[operation](word)), cells.word_set(setting.alphabet, powers=False)
        return Fields(prompt, (Field("result", cell, parts, label),), copies=(cell.show(frozenset({word})),))
    computed: dict[str, Callable[[], Word]] = {
        "concatenation": lambda: word + (second or ()),
        "power": lambda: word * (exponent or 0),
        "reversal": lambda: word[::-1],
        "image": lambda: image(setting, homomorphism or {}, word),
    }
    (result,) = listable([computed[operation]()])
    expected = Judged(result, lambda written, _: _first_difference(result, written))
    return Fields(prompt, (Field("result", cells.word(setting.alphabet, powers=False), expected, label),))


def _first_difference(result: Word, written: Word) -> Fault | None:
    if written == result:
        return None
    if written == result[: len(written)]:
        return Fault(Message.of("wrong-words.unfinished"))
    position = next(end for end in range(1, len(written) + 1) if written[:end] != result[:end])
    return Fault(Message.of("wrong-words.symbol", position=position))


KIND = Kind(
    {
        "operation": given.one_of(*_OPERATIONS),
        "word": given.word().labelled(Message.of("given.word-operation.word")),
        "second": given.word().optional().labelled(Message.of("given.word-operation.second")),
        "exponent": given.number(0, 10).optional().labelled(Message.of("given.operation-exponent")),
        "homomorphism": given.homomorphism().optional(),
    },
    _pose,
)
