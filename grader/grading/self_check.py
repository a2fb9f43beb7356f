"""Checks a problem that has no variants against its own examples and solutions."""

import logging
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import chain, takewhile

from grader.grading.compare.compare import compare
from grader.grading.compare.key import AnswerKey, key_of
from grader.grading.compare.long_words import long_words
from grader.grading.compare.reference import Reference, WordBatch
from grader.grading.errors import Cause, ProblemError
from grader.grading.exercise import exercise_of
from grader.grading.grade import grade
from grader.grading.kinds.base.construction import Construction
from grader.grading.kinds.base.game import Game
from grader.grading.parameters import Variant
from grader.grading.spec import Limits, ProblemSpec
from grader.messages import Message
from grader.models.info import LIGHT_MODELS
from grader.models.semantics import UNSETTLED
from grader.notation.lexicon import is_empty_word
from grader.notation.questions import OwnText
from grader.theory.budget import Budget
from grader.theory.run import Run
from grader.theory.sets.function import TwoOutputs
from grader.theory.words import Word

_REHEARSAL = 0.03

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Report:
    """What checking a problem found."""

    causes: tuple[Cause, ...] = ()
    """The faults, any of which refuses the problem."""
    light_models: tuple[str, ...] = ()
    """The answer models that are compared exactly, and so as a rule in a moment."""
    notes: tuple[Cause, ...] = ()
    """What was assumed in reading the reference."""
    variants: tuple[Variant, ...] = ()
    """The variants that students may get."""


def self_check(problem: ProblemSpec, *, solutions: bool = True) -> Report:
    """What is wrong with a problem that has no variants. Without `solutions`, those are not graded."""
    report = _check_exercise(problem) if problem.is_exercise else _check_key(problem)
    if not solutions or report.causes:
        return report
    if _is_game(problem):
        return replace(report, notes=(*report.notes, *_misjudged_solutions(problem)))
    return replace(report, causes=tuple(solution_faults(problem)))


def _check_exercise(problem: ProblemSpec) -> Report:
    """Checks that an exercise can be posed, and that its computed solution passes.

    A teacher's limit or requirement may rule out the computed solution, if a solution of theirs meets it.
    """
    try:
        exercise = exercise_of(problem)
    except ProblemError as error:
        return Report(error.causes)
    task = exercise.task
    report = _check_key(task.problem) if isinstance(task, Construction) else Report()
    if report.causes:
        return report
    if isinstance(task, Game) and not task.won_moves():
        return Report(notes=(*exercise.notes, Cause("solutions", Message.of("problem-solution.no-won-game"))))
    result = grade(problem, OwnText(task.solution()), explain=False)
    faults = [message for message in result.messages if message.code.startswith(("require-", "limit-"))]
    outdone = faults and not result.counterexamples and any(s.verdict == "correct" for s in problem.solutions)
    if result.verdict != task.passing and not (outdone and (problem.require or problem.limits != Limits())):
        told = (Message.of("problem-given.unsolvable"), *result.messages[:2])
        return Report(tuple(Cause("given", message.at(None)) for message in told))
    return replace(report, notes=exercise.notes)


def _check_key(problem: ProblemSpec) -> Report:
    try:
        with key_of(problem) as key:
            try:
                causes = [*_reference_faults(key), *_example_faults(key)] or list(_rehearsal_faults(key))
            except TwoOutputs as error:
                shown = {"first": key.show_output(error.first), "second": key.show_output(error.second)}
                message = Message.of("problem-reference.two-outputs", word=key.show(error.word), **shown)
                raise ProblemError(Cause("reference.text", message)) from None
            exact = key.reference.prepared is not None or (
                key.reference.criteria.function and key.reading.model in LIGHT_MODELS
            )
            notes = tuple(Cause("reference.text", note) for note in key.reading.notes)
    except ProblemError as error:
        return Report(error.causes)
    light = tuple(model for model in problem.answer if exact and model in LIGHT_MODELS)
    return Report(tuple(causes), light, notes)


def _reference_faults(key: AnswerKey) -> Iterator[Cause]:
    """The causes for having nothing to test on: a function with no inputs, or an empty or too large domain."""
    reference = key.reference
    if reference.domain.kept.at(0) is None:
        yield Cause("domain.text", Message.of("problem-reference.too-large"))
    elif reference.criteria.function:
        _refuse_conflicting_outputs(key)
        short = (batch for length in range(key.effort.length) if (batch := reference.short(length)))
        if not _has_output([long_words(reference)]) and not _has_output(short):
            yield Cause("reference.text", Message.of("problem-reference.no-inputs"))
    elif reference.domain.parts and not any(reference.domain.kept.at(length) for length in range(key.effort.length)):
        yield Cause("domain.text", Message.of("problem-reference.no-inputs"))


