"""The base class and the field types that all tables of a problem file share."""

from collections.abc import Mapping
from typing import Annotated, Any

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, StrictStr, model_validator


def _fold(value: Any) -> Any:
    return value.strip().lower() if isinstance(value, str) else value


def digit_as_symbol(value: Any) -> Any:
    return str(value) if type(value) is int and 0 <= value <= 9 else value


AnyCase = BeforeValidator(_fold)
Label = Annotated[StrictStr, Field(max_length=100)]


class SpecTable(BaseModel):
    """A table of a problem file: immutable, with no unknown keys, and with keys in any letter case."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)

    @model_validator(mode="before")
    @classmethod
    def _keys_in_any_case(cls, data: Any) -> Any:
        """Lowercases the keys. Two that differ only in case are left alone, so that one is refused and not dropped."""
        if not isinstance(data, Mapping):
            return data
        folded = {_fold(key): value for key, value in data.items()}
        return folded if len(folded) == len(data) else data
