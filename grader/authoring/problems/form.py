"""What the form for writing a problem offers, and when each part of it applies. The rules are the engine's own."""

from typing import Any

from grader.grading.bearing import BEARINGS
from grader.grading.limits import LIMITS
from grader.grading.parameters import PARAMETER_TYPES
from grader.grading.requirements import REQUIREMENTS
from grader.grading.spec import KEYED_KINDS
from grader.models.info import (
    DOMAIN_MODELS,
    answer_models,
    models_with_limit,
    models_with_requirement,
    reference_models,
)
from grader.notation.conventions import CHOICES, DIALECTS, resolve

BLANK = {"alphabet": ["a", "b"], "answer": ["dfa"], "reference": {"model": "regex", "text": ""}}


def vocabulary(course_dialect: str | None) -> dict[str, Any]:
    """A problem of a kind that is not in `answers` is written as TOML."""
    return {
        "answers": {kind: answer_models(kind) for kind in KEYED_KINDS},
        "references": {kind: reference_models(kind) for kind in KEYED_KINDS},
        "domains": DOMAIN_MODELS,
        "requirements": {name: models_with_requirement(name) for name in REQUIREMENTS},
        "limits": {name: models_with_limit(name) for name in LIMITS},
        "conventions": _conventions(),
        "parameters": {
            name: {"settings": row.keys, "measure": row.measure, "usual": row.usual}
            for name, row in PARAMETER_TYPES.items()
        },
        "presets": {name: resolve(name).to_mapping() for name in DIALECTS},
        "dialect": course_dialect or "default",
    }


def _conventions() -> dict[str, dict[str, Any]]:
    """For each convention that a problem of the form may need, its values and the ways in which it comes to matter."""
    offered: dict[str, dict[str, Any]] = {}
    for row in BEARINGS:
        convention = offered.setdefault(row.convention, {"choices": CHOICES[row.convention], "when": []})
        convention["when"].append({"models": row.models, "needs": row.needs, "unless": row.unless})
    return offered
