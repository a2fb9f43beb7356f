"""Decide, for each of some words, whether it is in a language."""

from grader.grading.kinds.base import cells, given
from grader.grading.kinds.base.given import Setting
from grader.grading.kinds.base.judging import Judged, exactly
from grader.grading.kinds.base.kind import Kind
from grader.grading.kinds.base.languages import GivenLanguage
from grader.grading.kinds.base.table import Table
from grader.grading.kinds.base.table_text import TableColumn
from grader.messages import Message
from grader.notation.parsed import Parsed
from grader.theory.words import Word


def _pose(setting: Setting, language: Parsed, words: tuple[Word, ...]) -> Table:
    described = GivenLanguage(language, setting.alphabet)

    def expected(word: Word) -> Judged:
        member, shown = described.has(word, setting.budget), setting.show(word)
        why = Message.of("wrong-words.inside", word=shown) if member else Message.of("wrong-words.outside", word=shown)
        return exactly(member, why)

    return Table(
        Message.of("prompt.membership"),
        TableColumn("word", cells.word(setting.alphabet), Message.of("term.cell-word")),
        (TableColumn("member", cells.yes_no(), Message.of("term.words-in")),),
        {word: [expected(word)] for word in words},
    )


KIND = Kind({"language": given.described(*given.LANGUAGES), "words": given.words()}, _pose)
