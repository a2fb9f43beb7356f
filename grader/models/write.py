"""The canonical text of a value: how an answer is shown as it was understood."""

from grader.models.info import INFO
from grader.models.lookup import model_named
from grader.notation.parsed import Context, ModelName, Value


def write(model: ModelName, value: Value, context: Context) -> str:
    """A text that reads back to an equal value under the same context. Each model's writer says what it normalises."""
    text = model_named(model).write(value, context)
    return f"model: {model}\n{text}" if INFO[model].aliases else text
