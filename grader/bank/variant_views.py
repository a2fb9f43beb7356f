"""A variant as the API names and shows it."""

from typing import Annotated, Any, Self

from pydantic import BaseModel, Field

from grader.grading.parameters import MAX_ASSIGNED

VariantNumber = Annotated[int, Field(ge=1, le=1_000_000_000)]


class VariantOut(BaseModel):
    number: int
    practice: bool = Field(description="Answers to it spend no attempt and change no grade.")
    values: dict[str, Any] | None = Field(description="Of its parameters. For staff: a reference may hide one.")

    @classmethod
    def of(cls, number: int, drawn: dict[str, Any] | None, *, to_staff: bool) -> Self:
        return cls(number=number, practice=number > MAX_ASSIGNED, values=drawn if to_staff else None)
