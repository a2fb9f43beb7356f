"""A given that picks several parts of an exercise."""

from typing import Annotated, Any, Literal

from pydantic import Field

from grader.grading.kinds.frame.given import Given
from grader.grading.problem import OneOrMore
from grader.grading.schema import AnyCase


def some_of(*choices: str) -> Given:
    """`pose` gets them once each and in this order. The form shows them, so the givens do not."""
    literal: Any = Literal
    listing: Any = tuple
    shape = Annotated[listing[Annotated[literal[choices], AnyCase], ...], OneOrMore, Field(min_length=1)]
    return Given("choices", shape, lambda taken, _: tuple(one for one in choices if one in taken), secret=True)
