"""A function on words, given case by case."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from grader.theory.budget import Budget
from grader.theory.sets import syntax as s
from grader.theory.sets.language import SetLanguage
from grader.theory.sets.matching import Matcher
from grader.theory.sets.plan import SUBJECT, Plan, plan
from grader.theory.sets.shapes import Ranges, floors, is_whole, span
from grader.theory.words import Alphabet, Word


class TwoOutputs(Exception):
    """The cases give one input two outputs, so they define no function."""

    def __init__(self, word: Word, first: Word, second: Word) -> None:
        super().__init__(word, first, second)
        self.word = word
        self.first = first
        self.second = second


@dataclass(frozen=True)
class Case:
    pattern: s.Expression
    output: s.Expression
    condition: s.Condition = s.TRUE
    otherwise: bool = False
    """It holds only for inputs to which no other case gives an output."""

    @cached_property
    def search(self) -> Plan:
        """A plan that finds every way in which `SUBJECT` fits. Raises Unbounded."""
        goals = [s.Relation("in", SUBJECT, self.pattern), *s.conjuncts(self.condition)]
        return plan(goals, [SUBJECT.name], self.output.variables)

    @property
    def provisos(self) -> list[s.Condition]:
        """What the output needs in order to have a value, as `a^(n-m)` needs n - m >= 0."""
        return list(_provisos(self.output, floors(s.conjuncts(self.condition))))

    @property
    def inputs(self) -> s.Builder:
        condition = s.all_of((self.condition, *self.provisos))
        return s.Builder(s.variables_of((self.pattern, condition)), self.pattern, condition)


@dataclass(frozen=True)
class WordFunction:
    cases: tuple[Case, ...]
    alphabet: Alphabet
    """What Σ stands for, and what word variables range over. The blank that splits arguments is not in it."""

    def apply(self, word: Word, budget: Budget) -> Word | None:
        """The output for a word, or None outside the domain.

        Tries every way in which the word fits, and raises TwoOutputs if they disagree.
        """
        matcher = Matcher(self.alphabet, budget)
        first = None
        for otherwise in (False, True):
            for case in (case for case in self.cases if case.otherwise == otherwise):
                for values in matcher.solutions(case.search, {SUBJECT.name: word}):
                    output = matcher.spell(case.output, values)
                    if first is None:
                        first = output
                    elif output is not None and output != first:
                        raise TwoOutputs(word, first, output)
            if first is not None:
                break
        return first

    @property
    def fits_in_one_way(self) -> bool:
        """Whether its form shows that no input has two outputs: one case, whose one variable the input settles."""
        match self.cases[0].pattern:
            case s.WordVar() | s.Numeral(s.NumberVar()) | s.Repeat(s.Letter(), s.NumberVar()):
                return len(self.cases) == 1 and len(self.cases[0].inputs.bound) == 1
        return False

    @cached_property
    def domain(self) -> SetLanguage:
        return SetLanguage(s.union(case.inputs for case in self.cases), self.alphabet)

    @property
    def symbols(self) -> Word:
        """All that inputs and outputs may hold."""
        written = (symbol for case in self.cases for symbol in _symbols(case.output))
        return tuple(dict.fromkeys((*self.input_alphabet(self.alphabet), *written)))

    def input_alphabet(self, alphabet: Alphabet) -> Alphabet:
        """The alphabet, and after it the blank where that splits arguments."""
        return tuple(dict.fromkeys((*alphabet, *(symbol for case in self.cases for symbol in _symbols(case.pattern)))))


def _symbols(word: s.Node) -> Iterator[str]:
    """The symbols that the expression itself puts into its words."""
    if isinstance(word, s.Letter | s.Numeral):
        yield from [word.symbol] if isinstance(word, s.Letter) else "01"
    for child in word.children:
        if isinstance(child, s.Expression):
            yield from _symbols(child)


def _provisos(word: s.Expression, least: Ranges) -> Iterator[s.Condition]:
    match word:
        case s.Concat(parts):
            for part in parts:
                yield from _provisos(part, least)
        case s.Reverse(inner):
            yield from _provisos(inner, least)
        case s.At():
            yield s.Compare(">", s.Length(word), s.Number(0))
        case s.Numeral(number) | s.Repeat(_, number):
            if not is_whole(number):
                yield s.Compare("=", s.operation("mod", number, s.Number(1)), s.Number(0))
            if span(number, least)[0] < 0:
                yield s.Compare(">=", number, s.Number(0))
            if isinstance(word, s.Repeat) and (inside := list(_provisos(word.inner, least))):
                yield s.any_of((s.Compare("=", number, s.Number(0)), s.all_of(inside)))
