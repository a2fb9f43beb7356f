"""What students hand in: the bank's solutions and their one-edit mutants, no two with the same bytes."""

from collections.abc import Mapping, Sequence
from functools import cache
from itertools import count
from pathlib import Path
from random import Random
from typing import NamedTuple

from grader.grading.grade import grade
from grader.grading.loading import read_problem
from tests.grading.answers.mutants import BANK, changed, mutants

Mix = Mapping[str, tuple[float, Sequence[str]]]
"""For each kind of answer, its share and its problems."""

REGULAR = (
    *("ends-in-01", "multiples-of-three", "contains-aba", "even-a-odd-b", "both-double-letters", "exactly-two-b"),
    *("third-from-the-end", "blocks-ab-and-aba", "some-symbol-missing", "one-of-two-patterns"),
    *("even-number-of-a", "avoid-aab", "from-a-to-b", "odd-runs-of-a", "no-two-b-in-a-row", "both-counts-even"),
)
EXAM: Mix = {
    "regular": (0.75, REGULAR),
    "grammar or PDA": (0.20, ("equal-counts", "palindromes", "marked-mirror", "one-or-two-b-each")),
    "Turing machine": (0.05, ("three-equal-blocks", "binary-successor")),
}
SMALL: Mix = {"regular": (1, ("ends-in-01", "contains-aba", "even-number-of-a", "from-a-to-b"))}

WRONG_SHARE = 2 / 3
_MUTANTS = 60
_serial = count()


class Answer(NamedTuple):
    kind: str
    problem: str
    text: str


def path_of(problem: str) -> Path:
    [path] = BANK.glob(f"*/{problem}.toml")
    return path


def problems_of(mix: Mix) -> list[str]:
    return [problem for _, problems in mix.values() for problem in problems]


def draw(mix: Mix, number: int, *, wrong_share: float = WRONG_SHARE) -> list[Answer]:
    """In a seeded order. Each ends in a comment of its own, so that no stored result can be reused for it."""
    rng, answers = Random(number), []
    for kind, (share, problems) in mix.items():
        size = round(share * number)
        for index in range(size):
            problem = rng.choice(problems)
            right, wrong = _pools(problem)
            text = rng.choice(wrong if index < wrong_share * size else right)
            answers.append(Answer(kind, problem, f"{text}\n// copy {next(_serial)}\n"))
    rng.shuffle(answers)
    return answers


@cache
def _pools(name: str) -> tuple[list[str], list[str]]:
    """Right answers and wrong ones. A quick look sorts the mutants; those that it cannot refute count as right."""
    problem = read_problem(path_of(name))
    hasty = changed(problem, effort=0.1)
    right, wrong = [each.text for each in problem.solutions if each.verdict == "correct"], []
    for mutant in mutants(problem, _MUTANTS):
        (wrong if grade(hasty, mutant.text, explain=False).verdict == "incorrect" else right).append(mutant.text)
    return right, wrong
