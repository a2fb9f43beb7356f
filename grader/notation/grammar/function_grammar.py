"""Grammars that compute: `input: [w]`, `output: w`, then rules with any word on either side."""

import re
from collections.abc import Collection, Iterator

from grader.messages import Message
from grader.notation import limits
from grader.notation.errors import NotationError
from grader.notation.lexicon import ARROW, excerpt, fold, lines
from grader.notation.machines.draft import Draft, Header
from grader.notation.machines.headers import OPENING, single
from grader.notation.machines.labels import Words, declared, note_doubtful_words, note_idle_ends
from grader.notation.machines.spans import Span, span_of
from grader.notation.machines.spelling import WordSpeller, quoted, show_symbol
from grader.notation.numbering import unnumbered
from grader.notation.parsed import Context, Parsed
from grader.theory.turing.function_grammar import Frame, FunctionGrammar, Rewrite
from grader.theory.words import Symbol

USUAL_INPUT, USUAL_OUTPUT = Frame(("S",), ("S",)), Frame((), ())
NAMED = re.compile(r"<[A-Za-z][A-Za-z0-9]{0,60}>|⟨[A-Za-z][A-Za-z0-9]{0,60}⟩")

_HEADERS = {
    "input": "input",
    "entrada": "input",
    "output": "output",
    "salida": "output",
    "outputs": "outputs",
    "salidas": "outputs",
    "terminals": "outputs",
    "terminales": "outputs",
}
_HOLE = re.compile(rf"{NAMED.pattern}|(f\(w\)|w)")
_BARE_IN_A_RULE = re.compile(rf"[\[\]]|[A-Z]'{{1,3}}|{NAMED.pattern}")
_BAR = re.compile(r"\|")


def is_terminal(symbol: Symbol, framing: Collection[Symbol], context: Context) -> bool:
    """Whether an undeclared symbol is a terminal: one of the problem's, or a small letter or digit in no frame."""
    if symbol in (*context.known_symbols, "_"):
        return True
    return len(symbol) == 1 and (symbol.islower() or symbol.isdigit()) and symbol not in framing


def read_function_grammar(text: str, context: Context) -> Parsed:
    known = context.known_symbols
    draft, rows = Draft(), []
    for line in unnumbered(lines(text, known), known, ARROW.search, numbers=not any(map(str.isdigit, known))):
        limits.check(len(line.text), limits.MAX_MACHINE_LINE, "line-characters", line.number)
        span = span_of(line).cut()
        opening = OPENING.match(span.mask)
        if opening and (kind := _HEADERS.get(fold(opening[1]))) and not ARROW.search(span.mask):
            draft.headers.append(Header(kind, span.cut(*opening.span(1)), span.cut(opening.end())))
        else:
            rows.append(span)
    outputs = declared(draft, "outputs")
    words = Words((*known, *outputs, "_", *NAMED.findall(text)))
    first, last = _frame(draft, "input", words) or USUAL_INPUT, _frame(draft, "output", words) or USUAL_OUTPUT
    rules = tuple(dict.fromkeys(_rules(rows, words, bars="|" not in known)))
    if not rules:
        raise NotationError(Message.of("bad-rewrite.none").at(1, 1))
    if not draft.stated("input"):
        draft.note(Message.of("assumed-frame"))
    framing = {symbol for part in (*first, *last) for symbol in part}
    mentioned = framing.union(*(rule.left + rule.right for rule in rules))
    limits.check(len(mentioned), limits.MAX_SYMBOLS, "symbols")
    variables = frozenset(s for s in mentioned if s not in outputs and not is_terminal(s, framing, context))
    consumed = {*last.before, *last.after, *(symbol for rule in rules for symbol in rule.left)}
    written = [side for row in rows for side in row.split(ARROW)[1].split(_BAR)]
    note_doubtful_words(draft, written, words, consumed)
    if "_" not in (*known, *outputs, *consumed) and (blank := next((s for s in written if s.text == "_"), None)):
        draft.note(blank.place(Message.of("ambiguous.empty-word", text="_")))
    ruled = {symbol for rule in rules for symbol in rule.left + rule.right}
    note_idle_ends(draft, draft.stated("input"), words, {*ruled, *last.before, *last.after, "w"})
    note_idle_ends(draft, draft.stated("output"), words, {*ruled, *first.before, *first.after, "w"})
    _note_unfinished(draft, rows, words, variables - consumed)
    return Parsed("function-grammar", FunctionGrammar(rules, variables, first, last), tuple(draft.notes))


