"""Short ways to read a machine in a test."""

import pytest

from grader.models.lookup import model_named
from grader.notation.conventions import resolve
from grader.notation.errors import NotationError
from grader.notation.machines.write import write_machine
from grader.notation.parsed import Context


def context(alphabet="ab", dialect=None, symbols=(), **conventions):
    return Context(None if alphabet is None else tuple(alphabet), resolve(dialect, conventions), tuple(symbols))


def read(text, model, *args, **options):
    return read_machine(text, model, context(*args, **options))


def value(text, model, *args, **options):
    return read(text, model, *args, **options).value


def canonical(text, model, *args, **options):
    return write_machine(value(text, model, *args, **options), context(*args, **options))


def notes(text, model, *args, **options):
    found = read(text, model, *args, **options).notes
    assert all(note.text("en") != note.text("es") for note in found)
    return [(note.key, note.line) for note in found]


def refusal(text, model, *args, **options):
    with pytest.raises(NotationError) as caught:
        read(text, model, *args, **options)
    message = caught.value.message
    assert message.text("en") != message.text("es")
    return message.key, message.line, message.column


def read_machine(text, model, context):
    return model_named(model).read(text, [model], context)
