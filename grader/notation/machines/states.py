"""The states of a machine: their names, their order, which start and accept, and which look like slips."""

import re
from collections.abc import Collection, Iterable, Sequence
from functools import cached_property

from grader.messages import Message
from grader.notation import limits
from grader.notation.lexicon import FROM_SUBSCRIPT, excerpt, fold, plain_name
from grader.notation.machines.draft import Draft
from grader.notation.machines.sides import is_nothing
from grader.notation.machines.spans import GROUP, Span
from grader.theory.machine import AnyTransition

NO_STATES = ("none", "ninguno", "ninguna")

_SUBSCRIPTED = re.compile(r"(?<!\w)(?:[^\W\d_]_[^\W_]++|[^\W\d_]++_(?:\d++|\{\w++\}))(?!\w)")
"""`q_0`, `q_f`, `even_{1}`; but `q1_1` is not `q11`, nor `no_b` `nob`."""
_NOT_IN_A_NAME = re.compile(r"""[\s,;(){}\[\]⟨⟩/|=:*∗"→←↔◁▷\\…]|->|^'|\.$|^-*$""")
_WHOLE_NUMBER = re.compile(r"([0-9]++)\.0++")
"""State 3, from a program that saves a column with empty cells as decimals."""
_NUMBERED = re.compile(r"(\D*+)([0-9]{1,9})")
_IN_A_RESULT = re.compile(r"[^\s,;(){}/|']+'*")
_SHORT_NAME = re.compile(r"[A-Za-z]?(?:[0-9]*|f)")
_SINK = re.compile(
    r"dead|trap|sink|rej|err|fail|bad|stuck|halt|stop|junk|garbage|muert|trampa|sumidero|pozo|rech|basura|^q?_?no$|∅",
    re.IGNORECASE,
)
_LETTER_NAME = re.compile(r"[qQ]?[A-Za-z]")
_DIGITS = re.compile(r"[0-9]+")
_ELLIPSES = ("...", "…", "..")
_LOOK_ALIKES = str.maketrans("ol", "01")


def natural_order(start: str, ends: Iterable[str], others: Iterable[str]) -> tuple[str, ...]:
    """The order of states that nothing lists: the start, those of the rules as they come, then the rest."""
    return tuple(dict.fromkeys((start, *ends, *others)))


def members(name: str) -> list[str]:
    """The members of a name such as `{q0,q1}`. Any other name has none."""
    return [member for member in name[1:-1].split(",") if member] if name[:1] + name[-1:] == "{}" else []


def spelled(text: str) -> str:
    """The one spelling of a name that has no quotes."""
    if "_" in text:
        text = _SUBSCRIPTED.sub(lambda found: plain_name(found[0]), text)
    return text if text.isascii() else text.translate(FROM_SUBSCRIPT)


def _pattern(name: str) -> str:
    """What names that differ only in their numbers have in common."""
    return _DIGITS.sub("0", name)