def _rehearsal_faults(key: AnswerKey) -> Iterator[Cause]:
    """Compares the reference with itself as an answer would be, so that what fails then fails for the teacher first.

    It takes a small share of the effort, and a reference of its own, which leaves the key as it was.
    """
    effort, reference = key.effort.times(_REHEARSAL), key.reference
    try:
        semantics = key.semantics(key.reading.value, effort)
        compare(semantics, Reference(semantics, reference.domain, replace(reference.criteria, halts=False)))
    except MemoryError:
        raise
    except Exception:
        log.exception("a reference cannot be compared")
        yield Cause("reference.text", Message.of("problem-reference.not-comparable"))


def _refuse_conflicting_outputs(key: AnswerKey) -> None:
    """Raises TwoOutputs if a function's reference gives two outputs for one input.

    For a transducer this is decided exactly, as a rule. For a grammar the shortest words are tried, and for a function
    given by cases, the inputs that answers will be tested on.
    """
    semantics, domain, budget = key.reference.semantics, key.reference.domain, Budget(key.effort.testing)
    if semantics.has_overlapping_cases:
        short = takewhile(bool, map(key.reference.short, range(key.effort.length)))
        for batch in filter(None, chain(short, [long_words(key.reference)])):
            _refuse_first_conflict(*batch)
    if words := domain.among(semantics.suspect_inputs(domain.dfa), budget):
        _refuse_first_conflict(words, semantics.runs(words, budget))


def _refuse_first_conflict(words: Sequence[Word], runs: Sequence[Run]) -> None:
    for word, run in zip(words, runs, strict=True):
        if run.conflicting_outputs:
            raise TwoOutputs(word, *run.conflicting_outputs)


def _has_output(batches: Iterable[WordBatch]) -> bool:
    return any(run.output is not None for batch in batches for run in batch.expected)


def _example_faults(key: AnswerKey) -> Iterator[Cause]:
    examples = key.problem.examples
    for name, texts in (("accept", examples.accept), ("reject", examples.reject), ("outputs", examples.outputs)):
        for text in texts:
            if message := _example_fault(key, name, text):
                yield Cause(f"examples.{name}", message)


def _example_fault(key: AnswerKey, name: str, text: str) -> Message | None:
    word = key.example(f"examples.{name}", text)
    run, shown = key.reference.semantics.confirm(word), key.show(word)
    _refuse_first_conflict([word], [run])
    if name == "reject":
        return Message.of("problem-example.accepted", word=shown) if run.outcome == "accept" else None
    if run.outcome in UNSETTLED:
        return Message.of("problem-example.unfinished", word=shown)
    if name == "accept" and run.outcome != "accept":
        return Message.of("problem-example.rejected", word=shown)
    if name == "outputs":
        if run.output is None:
            return Message.of("problem-example.no-output", word=shown)
        stated = key.problem.examples.outputs[text]
        if "".join(stated.split()) != "".join(run.output) and (run.output or not is_empty_word(stated.strip())):
            return Message.of("problem-example.output", word=shown, output=key.show_output(run.output), expected=stated)
    if key.problem.domain and not key.reference.domain.confirms(word):
        return Message.of("problem-example.outside", word=shown)
    return None


def _is_game(problem: ProblemSpec) -> bool:
    return problem.is_exercise and isinstance(exercise_of(problem).task, Game)


def solution_faults(problem: ProblemSpec) -> Iterator[Cause]:
    """The causes for solutions that do not get their stated verdict.

    A game has none, because stored problems hold solutions that win for one p only.
    """
    return iter(()) if _is_game(problem) else _misjudged_solutions(problem)


def _misjudged_solutions(problem: ProblemSpec) -> Iterator[Cause]:
    for number, solution in enumerate(problem.solutions, 1):
        text = solution.text if solution.verdict == "invalid" else OwnText(solution.text)
        result = grade(problem, text, solution.model, explain=False)
        if result.verdict != solution.verdict:
            stated = Message.of("problem-solution.verdict", stated=solution.verdict, found=result.verdict)
            yield Cause(f"solutions[{number}]", stated)
            if result.verdict != "correct":
                yield from (Cause(f"solutions[{number}].text", message) for message in result.messages[:2])
