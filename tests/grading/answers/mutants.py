"""One-edit mutants of the bank's correct solutions."""

from collections.abc import Iterator
from pathlib import Path
from random import Random
from typing import Any, NamedTuple

from grader.grading.compare.key import AnswerKey
from grader.grading.explain.repair import edits_of
from grader.grading.languages import read_answer
from grader.grading.loading import parse_problem, read_problem
from grader.grading.spec import ProblemSpec
from grader.grading.variants.checking import fit_variant
from grader.models.write import write
from grader.notation.errors import NotationError
from grader.notation.parsed import Parsed

BANK = Path(__file__).parents[3] / "problem_bank"


class Mutant(NamedTuple):
    text: str
    reading: Parsed


def bank(topic: str = "*") -> Iterator[tuple[str, ProblemSpec]]:
    for path in sorted(BANK.glob(f"{topic}/*.toml")):
        if not (problem := read_problem(path)).is_exercise:
            yield path.stem, fit_variant(problem, 1)[1] if problem.has_variants else problem


def changed(problem: ProblemSpec, **fields: Any) -> ProblemSpec:
    return parse_problem(problem.to_mapping() | fields)


def mutants(problem: ProblemSpec, most: int) -> list[Mutant]:
    """Drawn evenly, with a fixed seed, from all distinct edits that leave a valid answer."""
    key, texts = AnswerKey(problem), {}
    for solution in problem.solutions:
        if solution.verdict == "correct":
            right = read_answer(key, solution.text, solution.model)
            texts |= {write(right.model, edit.result, key.context): right.model for edit in edits_of(right, key)}
    order = sorted(texts)
    Random(0).shuffle(order)
    found: list[Mutant] = []
    for text in order:
        if len(found) == most:
            break
        try:
            found.append(Mutant(text, read_answer(key, text, texts[text])))
        except NotationError:
            continue
    return found