class States:
    """A state is *defined* if it has rules or an output, heads a row, is declared or is the start.

    That tells the state `{q0,q1}` from the set of q0 and q1, and the state `∅` from no state at all.
    """

    def __init__(self, draft: Draft) -> None:
        self._draft = draft
        self._names: dict[str, str] = {}
        self._sets: dict[frozenset[str], str] = {}
        self.places: dict[str, Span] = {}
        self.defined: set[str] = set()
        self._after_a_space: set[str] = set()
        rows = [self._row(row) for row in draft.rows]
        self.defined.update(rows, [self.name(rule.source) for rule in draft.rules])
        self.defined.update([self.name(output.state) for output in draft.outputs])
        declared = [name for value in draft.stated("states") for name in self._declared(value)]
        self.defined.update(declared)
        self._declared_names = frozenset(declared)
        self._listed = (*declared, *rows)
        self.start = self._start()
        self._start_has_rules = self.start in {*rows, *(self.name(rule.source) for rule in draft.rules)}
        self.defined.add(self.start)

    def name(self, span: Span) -> str:
        name = self._names.get(span.text)
        if name is None:
            name = self._remember(span, self._checked(span))
        return name

    def _remember(self, span: Span, name: str) -> str:
        self._names[span.text] = name
        self.places.setdefault(name, span)
        limits.check(len(self.places), limits.MAX_STATES, "states", span.line, span.column)
        return name

    def _row(self, span: Span) -> str:
        """The state that heads a row. A cell of a table can hold a name of several words without quotes."""
        words = span.mask.split()
        if len(words) > 1 and "".join(words).isalnum() and span.text == span.mask:
            return self._remember(span, " ".join(words))
        return self.name(span)

    def _checked(self, span: Span) -> str:
        if span.mask.isascii() and span.mask.isalnum():
            return span.text
        if (parts := span.quoted()) is not None:
            return "".join(parts)
        if span.text != span.mask or _NOT_IN_A_NAME.search(GROUP.sub("x", span.mask).replace("{}", "x")):
            raise span.error(Message.of("bad-state", text=span.shown))
        return self._plain(span.text)

    def _plain(self, text: str) -> str:
        name = spelled("".join(text.split()))
        return self._sets.setdefault(frozenset(inner), name) if (inner := members(name)) else name

    def is_defined(self, span: Span) -> bool:
        if not span.text:
            return False
        if (name := self._names.get(span.text)) is None:
            name = spelled("".join(span.text.split()))
            name = self._sets.get(frozenset(members(name)), name)
        return name in self.defined

    def targets(self, result: Span, *, only_one: bool) -> list[str]:
        """The states on a rule's right side. With `only_one`, a set of no known states is itself a state."""
        name = self._names.get(result.text)
        if name in self.defined and result.text[0] != "{":
            return [name]
        if self.is_defined(result):
            name = self.name(result)
            if not only_one and self._could_be_a_set(result, name):
                self._draft.note(result.place(Message.of("set-as-state", state=excerpt(name))))
            return [name]
        if is_nothing(result):
            return []
        if (whole := _WHOLE_NUMBER.fullmatch(result.text)) and whole[1] in self.defined:
            return [whole[1]]
        inner = result.inside("{}")
        if inner and only_one and self._sets and not any(map(self.is_defined, inner.pieces())):
            return [self.name(result)]
        if (pair := result.inside("()")) and any(map(self.is_defined, pair.pieces())):
            inner = pair
        return [self.name(part) for part in self._parts(inner or result)]

    def _could_be_a_set(self, span: Span, name: str) -> bool:
        return span.mask[0] == "{" and bool(members(name)) and self.defined.issuperset(members(name))

    def _parts(self, text: Span) -> list[Span]:
        """The states of a list. Spaces part them too, but only known ones: `q1 b R` is no list."""
        parts = []
        for field in text.fields():
            pieces = [piece for piece in field.pieces() if piece.text != "|"]
            apart = pieces and not self.is_defined(field) and all(map(self._is_known, pieces))
            parts += pieces if apart else [field]
            if apart and "|" not in field.mask:
                self._after_a_space.update(self.name(piece) for piece in pieces[1:])
        return parts

    def _is_known(self, span: Span) -> bool:
        return span.text in self._names or self.is_defined(span)

    def listed(self, kind: str) -> list[str]:
        """The states that headers of a kind name, and those that a table marks so."""
        names = [name for value in self._draft.stated(kind) for name in self._list(value)]
        return names + [self.name(state) for mark, state in self._draft.marked if mark == kind]

    def _list(self, value: Span) -> list[str]:
        if self.is_defined(value):
            name = self.name(value)
            if self._could_be_a_set(value, name):
                raise value.error(Message.of("ambiguous.state-or-set", name=excerpt(name)))
            return [name]
        if is_nothing(value) or fold(value.text[:9]) in NO_STATES:
            return []
        return self._items(value.unwrapped("{}"))

    def _declared(self, value: Span) -> list[str]:
        if self.is_defined(value) and not self._could_be_a_set(value, self.name(value)):
            return [self.name(value)]
        return [] if is_nothing(value) else self._items(value.unwrapped("{}"))

    def _items(self, text: Span) -> list[str]:
        """The names in a list such as `q1, q2 and q3`, or `q1, ..., q4`."""
        items = []
        for field in text.fields():
            pieces = [field] if self.is_defined(field) else field.pieces()
            joining = ("and", "y", "|") if len(pieces) > 1 else ()
            items += [piece for piece in pieces if piece.text not in joining or self.is_defined(piece)]
        names: list[str] = []
        for index, item in enumerate(items):
            if item.text in _ELLIPSES:
                names += self._between(item, items[index - 1 : index] + items[index + 1 : index + 2])
                limits.check(len(names), limits.MAX_STATES, "states", item.line, item.column)
            else:
                names.append(self.name(item))
        return names

    def _between(self, dots: Span, ends: Sequence[Span]) -> list[str]:
        numbered = [found for end in ends if (found := _NUMBERED.fullmatch(spelled(end.text)))]
        if len(numbered) < 2 or numbered[0][1] != numbered[1][1] or int(numbered[0][2]) >= int(numbered[1][2]):
            raise dots.error(Message.of("bad-header.dots"))
        numbers = range(int(numbered[0][2]) + 1, int(numbered[1][2]))
        limits.check(len(numbers), limits.MAX_STATES, "states", dots.line, dots.column)
        names = [f"{numbered[0][1]}{number}" for number in numbers]
        return [self._remember(Span(name, name, dots.line, dots.column), name) for name in names]

    def _start(self) -> str:
        names = list(dict.fromkeys(self.listed("start")))
        if len(names) == 1:
            return names[0]
        if names:
            message = Message.of("bad-start.several", states=[excerpt(name) for name in names[:5]])
            marked = [state for mark, state in self._draft.marked if mark == "start"]
            raise [*self._draft.stated("start"), *marked][-1].error(message)
        first = next(iter(self.places.values()), Span("q0", "q0", 1, 1))
        if self._draft.rows:
            raise first.error(Message.of("bad-start.table", state=first.shown))
        raise first.error(Message.of("bad-start.none", state=first.shown))

    def ordered(self, ends: Iterable[str], others: Iterable[str] = ()) -> tuple[str, ...]:
        natural = natural_order(self.start, ends, others)
        outputs = (self.name(output.state) for output in self._draft.outputs)
        sources = (self.name(rule.source) for rule in self._draft.rules)
        if len(natural) < len(self.places):
            natural = (*natural, *outputs, *sources)
        return tuple(dict.fromkeys((*self._listed, *natural)))

    def checked_names(
        self, transitions: Iterable[AnyTransition], stops: Sequence[str] = (), *, any_may_stop: bool = False
    ) -> tuple[str, ...]:
        """Returns all states in order, and notes those that look like slips. `stops` need no rules of their own."""
        ends = [state for transition in transitions for state in (transition.source, transition.target)]
        names = self.ordered(ends, stops)
        self.note_slips(names, set(ends), None if any_may_stop else set(stops))
        return names

    def note_slips(self, states: Sequence[str], ends: Collection[str], stops: Collection[str] | None) -> None:
        """Notes states that look like slips. `stops` are those that need no rules; None if no state needs any."""
        noted = self._note_twins(states, stops)
        patterns = (
            {_pattern(name) for name in (*self.defined, *(stops or ()))} if len(states) > len(self.defined) else ()
        )
        for name in states:
            if name in noted:
                continue
            is_dead_end = name not in self.defined and name not in (stops or ())
            if name not in ends and ends and (name == self.start or name not in self.defined):
                self._note(name, Message.of("odd-state.unused", state=excerpt(name)))
            elif name == self.start and ends and not self._start_has_rules:
                self._note(name, Message.of("odd-state.start", state=excerpt(name)))
            elif name in self._after_a_space and name not in self.defined and not _SHORT_NAME.fullmatch(name):
                self._note(name, Message.of("ambiguous.state-or-remark", state=excerpt(name)))
            elif is_dead_end and name.startswith("(") and name[1:].partition(",")[0] in self.defined:
                self._note(name, Message.of("ambiguous.state-or-result", state=excerpt(name)))
            elif is_dead_end and stops is not None and not self._is_plainly_a_sink(name, patterns):
                self._note(name, Message.of("odd-state.unknown", state=excerpt(name)))
            elif self._declared_names and name not in self._declared_names:
                self._note(name, Message.of("odd-state.undeclared", state=excerpt(name)))
            elif is_dead_end and stops is not None:
                self._note(name, Message.of("odd-state.no-rules", state=excerpt(name)))

    def _is_plainly_a_sink(self, name: str, patterns: Collection[str]) -> bool:
        """Whether a state without rules is named as a sink, or as the other states are: `trap`, `X`, `q3` after `q2`.

        Any other name may be a slip (`ultimo` for `último`), a word (`loop`) or several states (`q0q1`).
        """
        joins_two = any(name[:at] in self.defined and name[at:] in self.defined for at in range(1, min(len(name), 20)))
        if _SINK.search(name) or _LETTER_NAME.fullmatch(name):
            return not joins_two
        return name.isalnum() and _pattern(name) in patterns and not joins_two and not self._declared_names

    def _note_twins(self, states: Sequence[str], stops: Collection[str] | None) -> set[str]:
        """Notes and returns names like `Q0` or `qO` beside `q0`. It asks if one has no rules, or no rule leads to it.

        Single letters, such as `a` and `A`, count only then.
        """
        seen: dict[str, str] = {}
        noted = set()
        for name in states:
            other = seen.setdefault(name.casefold().translate(_LOOK_ALIKES), name)
            if other == name:
                continue
            halves = [
                s for s in (name, other) if not self._is_entered(s) or not (s in self.defined or s in (stops or ()))
            ]
            if halves:
                odd, usual = halves[0], other if halves[0] == name else name
                self._note(odd, Message.of("odd-state.misspelt", state=excerpt(odd), other=excerpt(usual)))
            elif len(name) > 1:
                self._note(name, Message.of("odd-state.twin", state=excerpt(name), other=excerpt(other)))
            noted |= {name, other}
        return noted

    def _is_entered(self, name: str) -> bool:
        return name == self.start or name in self._declared_names or name in self._entered

    @cached_property
    def _entered(self) -> set[str]:
        """The names on the right sides of rules, and perhaps more."""
        sides = {(rule.result or rule.label).text for rule in self._draft.rules}
        return {name for text in sides for name in (text.strip("'"), *map(spelled, _IN_A_RESULT.findall(text)))}

    def _note(self, name: str, message: Message) -> None:
        self._draft.note(self.places[name].place(message))
