"""Reads a context-free or an unrestricted grammar."""

from collections.abc import Sequence
from itertools import islice

from grader.messages import Message
from grader.notation import limits
from grader.notation.errors import NotationError
from grader.notation.grammar import mistakes
from grader.notation.grammar.heads import find_heads
from grader.notation.grammar.layout import Layout, lay_out
from grader.notation.grammar.names import key_of, name_of
from grader.notation.grammar.rules import Production, Side, productions
from grader.notation.grammar.scanner import Kind, Scanner, Token, is_terminal
from grader.notation.lexicon import EMPTY_MARKS, excerpt
from grader.notation.parsed import Context, ModelName, Parsed
from grader.notation.questions import words_or_symbols
from grader.notation.symbols import exponent, is_word
from grader.notation.words import split_word
from grader.theory.grammar import Form, Grammar, Rule, Variable
from grader.theory.words import Symbol


def read_grammar(text: str, context: Context, models: Sequence[ModelName] = ("cfg", "grammar")) -> Parsed:
    """Reads a grammar as one of `models`. A context-free grammar is a `cfg` where that is allowed."""
    layout = lay_out(text, context.alphabet)
    closed = context.alphabet is not None
    symbols = context.alphabet or _symbols_without_alphabet(layout, context)
    scanner, head_notes = find_heads(layout, symbols, closed, models)
    notes = [*layout.notes, *head_notes]
    tokens = list(scanner.tokens(layout.passage.text))
    found = productions(layout.passage, tokens, closed, notes)
    if not found:
        raise NotationError(Message.of("bad-grammar.no-rules"))
    grammar = _Builder(layout, scanner, tokens, notes).grammar(found, "grammar" in models)
    return Parsed("cfg" if "cfg" in models and grammar.is_context_free else "grammar", grammar, tuple(notes))


def _symbols_without_alphabet(layout: Layout, context: Context) -> tuple[Symbol, ...]:
    limits.check(len(layout.terminals), 1000, "letters")
    declared = [symbol for symbol in layout.terminals if len(symbol) <= limits.MAX_NAME]
    return tuple(dict.fromkeys((*declared, *(symbol for symbol in context.symbols if len(symbol) > 1))))


def _is_group(token: Token) -> bool:
    """Whether the token is a closing bracket, or a word in quotes."""
    return token.kind is Kind.OTHER and (token.value == ")" or len(token.value) > 1)