def _note_unfinished(draft: Draft, rows: list[Span], words: Words, stuck: Collection[Symbol]) -> None:
    """Asks about each variable that is written but never rewritten, and so keeps a derivation from ending."""
    for side in (*draft.stated("input"), *(row.split(ARROW)[1] for row in rows)) if stuck else ():
        for symbol in words.word(side):
            if symbol in stuck and symbol != "|":
                draft.note(side.place(Message.of("no-rule.plain", variable=excerpt(symbol))))


def _frame(draft: Draft, kind: str, words: Words) -> Frame | None:
    stated = single(draft, kind)
    if stated is None:
        return None
    holes = [found for found in _HOLE.finditer(stated.mask) if found[1]]
    if len(holes) != 1:
        raise stated.error(Message.of("bad-rewrite.frame", text=stated.shown))
    before, after = stated.cut(0, holes[0].start()), stated.cut(holes[0].end())
    return Frame(words.word(before), words.word(after))


def _rules(rows: list[Span], words: Words, *, bars: bool) -> Iterator[Rewrite]:
    count, size = 0, 0
    for row in rows:
        sides = row.split(ARROW)
        if len(sides) != 2:
            raise row.error(Message.of("bad-rewrite.arrows" if sides[1:] else "bad-rewrite.no-arrow", text=row.shown))
        if not (left := words.word(sides[0])):
            raise row.error(Message.of("bad-rewrite.empty-left"))
        for side in sides[1].split(_BAR) if bars else sides[1:]:
            if not side.text:
                raise side.error(Message.of("bad-rewrite.empty-right"))
            right = words.word(side)
            limits.check(count := count + 1, limits.MAX_RULES, "rules", row.line)
            limits.check(size := size + len(left) + len(right), limits.MAX_GRAMMAR_SYMBOLS, "letters", row.line)
            yield Rewrite(left, right)


def write_function_grammar(grammar: FunctionGrammar, context: Context) -> str:
    return "\n".join(_canonical_lines(grammar, context))


def _canonical_lines(grammar: FunctionGrammar, context: Context) -> Iterator[str]:
    known = context.known_symbols
    framing = [symbol for part in (*grammar.input, *grammar.output) for symbol in part]
    mentioned = dict.fromkeys((*framing, *(symbol for left, right in grammar.rules for symbol in left + right)))
    empty = WordSpeller(known, may_space=True, also=mentioned).empty
    primes_are_free = not any("'" in symbol or symbol.isupper() for symbol in known)

    def spelled(symbol: Symbol) -> str:
        if _BARE_IN_A_RULE.fullmatch(symbol) and (primes_are_free or "'" not in symbol):
            return symbol
        return quoted(symbol) if len(symbol) > 1 or symbol in "w$#+" else show_symbol(symbol)

    def framed(frame: Frame) -> str:
        return " ".join((*map(spelled, frame.before), "w", *map(spelled, frame.after)))

    yield f"input: {framed(grammar.input)}"
    yield f"output: {framed(grammar.output)}"
    if more := [s for s in mentioned if s not in grammar.variables and not is_terminal(s, framing, context)]:
        yield f"outputs: {', '.join(map(quoted, more))}"
    for left, right in grammar.rules:
        yield f"{' '.join(map(spelled, left))} -> {' '.join(map(spelled, right)) or empty}"
