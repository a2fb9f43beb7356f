"""Is a mutant ever called correct that a deeper look refutes? Run: python -m benchmarks.mutation [TOPIC]

Each mutant called correct is graded again with ten times the effort, and run by plain simulators on every short word.
Requirements and limits on form are dropped, so that only the comparison of languages and outputs can catch a mutant.

Then come answers whose truth is known by construction: mutants over large alphabets, and tables beside an endless part.
The topic `known` runs these alone.
"""

import sys
from collections import Counter, defaultdict
from concurrent.futures import ProcessPoolExecutor
from itertools import islice

from benchmarks.timing import print_table
from grader.grading.compare.key import AnswerKey
from grader.grading.grade import grade
from grader.grading.loading import parse_problem
from grader.grading.spec import ProblemSpec
from grader.notation.questions import OwnText
from grader.theory.budget import Budget
from grader.theory.run import Run
from grader.theory.turing.enumerator import Enumerator, list_words
from grader.theory.words import Word, words_up_to
from tests.grading.answers.mutants import Mutant, bank, changed, mutants
from tests.grading.answers.tables import tables
from tests.grading.answers.wide import Known, scanners, shuttles

MOST, MOST_MACHINES = 75, 25
"""Mutants of one problem. Many of a PDA's or Turing machine's are still right, and those are the dear ones."""
SEARCHED = {"two-stack", "queue", "function-grammar"}
"""Their plain searches need not end."""
BRUTE_WORDS = 1_100
COLUMNS = ("mutants", "incorrect", "proved correct", "bounded correct", "undecided", "error", "refuted later")
MOST_WIDE = 12
KNOWN_COLUMNS = ("answers", "incorrect", "undecided", "correct", "misjudged")


def truth(key: AnswerKey) -> dict[Word, Run]:
    words = islice(words_up_to(key.alphabet, 60), BRUTE_WORDS)
    return {word: key.reference.semantics.confirm(word) for word in words if key.reference.domain.confirms(word)}


def listing_refutes(enumerator: Enumerator, key: AnswerKey, expected: dict[Word, Run]) -> bool:
    """In ten times the steps it prints a non-member, or still not a short member."""
    steps, length = key.problem.step_limit
    printed = list_words(enumerator, 10 * steps, Budget(50 * steps)).words
    members = {word for word, run in expected.items() if run.outcome == "accept"}
    return any(len(word) <= length for word in members - printed.keys()) or bool(
        printed.keys() & expected.keys() - members
    )


def brute_force_refutes(mutant: Mutant, key: AnswerKey, expected: dict[Word, Run]) -> bool:
    semantics = key.semantics(mutant.reading.value)
    if isinstance(mutant.reading.value, Enumerator):
        return listing_refutes(mutant.reading.value, key, expected)
    for word, run in expected.items():
        if mutant.reading.model == "grammar" and run.outcome != "accept":
            got = semantics.confirm(word, budget=Budget(2_000))  # a naive search may never end on a non-member
        elif mutant.reading.model in SEARCHED:
            got = semantics.confirm(word, 100_000, Budget(5_000))
        else:
            got = semantics.confirm(word, 100_000)
        if key.reference.criteria.function:
            if run.output is not None and got.outcome != "unfinished" and got.output != run.output:
                return True
        elif got.outcome != "unfinished" and (got.outcome == "accept") != (run.outcome == "accept"):
            return True
    return False


def examine(entry: tuple[str, ProblemSpec]) -> tuple[dict[str, Counter[str]], list[int]]:
    """The verdicts on one problem's mutants, by model, and the length of each first counterexample."""
    name, original = entry
    problem = changed(original, require=[], limits={}, partial=False)
    key, deeper = AnswerKey(problem), changed(problem, effort=10)
    expected, counts, lengths = truth(key), defaultdict(Counter), []
    for mutant in mutants(
        problem, MOST_MACHINES if {"pda", "tm", "enumerator", *SEARCHED} & set(problem.answer) else MOST
    ):
        model = mutant.reading.model
        result = grade(problem, mutant.text, model, explain=False)
        correct = result.verdict == "correct"
        counts[model].update(["mutants", f"{result.certainty} correct" if correct else result.verdict])
        if result.counterexamples:
            lengths.append(len(key.example("", result.counterexamples[0].word)))
        refuted = correct and (
            brute_force_refutes(mutant, key, expected)
            or grade(deeper, mutant.text, model, explain=False).verdict == "incorrect"
        )
        counts[model]["refuted later"] += refuted
        if refuted or result.verdict in ("error", "undecided"):
            print(f"{name}: {result.verdict}\n{mutant.text}\n", file=sys.stderr)
    print(f"{name}: {dict(sum(counts.values(), Counter()))}", file=sys.stderr)
    return counts, lengths


def verdict_on(known: Known) -> str:
    verdict = grade(parse_problem(known.problem), OwnText(known.answer), explain=False).verdict
    if verdict not in (("correct",) if known.right else ("incorrect", "undecided")):
        print(f"{known.problem}: {verdict}\n{known.answer}\n", file=sys.stderr)
        return "misjudged"
    return verdict


def known_answers() -> int:
    answers = [*scanners(MOST_WIDE), *shuttles(MOST_WIDE), *tables()]
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    with ProcessPoolExecutor() as pool:
        for known, verdict in zip(answers, pool.map(verdict_on, answers, chunksize=8), strict=True):
            counts[known.family].update(["answers", verdict])
    rows = [(family, *(row[column] for column in KNOWN_COLUMNS)) for family, row in counts.items()]
    print_table("Answers that are known to be right or wrong", ("answers of", *KNOWN_COLUMNS), rows)
    return int(any(row["misjudged"] for row in counts.values()))


def bank_mutants(topic: str) -> int:
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    lengths: list[int] = []
    with ProcessPoolExecutor() as pool:
        for by_model, found in pool.map(examine, bank(topic)):
            lengths += found
            for model, row in by_model.items():
                counts[model].update(row)
    total = sum(counts.values(), Counter())
    rows = [(model, *(row[column] for column in COLUMNS)) for model, row in (*sorted(counts.items()), ("all", total))]
    print_table("One-edit mutants of the bank's solutions", ("model", *COLUMNS), rows)
    for bound in (8, 15):
        passed = sum(length > bound for length in lengths)
        print(
            f"Testing to length {bound} would pass {passed} of {len(lengths)} wrong ones: {passed / len(lengths):.1%}"
        )
    return 1 if total["refuted later"] or total["error"] else 0


def main(topic: str = "*") -> int:
    faults = 0 if topic == "known" else bank_mutants(topic)
    return max(faults, known_answers() if topic in ("*", "known") else 0)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:2]))
