"""What a teacher sees of a problem while writing it: how its reference reads, and how answers will be compared."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import islice
from random import Random
from typing import Literal

from grader.grading.compare.key import AnswerKey, key_of
from grader.grading.compare.reference import Reference
from grader.grading.errors import Cause, ProblemError
from grader.grading.exercise import exercise_of
from grader.grading.loading import parse_problem
from grader.grading.spec import ProblemSpec
from grader.grading.verify import verify
from grader.models.info import INFO
from grader.models.write import write
from grader.notation.parsed import ModelName
from grader.theory.budget import Budget, OutOfBudget
from grader.theory.run import Run
from grader.theory.slices.graph import Slice, SliceGraph
from grader.theory.words import Word

Method = Literal["exact", "slices", "testing"]

MAX_EXAMPLES = 20
"""How many examples of each list a preview checks. Publishing checks them all."""

_SHORTEST, _LONGER, _LONGEST_WORD = 8, 3, 40

_LINEAR = {"right-linear", "left-linear"}


@dataclass(frozen=True)
class Preview:
    causes: tuple[Cause, ...] = ()
    notes: tuple[Cause, ...] = ()
    model: ModelName | None = None
    understood: str | None = None
    """The reference's canonical text; or, with no `model`, the solution that was computed for an exercise."""
    methods: tuple[tuple[ModelName, Method], ...] = ()
    """For each model that may be handed in, how an ordinary answer is compared."""
    members: tuple[str, ...] = ()
    """Words of the language, or inputs of the function: the first few in order, and then some longer ones."""
    outputs: tuple[str, ...] = ()
    """For a function, the output for each of `members`."""
    others: tuple[str, ...] = ()


def preview(problem: ProblemSpec, lang: str = "en") -> Preview:
    """The preview of a problem. Its solutions are left to `grade`, since each may take as long as all of this."""
    if problem.is_exercise:
        return _of_exercise(problem, lang)
    problem = _bare(problem)
    report = verify(problem)
    try:
        with key_of(problem) as key:
            model, value = key.reading.model, key.reading.value
            methods = tuple((answer, _method(key, answer)) for answer in problem.answer)
            shown = Preview(report.causes, report.notes, model, write(model, value, key.context), methods)
            return _with_samples(shown, key)
    except ProblemError:
        return Preview(report.causes)


def _of_exercise(problem: ProblemSpec, lang: str) -> Preview:
    try:
        exercise = exercise_of(problem)
    except ProblemError as error:
        return Preview(error.causes)
    return Preview(notes=exercise.notes, understood=exercise.solution(lang))


def _bare(problem: ProblemSpec) -> ProblemSpec:
    """The problem without its wording, so that a worker keeps one answer key while a statement is being typed."""
    unused = ("title", "statement", "topic", "tags", "difficulty", "solutions")
    fields = {name: value for name, value in problem.to_mapping().items() if name not in unused}
    examples = problem.examples
    fields["examples"] = {
        "accept": examples.accept[:MAX_EXAMPLES],
        "reject": examples.reject[:MAX_EXAMPLES],
        "outputs": dict(islice(examples.outputs.items(), MAX_EXAMPLES)),
    }
    return parse_problem(fields)


def _method(key: AnswerKey, model: ModelName) -> Method:
    reference, strongest = key.reference, INFO[model].comparison
    if reference.criteria.function:
        finite = strongest == INFO[key.reading.model].comparison == "exact"
        exact = finite and reference.domain.dfa is not None
        return "exact" if exact else "testing"
    if reference.prepared is not None and (strongest == "exact" or _LINEAR.intersection(key.problem.require)):
        return "exact"
    return "slices" if strongest != "testing" and reference.kept is not None else "testing"


def _with_samples(shown: Preview, key: AnswerKey) -> Preview:
    reference, members, others = key.reference, _Picks(), _Picks()
    function = reference.criteria.function
    for accepted, rejected in (_listed if function or reference.kept is None else _sliced)(reference):
        members.offer(accepted)
        others.offer(rejected)
        if members.full and (function or others.full):
            break
    outputs = [key.show_output(run.output or ()) for _, run in members.taken if function]
    inside, outside = (tuple(key.show(word) for word, _ in picks.taken) for picks in (members, others))
    return replace(shown, members=inside, outputs=tuple(outputs), others=outside)


_Sample = tuple[Word, Run]
_Length = tuple[Sequence[_Sample], Sequence[_Sample]]
"""The members and the other words of one length: the first of them in order, and last a typical one."""


class _Picks:
    def __init__(self) -> None:
        self.taken: list[_Sample] = []

    @property
    def full(self) -> bool:
        return len(self.taken) == _SHORTEST + _LONGER

    def offer(self, samples: Sequence[_Sample]) -> None:
        if len(self.taken) < _SHORTEST:
            self.taken += samples[:-1][: _SHORTEST - len(self.taken)]
        elif samples and not self.full and len(samples[-1][0]) > len(self.taken[-1][0]) + 1:
            self.taken.append(samples[-1])


def _listed(reference: Reference) -> Iterator[_Length]:
    rng = Random(reference.criteria.seed)
    for length in range(_LONGEST_WORD + 1):
        if (batch := reference.short(length)) is None:
            return
        samples = list(zip(*batch, strict=True))
        accepted = [sample for sample in samples if sample[1].outcome == "accept"]
        rejected = [sample for sample in samples if sample[1].outcome in ("reject", "loops", "hangs")]
        first, second = ([*words[:_SHORTEST], rng.choice(words)] if words else [] for words in (accepted, rejected))
        yield first, second


def _sliced(reference: Reference) -> Iterator[_Length]:
    kept, inputs, rng = reference.kept, reference.domain.kept, Random(reference.criteria.seed)
    graph, budget = SliceGraph(inputs.graph.alphabet), Budget(reference.effort.sampling)

    def some(words: Slice, run: Run) -> list[_Sample]:
        chosen = [*islice(graph.words(words), _SHORTEST), graph.sample(words, rng)] if words else []
        return [(word, run) for word in chosen]

    with suppress(OutOfBudget):
        for length in range(_LONGEST_WORD + 1):
            if kept is None or (found := kept.at(length)) is None or (allowed := inputs.at(length)) is None:
                return
            members = graph.adopt(kept.graph, found, budget)
            rest = graph.subtract(graph.adopt(inputs.graph, allowed, budget), members, budget)
            yield some(members, Run("accept")), some(rest, Run("reject"))
