"""The part of a problem that a student may see."""

from typing import Any

from grader.grading.kinds.base.kind import kind_named
from grader.grading.spec import BilingualText, Examples, ProblemSpec


def student_view(problem: ProblemSpec, lang: str = "en") -> dict[str, Any]:
    """JSON with all that a student may know. It lists what is shown, so a new field stays hidden until it is added."""
    shows_givens = problem.is_exercise and not problem.has_variants
    if problem.has_variants:  # These fields hold placeholders, which only a variant fills.
        problem = problem.model_copy(update={"statement": BilingualText(), "domain": None, "examples": Examples()})
    return {
        "kind": problem.kind,
        "title": problem.title_in(lang),
        "statement": problem.statement.in_language(lang),
        "topic": problem.topic,
        "tags": list(problem.tags),
        "difficulty": problem.difficulty,
        "alphabet": list(problem.alphabet),
        "answer": list(problem.answer),
        "require": list(problem.require),
        "limits": problem.stated_limits,
        "conventions": problem.settings.to_mapping(),
        "binding": list(problem.binds),
        "domain": problem.domain.text if problem.domain else None,
        "examples": problem.examples.model_dump(mode="json"),
        "partial": problem.partial,
        "given": kind_named(problem.kind).shown(problem, lang) if shows_givens else [],
    }
