"""Witnesses as a student reads them: the word, what went wrong on it, and the run that shows it."""

from collections.abc import Sequence
from typing import cast

from grader.grading.compare.comparison import Witness
from grader.grading.compare.key import AnswerKey
from grader.grading.compare.trial import steps_for
from grader.grading.explain.traces import trace_to_dict
from grader.grading.result import Counterexample, Got
from grader.messages import Message
from grader.models.info import INFO
from grader.models.semantics import Semantics
from grader.notation.parsed import ModelName
from grader.theory.budget import Budget, OutOfBudget
from grader.theory.trace import Trace
from grader.theory.words import shortlex

_TRACING = 60_000


def in_order(witnesses: Sequence[Witness], key: AnswerKey) -> list[Witness]:
    """The witnesses, sorted. The earlier word leads; one that merely breaks `halts` comes last."""
    order = shortlex(key.alphabet)
    return sorted(witnesses, key=lambda witness: (witness.fault == "unhalting", order(witness.word)))


def present(
    witness: Witness, answer: Semantics, model: ModelName, key: AnswerKey, *, traced: bool
) -> tuple[Counterexample, list[Message]]:
    trace = _trace(witness, answer, key) if traced else None
    function = key.reference.criteria.function
    expected, output = (run.output if function else None for run in (witness.expected, witness.got))
    found = Counterexample(
        word=key.show(witness.word),
        expected="accept" if witness.expected.outcome == "accept" else "reject",
        got=cast(Got, "step-limit" if witness.got.outcome == "never-accepts" else witness.got.outcome),
        expected_output=None if expected is None else key.show_output(expected),
        output=None if output is None else key.show_output(output),
        trace=trace_to_dict(trace) if trace else None,
    )
    noun = INFO[model].noun
    messages = [_fault(witness, found, answer, noun, key), trace and _ending(witness, trace, answer, noun)]
    return found, [message for message in messages if message]


def _trace(witness: Witness, answer: Semantics, key: AnswerKey) -> Trace | None:
    try:
        return answer.trace(witness.word, steps_for(witness.word, key.reference.criteria), Budget(_TRACING))
    except OutOfBudget:
        return None


def _fault(witness: Witness, found: Counterexample, answer: Semantics, noun: str, key: AnswerKey) -> Message | None:
    """What went wrong on the word, in a sentence."""
    word, steps, got = found.word, key.reference.criteria.steps, witness.got.outcome
    wanted = key.show_output(witness.expected.output or ())
    if witness.got.conflicting_outputs:
        first, second = map(key.show_output, witness.got.conflicting_outputs)
        return Message.of("wrong-output.two", word=word, first=first, second=second, expected=wanted)
    if own := answer.describe_fault(witness.fault, word, witness.got, found.output, wanted):
        return own
    if witness.fault == "extra":
        return Message.of(f"extra-word.{noun}", word=word)
    if witness.fault == "missing":
        return Message.of(f"missing-word.{noun if got == 'reject' else got}", word=word, steps=steps)
    if witness.fault == "output":
        expected = found.expected_output or ""
        if found.output is not None:
            return Message.of("wrong-output.differs", word=word, expected=expected, output=found.output)
        return Message.of(f"wrong-output.{got}", word=word, expected=expected, steps=steps)
    return None


def _ending(witness: Witness, trace: Trace, answer: Semantics, noun: str) -> Message | None:
    """The point of the trace, in a sentence."""
    word = witness.word
    if trace.dies_at is not None and trace.dies_at < len(word):
        if noun == "machine" and trace.dies_at == 0:
            return Message.of("run-dies.at-once", symbol=word[0])
        read, prefix = answer.show(word[: trace.dies_at]), answer.show(word[: trace.dies_at + 1])
        return Message.of(f"run-dies.{noun}", read=read, prefix=prefix, symbol=word[trace.dies_at])
    return answer.describe_end(word, witness.got, trace.steps[-1]) if trace.steps else None
