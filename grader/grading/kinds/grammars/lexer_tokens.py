"""List the tokens that a lexer gives: it takes the longest match, and of equal ones the first pattern's."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated, NamedTuple

import pydantic

from grader.grading.kinds.base import cells, given
from grader.grading.kinds.base.cells import Cell
from grader.grading.kinds.base.given import Given, Setting, refusal
from grader.grading.kinds.base.kind import Kind
from grader.grading.kinds.base.languages import GivenLanguage
from grader.grading.kinds.base.pieces import Piece
from grader.grading.kinds.base.steps import Steps
from grader.grading.schema import SpecTable
from grader.messages import Message
from grader.models.read import read
from grader.notation.errors import NotationError
from grader.notation.lexicon import excerpt
from grader.notation.parsed import Context
from grader.theory.budget import Budget
from grader.theory.words import Word

_NAME = r"[^\W\d]\w{0,29}"
_LAYOUTS = (
    re.compile(rf"[<⟨(]\s*({_NAME})\s*,(.+)[>⟩)]"),
    re.compile(rf"({_NAME})\((.+)\)"),
    re.compile(rf"({_NAME})(?::\s|,\s|\s)(.+)"),
)


class Pattern(SpecTable):
    name: Annotated[pydantic.StrictStr, pydantic.Field(pattern=f"^{_NAME}$")]
    pattern: given.WordText
    skip: pydantic.StrictBool = False


class LexerToken(NamedTuple):
    name: str
    lexeme: Word
    number: int = 0
    """How many tokens come before it."""


def _languages(patterns: Sequence[Pattern], context: Context) -> dict[Pattern, GivenLanguage]:
    names = [pattern.name for pattern in patterns]
    if twice := [name for name in names if names.count(name) > 1]:
        raise NotationError(Message.of("said-twice", name=twice[0]))
    languages = {}
    for number, pattern in enumerate(patterns, 1):
        try:
            languages[pattern] = GivenLanguage(read(pattern.pattern, ["regex"], context), context.alphabet or ())
        except NotationError as error:
            raise NotationError(error.message.at(number, error.message.column)) from None
    return languages


@dataclass(frozen=True)
class _GivenLexer:
    setting: Setting
    patterns: dict[Pattern, GivenLanguage]
    word: Word

    def scan(self) -> list[tuple[int, LexerToken]]:
        """The position and the token of each match that is not skipped."""
        found: list[tuple[int, LexerToken]] = []
        begin = 0
        while begin < len(self.word):
            lexemes = (self.word[begin:end] for end in range(len(self.word), begin, -1))
            matches = ((p, x) for x in lexemes for p, its in self.patterns.items() if its.has(x, self.setting.budget))
            if (match := next(matches, None)) is None:
                raise refusal("word", Message.of("problem-given.no-token", rest=self.setting.show(self.word[begin:])))
            if not match[0].skip:
                found.append((begin, LexerToken(match[0].name, match[1], len(found))))
            begin += len(match[1])
        return found

    def fault(self, said: LexerToken, begin: int, expected: LexerToken, budget: Budget) -> Message:
        pattern = next(pattern for pattern in self.patterns if pattern.name == said.name)
        shown = {"name": said.name, "lexeme": self.setting.show(said.lexeme)}
        if pattern.skip:
            return Message.of("wrong-token.skipped", **shown)
        if not said.lexeme or said.lexeme != self.word[begin : begin + len(said.lexeme)]:
            return Message.of("wrong-token.elsewhere", rest=self.setting.show(self.word[begin:]), **shown)
        if not self.patterns[pattern].has(said.lexeme, budget):
            return Message.of("wrong-token.no-match", **shown)
        return Message.of("wrong-token.tie" if said.lexeme == expected.lexeme else "wrong-token.shorter", **shown)

    def cell(self) -> Cell[LexerToken]:
        name, lexeme = cells.choice(p.name for p in self.patterns), cells.word(self.setting.alphabet, powers=False)

        def read_token(text: str) -> LexerToken:
            found, whole = next(filter(None, (layout.fullmatch(text) for layout in _LAYOUTS)), None), Piece(text, 1, 1)
            if found is None or not found[2].strip():
                raise NotationError(Message.of("bad-cell.token", text=excerpt(text)))
            written = whole.part(*found.span(2))
            token = LexerToken(name.at(whole.part(*found.span(1))), lexeme.at(written))
            if len(written.text.split()) > max(1, len(lexeme.show(token.lexeme).split())):
                raise written.error(Message.of("ambiguous.words", text=excerpt(written.text)))
            return token

        return Cell("token", read_token, lambda t: f"{t.name} {lexeme.show(t.lexeme)}", symbols=self.setting.alphabet)


def _pose(setting: Setting, tokens: dict[Pattern, GivenLanguage], word: Word) -> Steps[LexerToken]:
    lexer = _GivenLexer(setting, tokens, word)
    if not (scanned := lexer.scan()):
        raise refusal("word", Message.of("problem-given.no-tokens"))

    def fault(said: LexerToken, budget: Budget) -> Message | None:
        if said.number == len(scanned):
            return Message.of("wrong-token.past-end")
        begin, expected = scanned[said.number]
        return None if said == expected else lexer.fault(said, begin, expected, budget)

    return Steps(
        Message.of("prompt.lexer-tokens"),
        lexer.cell(),
        [token for _, token in scanned],
        lambda _, said, budget: fault(said, budget),
        lambda said, _: Message.of("wrong-token.goes-on") if len(said) < len(scanned) else None,
        lambda token: (token.number + 1) / (len(scanned) + 1),
        sign="",
        parted_by="\n",
        placed=lambda said: [token._replace(number=number) for number, token in enumerate(said)],
        opens=fault,
    )


_TOKENS = Given(
    "patterns",
    Annotated[tuple[Pattern, ...], pydantic.Field(min_length=1, max_length=20)],
    _languages,
    lambda patterns, _: [pattern.model_dump() for pattern in patterns],
)

KIND = Kind({"tokens": _TOKENS, "word": given.word()}, _pose)
