"""Reads a function: one case a line, each an input, an arrow, an output and perhaps a condition."""

import re
from contextlib import suppress
from itertools import islice

from grader.messages import Message
from grader.notation import limits
from grader.notation.errors import NotationError
from grader.notation.lexicon import ARROW
from grader.notation.parsed import Context, Parsed
from grader.notation.sets import phrases
from grader.notation.sets.builders import SetReader
from grader.notation.sets.names import Names
from grader.notation.sets.outputs import check_output
from grader.notation.sets.postfixes import Place
from grader.notation.sets.scanner import Mismatch
from grader.notation.sets.source import inferred, source_of, unsearchable
from grader.notation.sets.variables import check_names
from grader.notation.words import show_word
from grader.theory.budget import Budget, OutOfBudget
from grader.theory.sets import syntax as s
from grader.theory.sets.function import Case, TwoOutputs, WordFunction
from grader.theory.sets.plan import TooIntricate, Unbounded, check_bounded

_MAPS_TO = re.compile(rf"\|-+>|[↦⟼]|{ARROW.pattern}")
_CALL = re.compile(r"(?!(?:bin|rev|reverse)\()([^\W\d_]\w{0,19})\((?=.*\)\s*+:?=)")
_SIGNATURE = re.compile(rf"\w{{1,20}}\s*+:(?P<domain>[^\n]*?)(?:{ARROW.pattern})[^\n]*")
_WHOLE = re.compile(r"\s*+(?:[ℕN](?:\^?[0-9²³])?|(?:Σ|Sigma|\{(?P<listed>[^{}]*)\}|(?P<one>\w))\^?\{?[*∗]\}?)\s*+")
_CASE_END = re.compile(r"'[^'\s]{1,200}'|(\n|;)")
_NUMBER_INPUT = re.compile(r"(?:\w{1,20}\()?([i-n])\s*+[-,)↦→]")
_OUTPUT = Place(output=True)

_SEARCH = 12_000
"""The work spent at reading on looking for an input with two outputs: a hundred or so of the shortest."""


def read_function(text: str, context: Context) -> Parsed:
    source = source_of(text, context)
    text = source.passage.text
    names = Names(text, source.alphabet, context.symbols, context.conventions.blank)
    reader = SetReader(source.passage, names, context.conventions.plus)
    separators = ("\n",) if ";" in names.symbols else ("\n", ";")
    ends = [found.start() for found in _CASE_END.finditer(text) if found[1] in separators]
    cases: list[Case] = []
    for end in (*ends, len(text)):
        reader.text, names.scope = text[:end], {}
        if reader.skip() < end and not (not cases and ends and _is_signature(reader)):
            cases.append(_checked_case(reader))
            reader.limit(len(cases), limits.MAX_CASES, "set-cases")
        reader.at = end + 1
    if not cases:
        raise NotationError(Message.of("empty-answer"))
    inputs = (node for case in cases for node in (case.pattern, case.condition))
    alphabet = inferred(inputs, context, without=names.blank) if source.alphabet is None else source.alphabet
    function = WordFunction(tuple(cases), alphabet)
    _refuse_two_outputs(function, reader)
    if source.alphabet is not None and (new := [c for c in function.symbols if c not in names.symbols and c.isalpha()]):
        reader.note(Message.of("assumed.function-symbols", symbols=new), 0)
    return Parsed("function", function, (*source.notes, *reader.notes))


def _is_signature(reader: SetReader) -> bool:
    """Whether the line is like `f: Σ* → Σ*`, and can be skipped. One that narrows the inputs is refused."""
    if not (signature := _SIGNATURE.fullmatch(reader.text, reader.at)):
        return False
    for factor in re.split(r"×|\sx\s", signature["domain"]):
        whole, alphabet = _WHOLE.fullmatch(factor), reader.names.alphabet
        listed = whole and (whole["listed"] or whole["one"])
        if not whole or (listed and alphabet and {symbol.strip() for symbol in listed.split(",")} != set(alphabet)):
            raise reader.error(Message.of("bad-set.signature"), reader.at)
    return True


