"""What the form for writing a problem offers, and when each part of it applies. The rules are the engine's own."""

from typing import Any

from grader.grading.limits import LIMITS
from grader.grading.parameters import SORTS
from grader.grading.problem import KEYED_KINDS
from grader.grading.requirements import REQUIREMENTS
from grader.grading.shape import ANSWER_MODELS, DOMAIN_MODELS, REFERENCE_MODELS
from grader.notation.conventions import CHOICES, DIALECTS, resolve

BLANK = {"alphabet": ["a", "b"], "answer": ["dfa"], "reference": {"model": "regex", "text": ""}}

_BEARS_ON = {
    "plus": ("regex", "set"),
    "dfa_missing": ("dfa",),
    "count_sink": ("dfa",),
    "pda_accept": ("pda", "two-stack", "queue"),
    "pda_start_stack": ("pda", "two-stack", "queue"),
    "pda_end_marker": ("pda", "two-stack", "queue"),
    "tm_tape": ("tm", "enumerator"),
    "tm_head": ("tm",),
    "tm_accept": ("tm",),
    "tm_output": ("tm",),
    "blank": ("tm", "enumerator", "function"),
    "moore_output": ("moore",),
    "normal_forms": ("cnf", "gnf", "clean", "no-epsilon"),
    "linear_rules": ("right-linear", "left-linear"),
}
"""For each convention, the models and requirements under which it matters."""


def vocabulary(course_dialect: str | None) -> dict[str, Any]:
    """A problem of a kind that is not in `answers` is written as TOML."""
    return {
        "answers": {kind: ANSWER_MODELS[kind] for kind in KEYED_KINDS},
        "references": {kind: REFERENCE_MODELS[kind] for kind in KEYED_KINDS},
        "domains": DOMAIN_MODELS,
        "requirements": {name: demand.models for name, demand in REQUIREMENTS.items()},
        "limits": {name: measure.models for name, measure in LIMITS.items()},
        "conventions": {name: {"choices": CHOICES[name], "when": when} for name, when in _BEARS_ON.items()},
        "parameters": {name: sort.keys for name, sort in SORTS.items()},
        "presets": {name: resolve(name).to_mapping() for name in DIALECTS},
        "dialect": course_dialect or "default",
    }
