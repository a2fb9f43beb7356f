"""Give some words that are in a language, and some that are not."""

from functools import partial
from itertools import islice

from grader.grading.kinds.base import cells, given
from grader.grading.kinds.base.fields import Field, Fields
from grader.grading.kinds.base.given import Setting, refusal
from grader.grading.kinds.base.judging import Fault, JudgeContext, Judged
from grader.grading.kinds.base.kind import Kind
from grader.grading.kinds.base.languages import GivenLanguage
from grader.messages import Message
from grader.notation.parsed import Parsed
from grader.theory.words import Word, shortlex

_SEARCHED = 40
"""How many lengths are searched, from the least."""


def _pose(setting: Setting, language: Parsed, inside: int, outside: int, min_length: int) -> Fields:
    described = GivenLanguage(language, setting.alphabet)

    def judge(wanted: bool, count: int, words: frozenset[Word], work: JudgeContext) -> Fault | None:
        ordered = sorted(words, key=shortlex(setting.alphabet))
        wrong = [word for word in ordered if len(word) < min_length or described.has(word, work.budget) != wanted]
        credit = max(0.0, (min(count, len(words) - len(wrong)) - len(wrong)) / count)
        if not wrong:
            return Fault(Message.of("wrong-words.few", count=count), credit) if len(words) < count else None
        word = setting.show(wrong[0])
        if len(wrong[0]) < min_length:
            return Fault(Message.of("wrong-words.short", word=word, least=min_length), credit)
        why = Message.of("wrong-words.outside", word=word) if wanted else Message.of("wrong-words.inside", word=word)
        return Fault(why, credit)

    def field(name: str, wanted: bool, count: int, label: Message) -> Field:
        lengths = range(min_length, min_length + _SEARCHED + 1)
        found = frozenset(islice(described.words(lengths, setting.budget, inside=wanted), count))
        if len(found) < count:
            few = Message.of("problem-given.few-words", found=len(found), least=lengths[0], most=lengths[-1])
            raise refusal("inside" if wanted else "outside", few)
        return Field(name, cells.word_set(setting.alphabet), Judged(found, partial(judge, wanted, count)), label)

    asked = (("in", True, inside, Message.of("term.words-in")), ("out", False, outside, Message.of("term.words-out")))
    if not inside and not outside:
        raise refusal("inside", Message.of("problem-range.least", least=1))
    return Fields(Message.of("prompt.word-examples"), tuple(field(*one) for one in asked if one[2]), jointly=True)


KIND = Kind(
    {
        "language": given.described(*given.LANGUAGES),
        "inside": given.number(0, 20).optional(3).labelled(Message.of("given.word-examples.inside")),
        "outside": given.number(0, 20).optional(3).labelled(Message.of("given.word-examples.outside")),
        "min_length": given.number(0, 30).optional(0).labelled(Message.of("given.word-examples.min-length")),
    },
    _pose,
)
