"""Groups the tokens of a grammar into rules, each a left side and its alternatives."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import groupby, pairwise

from grader.messages import Message
from grader.notation.grammar.scanner import Kind, Token
from grader.notation.lexicon import excerpt
from grader.notation.passage import Passage


@dataclass
class Side:
    mark: Token
    """The arrow or the bar that comes before it; for a left side, the arrow after it."""
    tokens: list[Token] = field(default_factory=list)


@dataclass
class Production:
    left: Side
    rights: list[Side]


def productions(passage: Passage, tokens: list[Token], closed: bool, notes: list[Message]) -> list[Production]:
    """Groups tokens into rules. A line continues the rule above if it begins with a bar or an arrow, or follows one."""
    rows = [list(row) for is_end, row in groupby(tokens, lambda token: token.kind is Kind.NEWLINE) if not is_end]
    rows = _with_bars(passage, rows, notes)
    stops = ",;." if closed else _stops(passage, rows, notes)
    found: list[Production] = []
    for row in (part for line in rows for part in _parts(passage, line, stops)):
        arrow = next((at for at, token in enumerate(row) if token.kind is Kind.ARROW), None)
        if arrow:
            found.append(Production(Side(row[arrow], row[:arrow]), []))
            row = row[arrow:]
        elif not found and arrow == 0:
            raise passage.error(Message.of("bad-grammar.no-left"), row[0].start)
        elif not found or (arrow is None and row[0].kind is not Kind.BAR and found[-1].rights[-1].tokens):
            raise _no_arrow(passage, row)
        for token in row:
            if token.kind in (Kind.ARROW, Kind.BAR):
                found[-1].rights.append(Side(token))
            else:
                found[-1].rights[-1].tokens.append(token)
    return found


def _with_bars(passage: Passage, rows: list[list[Token]], notes: list[Message]) -> list[list[Token]]:
    """Marks the bars that part alternatives though `|` is a symbol: at a line's start, or if the symbol is quoted."""
    bars = [token for row in rows for token in row if token.kind is Kind.TERMINAL and token.value == "|"]
    bare = {token for token in bars if token.end - token.start == 1}
    parting = bare if len(bare) < len(bars) else {row[0] for row in rows if row[0] in bare and not _arrows(row)}
    if rest := bare - parting:
        notes.append(passage.place(Message.of("assumed.bar-symbol"), min(token.start for token in rest)))
    if not parting:
        return rows
    return [[token._replace(kind=Kind.BAR) if token in parting else token for token in row] for row in rows]


def _arrows(row: list[Token]) -> list[int]:
    return [at for at, token in enumerate(row) if token.kind is Kind.ARROW]


def _stops(passage: Passage, rows: list[list[Token]], notes: list[Message]) -> str:
    """With no alphabet, the signs that end rules are those that are never met inside one."""
    inside: set[str] = set()
    ends: dict[str, Token] = {}
    for row in rows:
        for part in _parts(passage, row, ",;", keep=True):
            inside.update(token.value for token in part[:-1] if token.kind is Kind.OTHER)
            if len(part) > 1 and part[-2].kind in (Kind.ARROW, Kind.BAR):
                inside.add(part[-1].value)
        ends.setdefault(row[-1].value, row[-1])
    stops = "".join(sign for sign in ",;." if sign not in inside)
    for sign in stops:
        if sign in ends and ends[sign].kind is Kind.OTHER:
            notes.append(passage.place(Message.of("assumed.end-of-rule", sign=sign), ends[sign].start))
    return stops


def _parts(passage: Passage, row: list[Token], stops: str, *, keep: bool = False) -> Iterator[list[Token]]:
    """The rules of one line, with or without the sign that ends each."""

    def is_stop(token: Token, signs: str) -> bool:
        return (
            token.kind is Kind.OTHER and token.value in signs and token.end - token.start == 1 and token.value in stops
        )

    begin, arrows = 0, _arrows(row)
    for before, arrow in pairwise(arrows):
        stop = next((at for at in range(arrow - 2, before, -1) if is_stop(row[at], ",;")), None)
        if stop is None:
            raise passage.error(Message.of("bad-grammar.two-arrows"), row[arrow].start)
        yield row[begin : stop + keep]
        begin = stop + 1
    if last := row[begin : len(row) - (not keep and is_stop(row[-1], ",;."))]:
        yield last


def _no_arrow(passage: Passage, row: list[Token]) -> Exception:
    text = passage.text[row[0].start : row[-1].end]
    sign = next((token for token in row[1:6] if token.value in ("=", ":", "-", ">", "?")), None)
    if sign and sign.value == "?":
        return passage.error(Message.of("bad-grammar.lost-arrow"), sign.start)
    if sign:
        return passage.error(Message.of("bad-grammar.other-arrow", sign=sign.value), sign.start)
    return passage.error(Message.of("bad-grammar.no-arrow", text=excerpt(text)), row[0].start)
