"""Mealy and Moore machines."""

import re
from collections.abc import Iterable, Iterator
from typing import cast

from grader.messages import Message
from grader.notation import limits
from grader.notation.lexicon import excerpt
from grader.notation.machines.draft import Draft
from grader.notation.machines.headers import convention
from grader.notation.machines.labels import Inputs, Words, declared, expanded, note_doubtful_words
from grader.notation.machines.sides import is_nothing, sides, wrong_shape
from grader.notation.machines.spans import Span
from grader.notation.machines.states import States
from grader.notation.parsed import Context, ModelName
from grader.theory.machine import AnyTransition
from grader.theory.regular.automaton import Edge
from grader.theory.regular.transducer import Mealy, MealyEdge, Moore, MooreEdge, MooreOutput
from grader.theory.words import Word

_SLASH = re.compile(r"(?<=.)/")
_AFTER_TARGET = re.compile(r"\s*+[/|]\s*+")

_Steps = dict[tuple[Edge, Word | None], Span]
"""The place of each edge and its output."""


def read_mealy(draft: Draft, context: Context) -> Mealy:
    states, inputs, words = States(draft), Inputs(context), output_words(draft, context)
    if stated := draft.stated("output"):
        raise stated[0].error(Message.of("bad-header.other-model", word="output", model="mealy"))
    apart: dict[tuple[str, Word], Word] = {}
    for state, label, word in draft.outputs:
        if label is None:
            raise wrong_shape(state, "mealy")
        for read in inputs.choices(label):
            _assign(apart, (states.name(state), read), output_word(words, word), state)
    edges = []
    for ((source, read, target), output), place in _steps(draft, "mealy", states, inputs, words).items():
        if output is not None:
            _assign(apart, (source, read), output, place)
        if (source, read) not in apart:
            raise place.error(Message.of("bad-output.edge"))
        edges.append(MealyEdge(source, read[0], target, apart[source, read]))
    return Mealy(_names(draft, states, edges), states.start, tuple(edges))


def read_moore(draft: Draft, context: Context) -> Moore:
    states, inputs, words = States(draft), Inputs(context), output_words(draft, context)
    outputs: dict[tuple[str, Word], Word] = {}
    for state, label, word in draft.outputs:
        if label is not None:
            raise wrong_shape(label, "moore")
        _assign(outputs, (states.name(state), ()), output_word(words, word), state)
    edges = []
    for ((source, read, target), output), place in _steps(draft, "moore", states, inputs, words).items():
        if output is not None:
            _assign(outputs, (target, ()), output, place)
        edges.append(MooreEdge(source, read[0], target))
    names = _names(draft, states, edges)
    for name in names:
        if (name, ()) not in outputs:
            raise states.places[name].error(Message.of("bad-output.state", state=excerpt(name)))
    shown = convention(draft, "output", "moore_output", context.conventions.moore_output)
    return Moore(
        names, states.start, tuple(edges), tuple(outputs[name, ()] for name in names), cast(MooreOutput, shown)
    )


def output_words(draft: Draft, context: Context) -> Words:
    """The splitter of outputs. It also asks about those on lines of their own that look like ε or like a remark."""
    words = Words((*context.known_symbols, *declared(draft, "outputs"), *declared(draft, "tape")))
    note_doubtful_words(draft, (output.word for output in draft.outputs), words, None)
    return words


def output_word(words: Words, span: Span) -> Word:
    if not span.text:
        raise span.error(Message.of("bad-output.empty"))
    if len(span.fields()) > 1:
        raise span.error(Message.of("bad-output.several", text=span.shown))
    return words.word(span)


def _assign(outputs: dict[tuple[str, Word], Word], key: tuple[str, Word], word: Word, place: Span) -> None:
    if outputs.setdefault(key, word) != word:
        first, second = (excerpt("".join(output)) for output in (outputs[key], word))
        raise place.error(Message.of("bad-output.two", state=excerpt(key[0]), first=first, second=second))


def _names(draft: Draft, states: States, edges: Iterable[AnyTransition]) -> tuple[str, ...]:
    if marks := [*draft.stated("accept"), *(state for kind, state in draft.marked if kind == "accept")]:
        draft.note(marks[0].place(Message.of("accepting-ignored.output")))
    return states.checked_names(edges)


def _steps(draft: Draft, model: ModelName, states: States, inputs: Inputs, words: Words) -> _Steps:
    rules = list(parts_of(draft, model, states, words))
    reads = expanded(inputs, [rule[0] for rule in rules], [rule[1] for rule in rules])
    steps: _Steps = {}
    for (source, label, target, output, place), choices in zip(rules, reads, strict=True):
        for read in choices:
            word = None if output is None else inputs.bound(output, label, read)
            steps.setdefault((Edge(source, read, target), word), place)
        limits.check(len(steps), limits.MAX_TRANSITIONS, "transitions", place.line)
    _refuse_choice(steps, model)
    return steps


def _refuse_choice(steps: _Steps, model: ModelName) -> None:
    lines: dict[tuple[str, Word], int] = {}
    for ((source, read, _), _), place in steps.items():
        if len(read) != 1:
            raise place.error(Message.of("not-deterministic.label", model=model, word=excerpt("".join(read))))
        if line := lines.get((source, read)):
            state = excerpt(source)
            raise place.error(
                Message.of("not-deterministic.choice", model=model, state=state, symbol=read[0], line=line)
            )
        lines[source, read] = place.line


def parts_of(
    draft: Draft, model: ModelName, states: States, words: Words
) -> Iterator[tuple[str, Span, str, Word | None, Span]]:
    """The source, label, target, output and place of each rule. The output may follow the label or the target."""
    for source, written, result, form in sides(draft, model):
        label = written
        if is_nothing(result) and not states.is_defined(result):
            continue
        target, output = _target_and_output(result, states)
        if slash := _SLASH.search(label.mask) if "/" not in words.known or label.mask.count("/") > 1 else None:
            if output is not None:
                raise wrong_shape(label, model)
            label, output = label.cut(0, slash.start()), label.cut(slash.end())
        unslashed = "/" not in result.mask and "/" not in written.mask
        if output is not None and unslashed and states.is_defined(output) and output.text not in words.known:
            if not states.is_defined(target):
                raise wrong_shape(result, model)
            if result.mask[0] != "(" and form == "arrow" and len(output.text) > 1:
                message = Message.of("ambiguous.output-or-state", output=output.shown, target=target.shown)
                raise output.error(message)
        word = None if output is None else output_word(words, output)
        if output is not None and output.text not in words.known:
            note_doubtful_words(draft, [output], words, None)
        yield states.name(source), label, states.name(target), word, result if form == "cell" else label


def _target_and_output(result: Span, states: States) -> tuple[Span, Span | None]:
    if states.is_defined(result):
        return result, None
    result = result.unwrapped("()")
    if (slash := result.mask.find("/")) > 0 and not result.mask[:slash].rstrip().endswith(","):
        return result.cut(0, slash), result.cut(slash + 1)
    target, rest = result.first_and_rest()
    if len(rest.text) > 1 and (bar := _AFTER_TARGET.match(rest.mask)):
        rest = rest.part(bar.end())
    return target, rest if rest.text else None
