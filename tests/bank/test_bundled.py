"""What the bundled bank must be. That its problems hold is for `grader bank check`."""

from collections import Counter

import pytest

from grader.bank import bundled
from grader.bank.outline import WEEKS, arranged
from grader.grading.compare.key import AnswerKey
from grader.grading.exercise import exercise_of
from grader.grading.kinds.base.kind import kind_names
from grader.grading.languages import read_answer
from grader.grading.spec import KEYED_KINDS
from grader.grading.variants.checking import fit_variant
from grader.messages import catalogue
from grader.models.write import write
from grader.service.bundled import bundled_folder
from grader.theory.grammar import Grammar


@pytest.fixture(scope="module")
def bank():
    return {slug: bundled.problem(slug) for slug in bundled.files()}


def in_both(wording):
    return bool(wording and wording.en.strip() and wording.es.strip())


def test_it_has_150_problems_and_every_kind(bank):
    assert len(list(bundled_folder("problem_bank").rglob("*.toml"))) == len(bank) >= 150
    assert {problem.kind for problem in bank.values()} == {*KEYED_KINDS, *kind_names()}
    assert [title for title, count in Counter(p.title.en for p in bank.values()).items() if count > 1] == []


def test_each_problem_is_in_both_languages(bank):
    def is_translated(problem):
        feedback = [solution.feedback for solution in problem.solutions if solution.feedback]
        texts = [problem.statement, *feedback]
        return in_both(problem.title) and all(in_both(text) and text.en != text.es for text in texts)

    assert [slug for slug, problem in bank.items() if not is_translated(problem)] == []


def test_each_problem_has_its_folders_topic_a_difficulty_and_tags_with_names(bank):
    assert [slug for slug, p in bank.items() if p.topic != bundled.files()[slug].parent.name] == []
    assert [slug for slug, p in bank.items() if not (p.difficulty and p.tags)] == []
    labels = {label for problem in bank.values() for label in (problem.topic, *problem.tags)}
    assert sorted(label for label in labels if f"bank-label.{label}" not in catalogue()) == []


def shape_of(reading, key):
    """The same for two descriptions that differ only in names and order."""
    value = reading.value
    if isinstance(value, Grammar):
        uses = Counter(item for rule in value.rules for item in rule.left + rule.right)
        unnamed = {variable: uses[variable] for variable in value.variables}
        return Counter(tuple(tuple(unnamed.get(item, item) for item in side) for side in rule) for rule in value.rules)
    if hasattr(value, "transitions"):
        rules = value.transitions
        entered = Counter(rule.target for rule in rules)
        return Counter(rule._replace(source=entered[rule.source], target=entered[rule.target]) for rule in rules)
    return write(reading.model, value, key.context)


def is_solved_otherwise(problem):
    """Of a computed construction, the reference is the computed solution. A minimal machine has only one shape."""
    task = exercise_of(problem).task if problem.is_exercise else None
    key = AnswerKey(task.problem if task else problem)
    reference = read_answer(key, task.worked, None) if task else key.reading
    right = [read_answer(key, one.text, one.model) for one in problem.solutions if one.verdict == "correct"]
    is_forced = "minimal" in key.problem.require
    return any(is_forced or shape_of(reading, key) != shape_of(reference, key) for reading in right)


def test_each_construction_has_a_solution_unlike_its_reference_and_two_mistakes_with_feedback(bank):
    constructions = {slug: fit_variant(p, 1)[1] if p.has_variants else p for slug, p in bank.items() if p.answer}
    assert len(constructions) > 80
    mistakes = {
        slug: {one.text for one in problem.solutions if one.verdict == "incorrect" and one.feedback}
        for slug, problem in constructions.items()
    }
    lacking = [f"{slug}: two mistakes" for slug, texts in mistakes.items() if len(texts) < 2]
    lacking += [f"{slug}: another shape" for slug, p in constructions.items() if not is_solved_otherwise(p)]
    assert lacking == []


def test_the_outline_takes_each_problem_once_and_fills_every_week(bank):
    weeks = bundled.weeks()
    assert sorted(slug for week in weeks for slug in week.slugs) == sorted(bank)
    assert [week.subject for week in weeks] == list(WEEKS)
    assert all(week.title.text("en") != week.title.text("es") for week in weeks)


def test_a_week_goes_from_easy_to_hard_and_a_problem_outside_the_outline_is_named(bank):
    easy, middling, hard = (bank["equal-counts"].model_copy(update={"difficulty": level}) for level in (1, 3, 5))
    weeks = arranged({("grammars", "a"): hard, ("grammars", "b"): middling, ("grammars", "c"): easy})
    assert [(week.number, week.subject, week.slugs) for week in weeks] == [
        (1, "grammars", ("c", "b")),
        (2, "beyond", ("a",)),
    ]
    with pytest.raises(LookupError, match="lambda-calculus/a"):
        arranged({("lambda-calculus", "a"): easy})
