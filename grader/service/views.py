"""Making the model that the API shows of a row. Workers use it too, so it needs no web framework."""

from typing import TypeVar

from pydantic import BaseModel

View = TypeVar("View", bound=BaseModel)


def view_of(shape: type[View], source: object, /, **given: object) -> View:
    """A `shape` with the given fields. Each of its other fields is the source's attribute of the same name."""
    copied = {name: getattr(source, name) for name in shape.model_fields if name not in given}
    return shape(**copied, **given)
