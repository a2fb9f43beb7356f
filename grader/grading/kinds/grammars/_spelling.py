"""The symbols of a given grammar as answers write them, and the cells that hold them."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace

from grader.grading.kinds.base import cells, given
from grader.grading.kinds.base.cells import Cell, CellOption
from grader.grading.kinds.base.given import Setting, refusal
from grader.messages import Message
from grader.notation.errors import NotationError
from grader.notation.grammar.scanner import Kind, Scanner, Token
from grader.notation.grammar.writer import style_of
from grader.notation.lexicon import excerpt, unquote
from grader.notation.parsed import Parsed
from grader.notation.words import split_word
from grader.theory.grammar import Form, Grammar, Rule, Variable

GRAMMAR = given.described("cfg")
MAX_RULES = 100
LONGEST_FORM = 100


def grammar_in(reading: Parsed) -> Grammar:
    grammar = reading.value
    assert isinstance(grammar, Grammar)
    if len(grammar.rules) > MAX_RULES or any(len(rule.right) > LONGEST_FORM // 4 for rule in grammar.rules):
        raise refusal("grammar", Message.of("problem-given.too-large"))
    return grammar


class Spelling:
    """Reads and shows the symbols of one grammar.

    Unlike in other cells, case always matters: `a` is never taken for `A`.
    """

    def __init__(self, setting: Setting, reading: Parsed) -> None:
        self.grammar = grammar = grammar_in(reading)
        self.alphabet = alphabet = setting.alphabet
        self._style = style_of(replace(grammar, rules=(*grammar.rules, Rule((grammar.start,), alphabet))), alphabet)
        self.names = tuple(map(self.show, grammar.variables))
        bare = (variable.name for variable in grammar.variables if variable.name.isidentifier())
        self._scanner = Scanner(alphabet, True, [*self.names, *bare])
        self.symbols = (*self.names, *alphabet)

    def show(self, *form: Variable | str) -> str:
        return self._style.form(form)

    def rule(self, rule: Rule) -> str:
        return f"{self.show(*rule.left)} → {self.show(*rule.right)}"

    def tokens(self, text: str) -> Iterator[Token]:
        return self._scanner.tokens(text)

    def item(self, token: Token) -> Form:
        """The symbol that a token is; none for ε."""
        if token.kind is Kind.EMPTY_WORD:
            return ()
        if token.kind is Kind.TERMINAL:
            return (token.value,)
        if token.kind is Kind.VARIABLE and Variable(token.value) in self.grammar.variables:
            return (Variable(token.value),)
        unknown = Message.of("unknown-name.listed", name=excerpt(token.value), known=self.symbols[:40])
        raise NotationError(unknown.at(None, token.start + 1))

    def read(self, text: str) -> Form:
        form = tuple(item for token in self.tokens(text) for item in self.item(token))
        if len(form) > LONGEST_FORM:
            raise NotationError(Message.of("bad-cell.long-word", most=LONGEST_FORM))
        return form

    def named(self, variables: Iterable[Variable]) -> frozenset[str]:
        return frozenset(map(self.show, variables))

    def form_cell(self) -> Cell[Form]:
        return Cell("form", self.read, lambda form: self.show(*form), symbols=self.symbols, runs_on=True)

    def variable_cell(self) -> Cell[str]:
        def read(text: str) -> str:
            if len(names := self._variables(text)) > 1:
                raise self._no_variable(text)
            return names[0]

        return replace(cells.choice(self.names), read=read)

    def variable_set(self) -> Cell[frozenset[str]]:
        return cells.set_of(self.variable_cell(), self.names.index, self._variables)

    def terminal_set(self, marks: Mapping[str, str]) -> Cell[frozenset[str]]:
        """A cell for a set of terminals. `marks` are the other members that it may have, by each of their spellings."""
        members = tuple(dict.fromkeys((*self.alphabet, *marks.values())))
        meanings = {**marks, **{symbol: symbol for symbol in self.alphabet}}

        def split(text: str) -> list[str]:
            return [read(part) for part in split_word(text, tuple(meanings)) or [text]]

        def read(text: str) -> str:
            if (member := meanings.get(text) or meanings.get(unquote(text) or "")) is None:
                raise NotationError(Message.of("unknown-name.listed", name=excerpt(text), known=members[:40]))
            return member

        member = Cell("choice", read, cells.protected, tuple(map(CellOption, members)), members)
        return cells.set_of(member, members.index, split)

    def _variables(self, text: str) -> list[str]:
        form = self.read(unquote(text) or text)
        if not form or not all(isinstance(item, Variable) for item in form):
            raise self._no_variable(text)
        return list(map(self.show, form))

    def _no_variable(self, text: str) -> NotationError:
        return NotationError(Message.of("bad-cell.variable", text=excerpt(text), known=self.names[:40]))
