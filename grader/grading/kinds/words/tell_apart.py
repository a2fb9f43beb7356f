"""Give a word that is in just one of two languages, and say in which."""

from contextlib import suppress

from grader.grading.kinds.base import cells, given
from grader.grading.kinds.base.cells import CellOption
from grader.grading.kinds.base.fields import Field, Fields
from grader.grading.kinds.base.given import Setting, refusal
from grader.grading.kinds.base.judging import Fault, JudgeContext, Judged
from grader.grading.kinds.base.kind import Kind
from grader.grading.kinds.base.languages import GivenLanguage
from grader.messages import Message
from grader.notation.parsed import Parsed
from grader.theory.budget import Budget, OutOfBudget
from grader.theory.slices.compare import Reference, compare
from grader.theory.words import Word, shortlex, words_of_length

_LONGEST = 40
_SIDES = (CellOption("first", Message.of("given.first")), CellOption("second", Message.of("given.second")))


def _first_difference(left: GivenLanguage, right: GivenLanguage, budget: Budget) -> Word:
    """The first word that is in just one of two languages. Refuses the givens if it finds none.

    It uses slices where both have them, and otherwise goes word by word.
    """
    checked = -1
    if (ours := left.semantics.slices()) and (theirs := right.semantics.slices()):
        found = compare(ours, Reference(theirs, Budget(budget.left // 2)), Budget(budget.left // 2), _LONGEST)
        if words := [word for word in (found.missing, found.extra) if word is not None]:
            return min(words, key=shortlex(left.alphabet))
        checked = _LONGEST if found.checked_length is None else found.checked_length
    else:
        with suppress(OutOfBudget):
            for length in range(_LONGEST + 1):
                for word in words_of_length(left.alphabet, length):
                    if left.has(word, budget) != right.has(word, budget):
                        return word
                checked = length
    if checked < 0:
        raise OutOfBudget
    raise refusal("second", Message.of("problem-given.alike", length=checked))


def _pose(setting: Setting, first: Parsed, second: Parsed, shortest: bool) -> Fields:
    left, right = GivenLanguage(first, setting.alphabet), GivenLanguage(second, setting.alphabet)
    witness = _first_difference(left, right, setting.budget)

    def judge_word(word: Word, work: JudgeContext) -> Fault | None:
        inside, shown = left.has(word, work.budget), setting.show(word)
        if inside == right.has(word, work.budget):
            both, neither = Message.of("wrong-words.both", word=shown), Message.of("wrong-words.neither", word=shown)
            return Fault(both if inside else neither)
        return Fault(Message.of("wrong-words.not-shortest"), 0.5) if shortest and len(word) > len(witness) else None

    def judge_side(side: str, work: JudgeContext) -> Fault | None:
        word = work.beside.get("word")
        right_side = word is not None and (left if side == "first" else right).has(word, work.budget)
        return None if right_side else Fault(Message.of("wrong-words.other-side"))

    side = "first" if left.has(witness, setting.budget) else "second"
    fields = (
        Field("word", cells.word(setting.alphabet), Judged(witness, judge_word), Message.of("term.cell-word")),
        Field("in", cells.choice(_SIDES), Judged(side, judge_side), Message.of("term.tell-apart.side")),
    )
    prompt = Message.of("prompt.tell-apart.shortest") if shortest else Message.of("prompt.tell-apart.any")
    return Fields(prompt, fields, jointly=True)


KIND = Kind(
    {
        "first": given.described(*given.LANGUAGES),
        "second": given.described(*given.LANGUAGES),
        "shortest": given.flag().optional(False).hidden(),
    },
    _pose,
)
