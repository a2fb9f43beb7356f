"""What the form for writing a problem offers, and when each part of it applies. The rules are the engine's own."""

from typing import Any

from grader.grading.bearing import BEARINGS
from grader.grading.limits import LIMITS
from grader.grading.parameters import PARAMETER_TYPES
from grader.grading.requirements import REQUIREMENTS
from grader.grading.spec import ANSWER_MODELS, DOMAIN_MODELS, KEYED_KINDS, REFERENCE_MODELS
from grader.notation.conventions import CHOICES, DIALECTS, resolve

BLANK = {"alphabet": ["a", "b"], "answer": ["dfa"], "reference": {"model": "regex", "text": ""}}


def vocabulary(course_dialect: str | None) -> dict[str, Any]:
    """A problem of a kind that is not in `answers` is written as TOML."""
    return {
        "answers": {kind: ANSWER_MODELS[kind] for kind in KEYED_KINDS},
        "references": {kind: REFERENCE_MODELS[kind] for kind in KEYED_KINDS},
        "domains": DOMAIN_MODELS,
        "requirements": {name: demand.models for name, demand in REQUIREMENTS.items()},
        "limits": {name: measure.models for name, measure in LIMITS.items()},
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
