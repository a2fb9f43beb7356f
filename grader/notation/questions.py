"""The questions that all readers ask instead of guessing at a student's cost.

A reader accounts for every character in one of three ways. It reads the text as its writer plainly meant it. It raises
NotationError where the text has no reading, or two with an equal claim. Or it takes the literal reading and leaves a
note. A note is a *question* if the writer more likely meant something else: such an answer is `invalid`, which costs no
attempt. A teacher's own text keeps its literal reading, and the teacher is shown the note.

Whether to ask follows from the text, the alphabet and the conventions, and never from the reference: else a free
question would tell a right answer from a wrong one. Each question's text says how to write the literal reading too.
"""

import re
from collections.abc import Collection, Iterator
from dataclasses import replace

from grader.messages import Message
from grader.notation.errors import NotationError
from grader.notation.lexicon import Line, excerpt
from grader.notation.parsed import Parsed
from grader.notation.passage import TITLE_WORDS
from grader.notation.symbols import EMPTY_NAMES
from grader.theory.grammar import Grammar, Variable
from grader.theory.words import Symbol

REMARKS = frozenset(
    """
    accepting-assumed accepting-ignored all-accepting assumed-frame convention-stated input-in-queue
    leaves-halting-state no-accepting.stated no-accepting.transducer no-printing never-on-stack.idle never-on-tape.idle
    odd-state.no-rules odd-state.twin odd-state.undeclared other-alphabet other-blank.assumed tracks two-way-ends
    assumed.end-of-rule assumed.markers assumed.not-subscript assumed.one-variable assumed.operator
    assumed.plus-closure assumed.plus-union assumed.several-symbols assumed.subscript assumed.symbol assumed.title
    no-rule.declared wildcards-expanded
    composite-conventions composite-machine-or-symbol composite-nondeterministic
    jflap-final jflap-grammar.first-row jflap-grammar.terminals-left jflap-moore jflap-range
    jflap-same-name jflap-stack.absent jflap-tape.absent jflap-tape.no-move jflap-word
    """.split()  # noqa: SIM905
)
"""The keys, or whole codes, of the notes that only tell what was plainly meant. Any other note is a question."""

_LETTERS_FOR_PROSE = 8
_OFTEN_REMARKS = "|".join((*sorted(TITLE_WORDS), "done", "end", "base", "case", "fin", "listo", "caso"))
_PROSE = re.compile(
    r"(?<=\S\s)or(?=\s)|(?<=\S\S\s)[ouv](?=\s(?:\S\S|\w$))|(?<![^\s(])[a-záéíóúñ]{2,40} [a-záéíóúñ]{2,40}(?![^\s)])"
    rf"|^\s*+(?:{_OFTEN_REMARKS})(?= [^\s|+∪→=:-])|(?<=[^\s|+∪>→=] )(?:{_OFTEN_REMARKS})$"
    r"|(?<=\()(?:any|letter|digit|char|letra|digito)(?=\))"
)
_ASIDE = re.compile(r"(?<=[^\s|+∪>→=])(?:\s{2,200}+(\([\w ]{1,80}\)|[a-z]{3,40}|[0-9]{1,2})|\s(\([a-z ]{4,80}\)))$")
_LAST_LABEL = re.compile(r"^\s*+\S{3,}\s([(\[](?:[0-9]{1,2}|[a-z])[)\]])$")
_SPELLED_EMPTY = re.compile(rf"(?<![a-z])(?:eps|epsilon|lambda|{'|'.join(EMPTY_NAMES)})(?![a-z])")


class Question(NotationError):
    """An answer that is not graded until its writer says what it means. An editor can still draw and run `reading`."""

    def __init__(self, message: Message, reading: Parsed) -> None:
        super().__init__(message)
        self.reading = reading


class OwnText(str):
    """A text that the problem itself holds, such as a solution. It is graded as it stands, with no question."""


def is_question(note: Message) -> bool:
    return note.key not in REMARKS and note.code not in REMARKS


def settled(reading: Parsed, given: Collection[Parsed] = ()) -> Parsed:
    """Returns a student's reading if it raises no question, and else raises the first as a Question.

    `given` are the exercise's givens. The student did not choose their variables, so one that has no rule, or that
    never comes onto a stack, is no slip of the student's.
    """
    for note in filter(is_question, reading.notes):
        if note.code not in ("no-rule", "never-on-stack", "jflap-grammar") or not _is_given(note, given):
            raise Question(note, replace(reading, notes=tuple(other for other in reading.notes if other is not note)))
    return reading


def _is_given(note: Message, given: Collection[Parsed]) -> bool:
    variable = Variable(str(note.params.get("variable") or note.params["symbol"]))
    rules = (rule for one in given if isinstance(one.value, Grammar) for rule in one.value.rules)
    return any(variable in rule.left + rule.right for rule in rules)


def words_or_symbols(lines: Collection[Line], symbols: Collection[Symbol]) -> Iterator[Message]:
    """A question on the first stretch that may be a remark or a name of ε, though the alphabet can spell it."""
    letters = {symbol for symbol in symbols if len(symbol) == 1 and symbol.isalpha()}
    spells_prose = len(letters) >= _LETTERS_FOR_PROSE
    for line in lines:
        if spells_prose and (found := _SPELLED_EMPTY.search(line.text)) and letters.issuperset(found[0]):
            yield line.place(Message.of("ambiguous.spelled-epsilon", text=found[0]), found.start())
            return
        if " " not in line.text and not spells_prose:
            continue
        found = (spells_prose and _PROSE.search(line.text)) or _ASIDE.search(line.text[-300:])
        found = found or _LAST_LABEL.match(line.text)
        text = found[found.lastindex or 0].strip() if found else ""
        words = text.strip("()").split()
        if (
            text
            and not any(word in symbols and len(word) > 1 for word in words)
            and (spells_prose or not text[0].isalpha())
        ):
            yield line.place(Message.of("ambiguous.remark", text=excerpt(text)), line.text.rindex(text))
            return
