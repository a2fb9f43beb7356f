"""Holds an answer to the conventions that its teacher set, even where the answer states its own."""

from collections.abc import Collection
from dataclasses import replace

from grader.messages import Message
from grader.models.lookup import model_named
from grader.notation.conventions import Conventions
from grader.notation.parsed import Parsed
from grader.notation.questions import Question


def apply_binding(answer: Parsed, conventions: Conventions, binding: Collection[str]) -> Parsed:
    """The answer under the binding conventions. Raises a Question if it says that it needs others.

    A JFLAP file and a composite machine have settings that their author never chose. They run under the teacher's.
    """
    model = model_named(answer.model)
    own = model.own_conventions(answer.value)
    for name in (name for name in binding if name in own):
        stated, wanted = own[name], getattr(conventions, name)
        if stated == wanted:
            continue
        said = next((n for n in answer.notes if n.key == "convention-stated" and n.params["setting"] == name), None)
        if model.under_convention and said is None:
            note = Message.of("convention-imposed", setting=name, preset=wanted)
            value = model.under_convention(answer.value, name, wanted)
            answer = replace(answer, value=value, notes=(*answer.notes, note))
        elif model.convention_matters(answer.value, name, wanted):
            message = Message.of("convention-binds", setting=name, stated=stated or "ε", preset=wanted or "ε")
            raise Question(message.at(said.line, said.column) if said else message, answer)
    return answer
