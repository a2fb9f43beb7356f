"""Short ways for the tests of notation to read a text."""

import pytest

from grader.messages import LANGUAGES
from grader.models.read import read
from grader.models.write import write
from grader.notation.conventions import resolve
from grader.notation.errors import NotationError
from grader.notation.parsed import Context


def context(alphabet="ab", **conventions):
    """The alphabet is a string of characters, a list of symbols, or None."""
    return Context(alphabet and tuple(alphabet), resolve(None, conventions))


def understood(text, models, alphabet="ab", **conventions):
    """The canonical text, and the keys of the notes."""
    where = context(alphabet, **conventions)
    reading = read(text, models.split(), where)
    assert all(note.text(lang) for note in reading.notes for lang in LANGUAGES)
    return write(reading.model, reading.value, where), [note.key for note in reading.notes]


def refusal(text, models, alphabet="ab", **conventions):
    with pytest.raises(NotationError) as caught:
        read(text, models.split(), context(alphabet, **conventions))
    message = caught.value.message
    assert all(message.text(lang) for lang in LANGUAGES)
    return message
