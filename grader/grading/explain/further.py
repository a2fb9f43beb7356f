"""What is said of a counterexample to a further model, where the words for a classic machine would not do."""

from grader.grading.compare.comparison import Witness
from grader.grading.compare.key import AnswerKey
from grader.messages import Message
from grader.models.semantics import Semantics
from grader.models.stores import TwoWaySemantics
from grader.notation.parsed import ModelName
from grader.notation.words import show_word
from grader.theory.regular.two_way import LEFT_END, RIGHT_END
from grader.theory.trace import Step


def further_fault(witness: Witness, model: ModelName, key: AnswerKey) -> Message | None:
    word, got, expected = key.show(witness.word), witness.got, key.show_output(witness.expected.output or ())
    if got.conflicting_outputs:
        first, second = map(key.show_output, got.conflicting_outputs)
        return Message.of("wrong-output.two", word=word, first=first, second=second, expected=expected)
    if model == "function-grammar":
        if got.output is None:
            return Message.of("wrong-output.underived", word=word, expected=expected)
        return Message.of("wrong-output.derives", word=word, output=key.show_output(got.output), expected=expected)
    if model != "enumerator":
        return None
    if got.outcome == "never-accepts":
        return Message.of("missing-word.prints-no-more", word=word)
    if got.outcome == "step-limit":
        return Message.of("missing-word.unprinted", word=word, steps=got.steps)
    return Message.of(f"{witness.fault}-word.enumerator", word=word)


def further_ending(witness: Witness, last: Step, answer: Semantics, key: AnswerKey) -> Message | None:
    """The point of a trace that ends in `last`, in a sentence."""
    word, outcome = key.show(witness.word), witness.got.outcome
    if last.form is not None:
        return Message.of("run-ends.form", form=show_word(last.form[:100])) if outcome == "reject" else None
    state = last.states[0]
    if last.printed is not None:
        printed = outcome == "accept" and last.number == witness.got.steps
        return Message.of("run-ends.prints", steps=last.number, state=state) if printed else None
    if last.stores and outcome in ("accept", "reject"):
        first, *second = map(show_word, last.stores)
        if second:
            return Message.of("run-ends.stacks", word=word, state=state, first=first, second=second[0])
        return Message.of("run-ends.queue", word=word, state=state, first=first)
    if isinstance(answer, TwoWaySemantics):
        scanned = last.tapes[0].cells[last.tapes[0].head]
        if outcome == "loops":
            return Message.of("run-ends.repeats", steps=last.number, state=state)
        if outcome == "reject" and not answer.value.is_marked and scanned in (LEFT_END, RIGHT_END):
            how = "falls-off" if scanned == LEFT_END else "leaves"
            return Message.of(f"run-ends.{how}", word=word, steps=last.number, state=state)
        return Message.of("run-ends.stops", word=word, state=state, scanned=[scanned], steps=last.number)
    if outcome == "reject":
        return Message.of("run-ends.one-rejecting", word=word, states=[state])
    return None