class _Builder:
    """Turns tokens into symbols and variables, and counts them."""

    def __init__(self, layout: Layout, scanner: Scanner, tokens: list[Token], notes: list[Message]) -> None:
        self.layout = layout
        self.passage = layout.passage
        self.scanner = scanner
        self.notes = notes
        self.digits = scanner.symbols if scanner.closed else {t.value for t in tokens if t.value.isdigit()}
        self.heads: dict[str, None] = {}
        self.first_uses: dict[str, Token] = {}
        self.size = 0

    def grammar(self, found: list[Production], unrestricted: bool) -> Grammar:
        self.heads = {t.value: None for rule in found for t in rule.left.tokens if t.kind is Kind.VARIABLE}
        lefts, rules = [], []
        for production in found:
            lefts.append(left := self._left(production.left, unrestricted))
            for side in production.rights:
                if (right := self._right(side, production)) is not None:
                    rules.append(Rule(left, right))
                    self._count(len(left), side.mark)
                    limits.check(len(rules), limits.MAX_RULES, "rules")
        grammar = Grammar(self._start(lefts, found[0].left), tuple(dict.fromkeys(rules)))
        unruled = [token for name, token in self.first_uses.items() if name not in self.heads]
        self.notes += mistakes.without_rules(
            self.passage, unruled, self.scanner.symbols, self.heads, self.layout.variables
        )
        if self.scanner.closed:
            self.notes += islice(mistakes.operators_or_terminals(self.passage, found), 1)
            self.notes += islice(mistakes.stops_or_terminals(self.passage, found), 1)
            self.notes += islice(mistakes.glued_numbers(self.passage, found, self.scanner.symbols), 1)
            self.notes += words_or_symbols(self.passage.lines, self.scanner.symbols)
        if not grammar.rules:
            self.notes = [note for note in self.notes if note.key != "assumed.empty-set"]
        if not self.layout.start and (other := mistakes.overlooked_start(grammar)):
            note = Message.of("ambiguous.start", variable=excerpt(grammar.start.name), other=excerpt(other.name))
            self.notes.append(self.passage.place(note, found[0].left.tokens[0].start))
        return grammar

    def _start(self, lefts: list[Form], first: Side) -> Variable:
        alone = {key_of(left[0].name): left[0] for left in lefts if len(left) == 1 and isinstance(left[0], Variable)}
        if self.layout.start:
            spelling, line, column = self.layout.start
            if start := alone.get(key_of(name_of(spelling))):
                return start
            message = Message.of("bad-grammar.start-has-no-rule", variable=excerpt(spelling))
            raise NotationError(message.at(line, column))
        if len(lefts[0]) > 1:
            raise self.passage.error(Message.of("bad-grammar.first-rule"), first.tokens[0].start)
        return next(iter(alone.values()))

    def _left(self, side: Side, unrestricted: bool) -> Form:
        begin = side.tokens[0].start
        shown = excerpt(self.passage.text[begin : side.tokens[-1].end])
        if not any(token.kind is Kind.VARIABLE for token in side.tokens):
            if len(side.tokens) == 1 and side.tokens[0].kind is Kind.TERMINAL:
                raise self.passage.error(Message.of("bad-grammar.terminal-head", symbol=shown), begin)
            raise self.passage.error(Message.of("bad-grammar.no-variable", left=shown), begin)
        left = self._form(side.tokens) or ()
        if not any(isinstance(item, Variable) for item in left):
            raise self.passage.error(Message.of("bad-grammar.no-variable", left=shown), begin)
        if len(left) > 1 and not unrestricted:
            raise self.passage.error(Message.of("not-context-free.typed", left=shown), begin)
        return left

    def _right(self, side: Side, production: Production) -> Form | None:
        """The symbols of an alternative, or None for ∅, which derives nothing."""
        if not side.tokens:
            alone = len(production.rights) == 1
            message = Message.of("bad-grammar.empty-right") if alone else Message.of("bad-grammar.empty-alternative")
            raise self.passage.error(message, side.mark.start)
        if len(side.tokens) == 1 and side.tokens[0].kind is Kind.OTHER and side.tokens[0].value in EMPTY_MARKS:
            return ()
        right = self._form(side.tokens)
        if right is None and all(note.key != "assumed.empty-set" for note in self.notes):
            self.notes.append(self.passage.place(Message.of("assumed.empty-set"), side.tokens[0].start))
        elif right:
            self._count(len(right), side.mark)
        return right

    def _form(self, tokens: list[Token]) -> Form | None:
        items: list[Variable | Symbol] = []
        for previous, token in zip((None, *tokens), tokens, strict=False):
            if token.kind is Kind.VARIABLE:
                items.append(Variable(token.value))
                self.first_uses.setdefault(token.value, token)
            elif is_terminal(token, self.scanner.closed):
                items.append(token.value)
            elif token.kind is Kind.POWER:
                times = self._exponent(previous, token)
                limits.check(len(items) + times - 1, limits.MAX_GRAMMAR_SYMBOLS, "letters")
                items += [items.pop()] * times
            elif token.kind is Kind.BAR:
                raise self.passage.error(Message.of("bad-grammar.bar-on-left"), token.start)
            elif token.kind is Kind.OTHER and is_word(token.value, self.scanner.symbols):
                items += split_word(token.value, self.scanner.symbols)
            elif token.kind is Kind.OTHER:
                raise mistakes.unknown(self.passage, token, self.scanner.symbols, self.heads)
        return None if any(token.kind is Kind.EMPTY_SET for token in tokens) else tuple(items)

    def _exponent(self, base: Token | None, power: Token) -> int:
        if base and base.kind is Kind.POWER:
            times: int | Message = Message.of("ambiguous.tower", powers=excerpt(base.value + power.value))
        elif not base or base.kind in (Kind.EMPTY_WORD, Kind.EMPTY_SET) or _is_group(base):
            times = Message.of("bad-grammar.exponent", sign="^")
        else:
            times = exponent(power.value, self.digits)
        if isinstance(times, Message):
            raise self.passage.error(times, power.start)
        return times

    def _count(self, items: int, place: Token) -> None:
        self.size += items
        if self.size > limits.MAX_GRAMMAR_SYMBOLS:
            message = Message.of("too-large", most=limits.MAX_GRAMMAR_SYMBOLS, what="letters")
            raise self.passage.error(message, place.start)
