"""Finds the line `model: queue`, by which a text says what it is."""

import re

from grader.models.info import INFO
from grader.notation.lexicon import fold
from grader.notation.numbering import LABEL
from grader.notation.parsed import ModelName

_MODELS = {alias: info.name for info in INFO.values() if info.aliases for alias in info.aliases.split(", ")}
_LINE = re.compile(
    r"^([^\n]{0,40}?)modelo?[ \t]{0,9}[:=][ \t]{0,9}([\w -]{1,40}+)(?://.*)?$", re.IGNORECASE | re.MULTILINE
)


def stated_model(text: str) -> tuple[ModelName | None, str]:
    """The model that a text names, and the text with that line left empty."""
    found = _LINE.search(text) if "model" in text.lower() else None
    if found and (model := _MODELS.get(fold(found[2]))):
        label = LABEL.match(found[1])
        if not found[1][label.end() if label else 0 :].strip():
            return model, text[: found.start()] + text[found.end() :]
    return None, text
