"""Fills values into a problem with parameters, which gives an ordinary problem."""

import hashlib
import json
from collections.abc import Mapping

from grader.grading.errors import Cause, ProblemError
from grader.grading.loading import parse_problem
from grader.grading.parameters import Variant
from grader.grading.placeholders.expressions import Scope, Value
from grader.grading.placeholders.templates import shown, template
from grader.grading.spec import ProblemSpec
from grader.grading.validation.parameters import VARYING, with_texts_changed
from grader.grading.variants.drawing import draw
from grader.messages import Message
from grader.notation.errors import NotationError

_ASKED = ("reference", "given", "domain", "limits")


def filled(problem: ProblemSpec, drawn: Mapping[str, Value]) -> ProblemSpec:
    """The ordinary problem that these values give. Raises ProblemError.

    The values may have been drawn for another version of the problem, which must have had the same parameters.
    """
    if drawn.keys() != problem.parameters.keys():
        raise ProblemError(Cause("parameters", Message.of("problem-variants.other-parameters")))
    if not drawn:
        return problem
    scope = scope_of(problem, drawn)

    def fill(text: str, field: str) -> Value:
        try:
            value = template(text).value(scope)
        except NotationError as error:
            raise ProblemError(Cause(field, error.message)) from None
        is_listed = isinstance(value, list) and field.startswith("examples.")
        return value if is_listed or field.startswith(("given.", "limits.")) else shown(value)

    fields = {name: value for name, value in problem.to_mapping().items() if name not in ("parameters", "variants")}
    return parse_problem(
        {name: with_texts_changed(v, name, fill) if name in VARYING else v for name, v in fields.items()}
    )


def scope_of(problem: ProblemSpec, drawn: Mapping[str, Value]) -> Scope:
    return {key: v for name, value in drawn.items() for key, v in problem.parameters[name].named(name, value).items()}


def variant_of(problem: ProblemSpec, number: int) -> tuple[Variant, ProblemSpec]:
    """The variant with this number and its problem, drawn and filled in but not checked. Raises ProblemError."""
    drawn = draw(problem, number)
    posed = filled(problem, drawn)
    return Variant(number, drawn, question_of(posed)), posed


def question_of(problem: ProblemSpec) -> str:
    """A hash of the fields that decide which answers are right.

    In a proof or a multiple-choice question no reference or given decides that, so the statement counts too.
    """
    fields = problem.source_mapping()
    asked = (*_ASKED, "statement") if problem.kind in ("proof", "multiple-choice") else _ASKED
    return hashlib.sha256(json.dumps([fields.get(name) for name in asked], sort_keys=True).encode()).hexdigest()[:32]
