"""The signs of a regular expression that a textbook and a programmer read differently: `+`, `{2}` and `[01]`."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from grader.messages import Message
from grader.notation.lexicon import EMPTY_MARKS, excerpt
from grader.notation.passage import Passage
from grader.notation.regex.tokens import BRACKETS, OPERAND_ENDS, OPERAND_STARTS, OPERATORS, Kind, Meaning
from grader.notation.symbols import is_word
from grader.theory.regular import regex as rx
from grader.theory.words import Alphabet

_COUNT = re.compile(r"\{\s*+(0|[1-9][0-9]{0,8})\s*+(?:,\s*+(0|[1-9][0-9]{0,8}|)\s*+)?\}")
_SPACED_GROUP = re.compile(r"[({]\w(?: \w){1,40}[)}]")
_RAISING = (Kind.POSTFIX, Kind.POWER, Kind.PLUS)


@dataclass
class Signs:
    passage: Passage
    tokens: list[re.Match[str]]
    meanings: list[Meaning]
    """One more than the tokens: the end. It also stands before the first token, at index -1."""

    def settle_plus(self, plus: str) -> list[Message]:
        """Gives each bare `+` the meaning that the convention or else the text shows, and notes a choice."""
        pluses = self._where(Kind.PLUS)
        notes = []
        if pluses and plus == "auto":
            between = [at for at in pluses if self._kind(at + 1) in OPERAND_STARTS]
            closure = len(between) < len(pluses) or bool(self._where(Kind.UNION))
            doubts = self._like_unions(between) if closure else filter(self._is_like_a_closure, between)
            if (at := next(doubts, None)) is not None:
                raise self.passage.error(Message.of("ambiguous.plus"), self.tokens[at].start())
            plus = "closure" if closure else "union"
            note = Message.of("assumed.plus-closure") if closure else Message.of("assumed.plus-union")
            notes.append(self.passage.place(note, self.tokens[pluses[0]].start()))
        for at in pluses:
            self.meanings[at] = (Kind.UNION, None) if plus == "union" else (Kind.POSTFIX, rx.Plus)
        return notes

    def _like_unions(self, between: list[int]) -> Iterator[int]:
        """The pluses that may be unions although the text has a bar, or a `+` that can only be "one or more".

        A `+` is plainly the latter where its own brackets show that style: they end in a `+` too, or hold a bar.
        """
        bars = {self._openings[at] for at in self._where(Kind.UNION)}
        ending = {self._openings[at] for at in self._where(Kind.PLUS) if self._kind(at + 1) in (Kind.CLOSE, Kind.END)}
        for at in between:
            after_choice = self._kind(at - 1) is Kind.CLOSE and self._openings[at - 1] in bars
            styled = after_choice or self._openings[at] in bars or self._openings[at] in ending
            beside_epsilon = rx.Epsilon() in (self.meanings[at - 1][1], self.meanings[at + 1][1])
            if not styled or beside_epsilon or self._kind(at - 1) in _RAISING or self._is_after_space(at):
                yield at

    def _is_like_a_closure(self, at: int) -> bool:
        """Whether a `+` leans on what it follows: `a+ b`, or `b(ab)+a`, whose brackets a union would not need."""
        if self._is_after_space(at) or self._kind(at - 1) not in (Kind.ATOM, Kind.CLOSE):
            return False
        if self._is_after_space(at + 1):
            return "\n" not in self.passage.text[self.tokens[at].end() : self.tokens[at + 1].start()]
        if self._kind(at - 1) is not Kind.CLOSE or self.tokens[at - 1][0] != ")":
            return False
        opening = self._openings[at - 1]
        stands_alone = self._kind(opening - 1) not in OPERAND_ENDS
        if opening < 0 or (stands_alone and self._kind(at + 1) is Kind.OPEN):
            return False
        return stands_alone or opening not in self._with_pluses

    def refuse_counts(self, alphabet: Alphabet | None) -> None:
        """Refuses braces that may be a count. A programmer's `a{3}` is a power; a textbook's `1{0,1}*` has a set."""
        symbols = ("0", "1") if alphabet is None else alphabet
        braces = [at for at in self._where(Kind.OPEN) if self.tokens[at][0] == "{"]
        counts = [(at, found) for at in braces if (found := self._count(at))]
        for at, found in counts:
            shown = {"braces": excerpt(found[0]), "least": found[1]}
            if not all(is_word(number, symbols) for number in found.groups() if number is not None):
                raise self.passage.error(Message.of("bad-regex.quantifier", **shown), found.start())
            raised = Kind.POSTFIX in (self._kind(at - 1), self._kind(self._closings.get(at, at) + 1))
            if len(counts) == len(braces) and not raised:
                choice = "|".join(filter(None, found.groups()))
                raise self.passage.error(Message.of("ambiguous.count", **shown, choice=choice), found.start())

    def _count(self, at: int) -> re.Match[str] | None:
        found = self._kind(at - 1) in OPERAND_ENDS and _COUNT.match(self.passage.text, self.tokens[at].start())
        return found if found and (not found[2] or int(found[1]) <= int(found[2])) else None

    def refuse_classes(self) -> None:
        """Refuses `[01]`, which a textbook reads as the word 01 and a programmer as a choice of 0 and 1."""
        for opening, closing in self._closings.items():
            if self.tokens[opening][0] != "[" or self.tokens[closing][0] != "]" or not 2 < closing - opening < 200:
                continue
            texts = [token[0] for token in self.tokens[opening + 1 : closing]]
            letters = all(isinstance(value, rx.Letter) for _, value in self.meanings[opening + 1 : closing])
            plain = all(len(text) == 1 and text not in "()" for text in texts)
            if letters and plain and len(set(texts)) == len(texts):
                shown = {"word": excerpt("".join(texts)), "joined": "·".join(texts[:8]), "choice": "|".join(texts[:8])}
                raise self.passage.error(Message.of("ambiguous.class", **shown), self.tokens[opening].start())

    def idle_brackets(self) -> Iterator[Message]:
        """A question on each `[a]` or `{ab}` that groups nothing. In EBNF they mean `a?` and `(ab)*`."""
        has_sets = any(
            self.tokens[at][0] == "{" and self._kind(end + 1) in _RAISING for at, end in self._closings.items()
        )
        has_lists = bool(self._where(Kind.COMMA) or self._where(Kind.UNION))
        for opening, closing in sorted(self._closings.items()):
            inner = {self._kind(at) for at in range(opening + 1, min(closing, opening + 200))}
            sign = self.tokens[opening][0]
            is_a_set = sign == "{" and (has_sets or has_lists or closing - opening + 1 == len(self.tokens))
            if sign in "[{" and inner == {Kind.ATOM} and self._kind(closing + 1) not in _RAISING and not is_a_set:
                text = excerpt(self.passage.text[self.tokens[opening].start() : self.tokens[closing].end()])
                yield self.passage.place(Message.of("ambiguous.brackets", text=text), self.tokens[opening].start())

    def spaced_choices(self) -> Iterator[Message]:
        """A question on `(a b)` in a text that has no other space, where the spaces may part a choice."""
        if (found := _SPACED_GROUP.search(self.passage.text)) and found[0].count(
            " "
        ) == self.passage.text.strip().count(" "):
            symbols = found[0][1:-1].split()
            shown = {
                "text": excerpt(found[0][1:-1]),
                "word": excerpt("".join(symbols)),
                "list": excerpt("|".join(symbols)),
            }
            yield self.passage.place(Message.of("ambiguous.word-or-list", **shown), found.start())

    def empty_marks(self) -> Iterator[Message]:
        """A question on each `_` or `!` before an operand, where ε would do nothing: `!a` may mean "not a"."""
        for at, token in enumerate(self.tokens):
            if (
                token[0] in EMPTY_MARKS
                and self.meanings[at][1] == rx.Epsilon()
                and self._kind(at + 1) in OPERAND_STARTS
            ):
                yield self.passage.place(Message.of("assumed.empty-word", sign=token[0]), token.start())

    def symbols_or_operators(self) -> Iterator[Message]:
        """A question on each bare symbol of the alphabet that would also make sense there as an operator."""
        signs = [
            OPERATORS[token[0]][0] if isinstance(value, rx.Letter) and token[0] in OPERATORS else None
            for token, (_, value) in zip(self.tokens, self.meanings, strict=False)
        ]
        kinds = [*(sign or self._kind(at) for at, sign in enumerate(signs)), Kind.END]
        opened: list[tuple[int, bool]] = []
        for at, sign in enumerate(signs):
            doubt = None
            if sign in (Kind.POSTFIX, Kind.PLUS, Kind.UNION) and kinds[at - 1] in OPERAND_ENDS:
                doubt = at if sign is not Kind.UNION or kinds[at + 1] in OPERAND_STARTS else None
            elif sign is Kind.OPEN and kinds[at + 1] in OPERAND_STARTS:
                opened.append((at, False))
            elif kinds[at] is Kind.UNION and opened and self._openings[at] == self._openings[opened[-1][0]]:
                opened[-1] = opened[-1][0], True
            elif sign is Kind.CLOSE and opened and BRACKETS[self.tokens[opened[-1][0]][0]] == self.tokens[at][0]:
                opening, has_choice = opened.pop()
                doubt = opening if has_choice or kinds[at + 1] in _RAISING else None
            if doubt is not None:
                token = self.tokens[doubt]
                yield self.passage.place(Message.of("ambiguous.symbol-or-operator", sign=token[0]), token.start())

    def _kind(self, at: int) -> Kind:
        return self.meanings[at][0]

    def _where(self, kind: Kind) -> list[int]:
        return [at for at, meaning in enumerate(self.meanings) if meaning[0] is kind]

    def _is_after_space(self, at: int) -> bool:
        return at > 0 and self.tokens[at - 1].end() < self.tokens[at].start()

    @cached_property
    def _openings(self) -> list[int]:
        """For each token, the opening bracket that it lies in or closes; -1 outside all brackets."""
        found, opened = [], [-1]
        for at, (kind, _) in enumerate(self.meanings):
            found.append(opened.pop() if kind is Kind.CLOSE and len(opened) > 1 else opened[-1])
            if kind is Kind.OPEN:
                opened.append(at)
        return found

    @cached_property
    def _closings(self) -> dict[int, int]:
        return {self._openings[at]: at for at in self._where(Kind.CLOSE) if self._openings[at] >= 0}

    @cached_property
    def _with_pluses(self) -> set[int]:
        return {self._openings[at] for at in self._where(Kind.PLUS)}
