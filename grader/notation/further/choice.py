"""Which of the further models a text is, where it does not say."""

from collections.abc import Sequence

from grader.messages import Message
from grader.notation.errors import NotationError
from grader.notation.further.reader import read_further
from grader.notation.parsed import Context, ModelName, Parsed


def read_one_of(text: str, models: Sequence[ModelName], context: Context) -> Parsed:
    """The only one that it can be read as. If there is none, the error is that of the reader that got furthest."""
    readings, errors = [], []
    for model in dict.fromkeys(models):
        try:
            readings.append(read_further(text, model, context))
        except NotationError as error:
            errors.append(error)
    if len(readings) > 1:
        names = [reading.model for reading in readings]
        raise NotationError(Message.of("ambiguous.model", models=names, first=names[0]).at(1, 1))
    if not readings:
        raise max(errors, key=lambda error: error.line or 0)
    return readings[0]