def _checked_case(reader: SetReader) -> Case:
    start = reader.at
    try:
        case = _case(reader)
    except Mismatch:
        if (number := _NUMBER_INPUT.match(reader.text, start)) and number[1] not in reader.names.symbols:
            raise reader.error(Message.of("bad-set.number-input", name=number[1]), number.start(1)) from None
        raise reader.failure() from None
    variables = s.variables_of((case.pattern, case.output, case.condition))
    reader.limit(len(variables), limits.MAX_SET_VARIABLES, "set-variables")
    check_names(reader, s.Builder(variables, s.Concat((case.pattern, case.output)), s.all_of((case.condition,))))
    try:
        check_bounded(case.output)
        check_bounded(case.inputs)
        case.search  # noqa: B018 (planning it is the check)
    except (Unbounded, TooIntricate) as fault:
        raise unsearchable(reader, fault, start) from None
    if hidden := [v.name for v in case.condition.variables if v.name not in case.pattern.free | case.output.free]:
        reader.check_hidden(hidden, case.condition)
    reader.raise_doubt()
    if case.provisos:
        reader.note(Message.of("assumed.function-partial"), start)
    return case


def _case(reader: SetReader) -> Case:
    reader.head_names = frozenset()
    pattern = _input(reader)
    reader.head_names = pattern.free
    start = reader.skip()
    reader.word(_OUTPUT)
    reader.take(",")
    otherwise = bool(reader.take(phrases.OTHERWISE))
    conditional = not otherwise and (
        reader.sees(phrases.EVERY) or reader.take(phrases.WHEN) or reader.take(phrases.WHERE)
    )
    reader.attempt(lambda: _skip_for_all(reader))
    condition = (
        reader.condition()
        if conditional or (reader.text[: reader.skip()].rstrip().endswith(",") and reader.at < len(reader.text))
        else s.TRUE
    )
    reader.take(".")
    if reader.skip() < len(reader.text):
        raise reader.wants("set-end")
    # Only now is it known which letters of the output are variables.
    reader.at, reader.new_symbols = start, set()
    output = reader.word(_OUTPUT)
    check_output(reader, pattern, output, start)
    return Case(pattern, output, condition, otherwise)


def _skip_for_all(reader: SetReader) -> None:
    """Skips the "for all" of `a^n -> b^n for all n >= 1`, which only opens a condition on the input's variables."""
    if not reader.take(phrases.EVERY) or reader.sees(phrases.LETTERS) not in reader.head_names:
        raise Mismatch


def _input(reader: SetReader) -> s.Expression:
    call = _CALL.match(reader.text, reader.skip())
    if call and not _MAPS_TO.search(reader.text[reader.at :].partition("=")[0]):
        reader.at = call.end()
        parts = [reader.language(Place(stops=")"))]
        while reader.names.blank and reader.take(","):
            parts += [s.Letter(reader.names.blank), reader.language(Place(stops=")"))]
        reader.expect(")")
        reader.take(":")
        reader.expect("=")
        return s.concat(parts)
    pattern = reader.language(Place())
    if not reader.take(_MAPS_TO):
        raise reader.wants("set-arrow")
    return pattern


def _refuse_two_outputs(function: WordFunction, reader: SetReader) -> None:
    budget = Budget(_SEARCH)
    alphabet = function.input_alphabet(function.alphabet)
    inputs = function.domain.slices(alphabet)
    try:
        with suppress(OutOfBudget):
            for length in range(24):
                for word in islice(inputs.graph.words(inputs.at(length, budget)), 32):
                    function.apply(word, budget)
    except TwoOutputs as two:
        shown, first, second = (show_word(each, function.symbols) for each in (two.word, two.first, two.second))
        raise reader.error(Message.of("two-outputs", word=shown, first=first, second=second), 0) from None
