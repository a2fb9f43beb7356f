"""The base models for what a platform sends in launches, lists and responses, which are read leniently."""

from typing import Annotated, Any

from pydantic import BaseModel, ConfigDict, StringConstraints, model_validator

Id = Annotated[str, StringConstraints(min_length=1, max_length=255, pattern=r"^[^\x00]*$")]


class Claims(BaseModel):
    """The base of what a platform sends.

    It may add keys, write null for what it leaves out, and write an id as a number.
    """

    model_config = ConfigDict(frozen=True, coerce_numbers_to_str=True, allow_inf_nan=False)

    @model_validator(mode="before")
    @classmethod
    def _without_nulls(cls, given: Any) -> Any:
        """Drops the keys whose value is null. PHP also writes an empty object as an empty list."""
        if given == []:
            return {}
        return {key: value for key, value in given.items() if value is not None} if isinstance(given, dict) else given


class Person(Claims):
    name: str = ""
    given_name: str = ""
    family_name: str = ""
    email: str = ""

    @property
    def shown_name(self) -> str:
        return one_line(self.name) or one_line(f"{self.given_name} {self.family_name}") or one_line(self.email)


class Software(Claims):
    product_family_code: str = ""


def one_line(text: str) -> str:
    return " ".join("".join(each if each.isprintable() else " " for each in text[:1000]).split())[:200]
