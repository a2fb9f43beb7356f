"""Witnesses as a student reads them: the word, what went wrong on it, and the run that shows it."""

from collections.abc import Sequence
from typing import cast

from grader.grading.compare.comparison import Witness
from grader.grading.compare.key import AnswerKey
from grader.grading.compare.trial import steps_for
from grader.grading.explain.further import further_ending, further_fault
from grader.grading.explain.traces import trace_to_dict
from grader.grading.result import Counterexample, Got
from grader.messages import Message
from grader.models.semantics import Semantics
from grader.notation.parsed import FURTHER_MODELS, ModelName
from grader.theory.budget import Budget, OutOfBudget
from grader.theory.trace import Trace
from grader.theory.words import shortlex

_TRACING = 60_000
_NOUNS = {"regex": "expression", "cfg": "grammar", "grammar": "grammar"}


def in_order(witnesses: Sequence[Witness], key: AnswerKey) -> list[Witness]:
    """The earlier word leads; one that merely breaks `halts` comes last."""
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
    noun = _NOUNS.get(model, "machine")
    ending = trace and _ending(witness, trace, model, noun, key)
    if model in FURTHER_MODELS and trace and trace.dies_at is None:
        ending = further_ending(witness, trace.steps[-1], answer, key)
    messages = [further_fault(witness, model, key) or _fault(witness, found, noun, key), ending]
    return found, [message for message in messages if message]


def _trace(witness: Witness, answer: Semantics, key: AnswerKey) -> Trace | None:
    try:
        return answer.trace(witness.word, steps_for(witness.word, key.reference.criteria), Budget(_TRACING))
    except OutOfBudget:
        return None


def _fault(witness: Witness, found: Counterexample, noun: str, key: AnswerKey) -> Message | None:
    word, steps, got = found.word, key.reference.criteria.steps, witness.got.outcome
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


def _ending(witness: Witness, trace: Trace, model: ModelName, noun: str, key: AnswerKey) -> Message | None:
    """The point of the trace, in a sentence."""
    word, last = witness.word, trace.steps[-1] if trace.steps else None
    if model == "tm":
        if last is None or not last.states or witness.got.outcome not in ("reject", "hangs"):
            return None
        scanned = [tape.cells[tape.head] for tape in last.tapes]
        return Message.of(
            "run-ends.stops", word=key.show(word), state=last.states[0], scanned=scanned, steps=last.number
        )
    if trace.dies_at is not None and trace.dies_at < len(word):
        if noun == "machine" and trace.dies_at == 0:
            return Message.of("run-dies.at-once", symbol=word[0])
        read, prefix = key.show(word[: trace.dies_at]), key.show(word[: trace.dies_at + 1])
        return Message.of(f"run-dies.{noun}", read=read, prefix=prefix, symbol=word[trace.dies_at])
    if last is None or not last.states or last.read != len(word) or model in ("mealy", "moore"):
        return None
    if model == "pda":
        how = "stack" if last.stack else "empty-stack"
    else:
        how = "accepting" if witness.got.outcome == "accept" else "rejecting" if last.states[1:] else "one-rejecting"
    return Message.of(f"run-ends.{how}", word=key.show(word), states=last.states[:20], stack=" ".join(last.stack or ()))
