"""A place in the text, and the means to try one reading after another from it.

Written by hand: what a character means depends on the alphabet, on the variables in sight and on whether a word or a
number stands there, so no fixed set of tokens would do.
"""

import re
import unicodedata
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import TypeVar

from grader.messages import Message
from grader.notation import limits
from grader.notation.errors import NotationError
from grader.notation.lexicon import QUOTED, excerpt
from grader.notation.passage import Passage
from grader.notation.sets import phrases
from grader.notation.sets.names import INDEX, Names, plain
from grader.theory.sets import syntax as s

T = TypeVar("T")

_SPACE = re.compile(r"\s*+")
_MAX_TRIES = 60_000


class Mismatch(Exception):
    """This reading does not fit. The scanner keeps the reason."""


class Scanner:
    def __init__(self, passage: Passage, names: Names, plus: str) -> None:
        self.passage = passage
        self.text = passage.text
        self.names = names
        self.plus = plus
        self.at = 0
        self.notes: list[Message] = []
        self.glued: dict[str, tuple[str, int]] = {}
        """The variables that stand just before a digit that is a symbol, with that digit and their place."""
        self.raised_signs: set[str] = set()
        """The letters that were read as signs when raised, as the r of `w^r` is."""
        self.new_symbols: set[int] = set()
        """The places of the unquoted symbols that are not in the alphabet."""
        self._level = 0
        self._tries = 0
        self._furthest = (-1, False, Message.of("empty-answer"))

    def skip(self) -> int:
        if self.text[self.at : self.at + 1].isspace():
            self.at = _SPACE.match(self.text, self.at).end()  # type: ignore[union-attr]
        return self.at

    def sees(self, wanted: str | re.Pattern[str]) -> str:
        """Returns the text at hand if it matches, and else an empty string. It does not move on."""
        at = self.skip()
        if isinstance(wanted, str):
            return wanted if self.text.startswith(wanted, at) else ""
        return found[0] if (found := wanted.match(self.text, at)) else ""

    def take(self, wanted: str | re.Pattern[str]) -> str:
        found = self.sees(wanted)
        self.at += len(found)
        return found

    def which(self, choices: Mapping[T, re.Pattern[str]]) -> T | None:
        return next((key for key, pattern in choices.items() if self.take(pattern)), None)

    def expect(self, sign: str) -> None:
        if sign and not self.take(sign):
            at_end = self.at == len(self.text)
            raise self.mismatch(Message.of("bad-set.unclosed", sign=sign)) if at_end else self.wants(sign=sign)

    def wants(self, what: str = "", sign: str = "") -> Mismatch:
        """Returns a mismatch that names what was expected: a `sign`, or `what`, a key of the catalogue's terms."""
        found = excerpt(self.text[self.skip() :].partition("\n")[0], 20)
        if sign:
            return self.mismatch(Message.of("bad-set.sign", found=found, sign=sign), telling=False)
        message = (
            Message.of("bad-set.expected", found=found, what=what) if found else Message.of("bad-set.end", what=what)
        )
        return self.mismatch(message, telling=False)

    def mismatch(self, message: Message, *, telling: bool = True) -> Mismatch:
        """Records why a reading fails. The one that got furthest is reported; among equals, the one that tells most."""
        if (self.at, telling) >= self._furthest[:2]:
            self._furthest = (self.at, telling, message)
        return Mismatch()

    def failure(self) -> NotationError:
        return self.error(self._furthest[2], self._furthest[0])

    def error(self, message: Message, at: int) -> NotationError:
        """Returns the error for a fault that no other reading can avoid."""
        return self.passage.error(message, at)

    def ambiguous(self, start: int, first: str, second: str) -> NotationError:
        message = Message.of("ambiguous.set", text=self.since(start), first=first, second=second)
        return self.error(message, start)

    def note(self, message: Message, at: int) -> None:
        if all(note.key != message.key for note in self.notes):
            self.notes.append(self.passage.place(message, at))

    def doubt(self, message: Message, at: int) -> None:
        """Notes a second meaning. It refuses the text only if the reading in which it arose is the one that fits."""
        self.notes.append(self.passage.place(message, at))

    def doubt_between(self, start: int, first: str, second: str) -> None:
        self.doubt(Message.of("ambiguous.set", text=self.since(start), first=first, second=second), start)

    def raise_doubt(self) -> None:
        for note in self.notes:
            if note.code == "ambiguous":
                raise NotationError(note)

    def since(self, start: int) -> str:
        return excerpt(self.text[start : self.at].strip(), 120)

    def attempt(self, read: Callable[[], T]) -> T | None:
        """Returns what `read` gives. If it does not fit, returns None, with nothing read or declared."""
        self._tries += 1
        if self._tries > _MAX_TRIES:
            raise self.error(Message.of("bad-set.intricate"), self.at)
        at, scope, notes = self.at, dict(self.names.scope), len(self.notes)
        try:
            return read()
        except Mismatch:
            self.at, self.names.scope, self.notes = at, scope, self.notes[:notes]
            return None

    def ahead(self, read: Callable[[], T]) -> T | None:
        """Returns what `read` would give, and stays in place."""
        at, scope, notes = self.at, dict(self.names.scope), len(self.notes)
        found = self.attempt(read)
        self.at, self.names.scope, self.notes = at, scope, self.notes[:notes]
        return found

    @contextmanager
    def nested(self) -> Iterator[None]:
        self._level += 1
        try:
            self.limit(self._level, limits.MAX_SET_DEPTH, "levels")
            yield
        finally:
            self._level -= 1

    def limit(self, count: int, most: int, what: str) -> None:
        if count > most:
            raise self.error(Message.of("too-large", most=most, what=what), self.at)

    def shallow(self, node: s.N) -> s.N:
        self.limit(node.depth, limits.MAX_SET_DEPTH, "levels")
        self.limit(node.size, limits.MAX_SET_PARTS, "set-parts")
        return node

    def within(self, end: int, read: Callable[[], T]) -> T:
        """Reads all up to `end`, and nothing beyond, with raised and lowered characters as plain ones."""
        text = self.text
        forms = (unicodedata.normalize("NFKC", character) for character in text[self.at : end])
        self.text = text[: self.at] + "".join(form[0] for form in forms)
        try:
            found = read()
        finally:
            self.text = text
        if self.skip() < end:
            raise self.wants("set-end")
        self.at = end
        return found

    def name(self, *, before_symbols: bool) -> str | None:
        """A letter with its index and primes. Where symbols may follow, a digit that is one is no index."""
        start = self.skip()
        if not self.take(phrases.LETTER):
            return None
        names = self.names
        if index := INDEX.match(self.text, self.at):
            whole = plain(self.text[start : index.end()])
            digit = (index[4] or (index[2] if "_" in names.symbols else None)) if before_symbols else None
            unsure = names.alphabet is None and whole not in names.declared and whole not in names.sets
            if digit and (digit in names.symbols or unsure) and whole not in names.sets:
                self.glued.setdefault(self.text[start], (digit, start))
            else:
                self.at = index.end()
        while self.text.startswith("'", self.at) and not self._is_quoted_symbol() and self.at < start + 12:
            self.at += 1
        return plain(self.text[start : self.at])

    def _is_quoted_symbol(self) -> bool:
        found = QUOTED.match(self.text, self.at)
        return bool(found and (found[0][1:-1] in self.names.symbols or found[0][1:-1] in "#$"))

    def declare(self, variable: s.Variable, at: int) -> None:
        known = self.names.scope.get(variable.name)
        if known is not None and known != variable:
            self.at = at
            raise self.mismatch(Message.of("bad-set.two-kinds", name=variable.name))
        self.names.scope[variable.name] = variable
        self.names.first_seen.setdefault(variable.name, at)
