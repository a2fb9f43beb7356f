"""Holds an answer to the conventions that its teacher set, even where the answer states its own."""

from collections.abc import Collection
from dataclasses import replace
from typing import Any

from grader.messages import Message
from grader.notation.conventions import Conventions
from grader.notation.parsed import Parsed
from grader.notation.questions import Question
from grader.theory.contextfree.pda import Pda
from grader.theory.turing.enumerator import Enumerator
from grader.theory.turing.machine import TuringMachine
from grader.theory.turing.stores import StoreMachine

_TAPE_FIELDS = {"tm_tape": "tape", "tm_head": "head", "tm_accept": "accept", "tm_output": "output"}


def own_conventions(value: object) -> dict[str, str]:
    """The conventions that a machine carries with it, by their names."""
    if isinstance(value, Enumerator):
        return {"tm_tape": value.machine.tape, "blank": value.machine.blank}
    if isinstance(value, TuringMachine):
        return {name: getattr(value, field) for name, field in _TAPE_FIELDS.items()} | {"blank": value.blank}
    if isinstance(value, Pda) or (isinstance(value, StoreMachine) and not value.loaded):
        stores = [value.start_stack] if isinstance(value, Pda) else value.stores
        start = ", ".join(" ".join(store) or "ε" for store in dict.fromkeys(stores)) if any(stores) else ""
        return {"pda_accept": value.accept, "pda_start_stack": start, "pda_end_marker": value.end_marker or ""}
    return {}


def apply_binding(answer: Parsed, conventions: Conventions, binding: Collection[str]) -> Parsed:
    """The answer under the binding conventions. Raises a Question if it says that it needs others.

    A JFLAP file and a composite machine have settings that their author never chose. They run under the teacher's.
    """
    own = own_conventions(answer.value)
    for name in (name for name in binding if name in own):
        stated, wanted = own[name], getattr(conventions, name)
        if stated == wanted:
            continue
        said = next((n for n in answer.notes if n.key == "convention-stated" and n.params["setting"] == name), None)
        if name in _TAPE_FIELDS and said is None:
            answer = _under(answer, name, wanted)
        elif name in _TAPE_FIELDS or _is_more_than_a_name(answer.value, name, wanted):
            message = Message.of("convention-binds", setting=name, stated=stated or "ε", preset=wanted or "ε")
            raise Question(message.at(said.line, said.column) if said else message, answer)
    return answer


def _under(answer: Parsed, name: str, wanted: str) -> Parsed:
    value, change = answer.value, dict[str, Any]({_TAPE_FIELDS[name]: wanted})
    if isinstance(value, Enumerator):
        value = replace(value, machine=replace(value.machine, **change))
    else:
        assert isinstance(value, TuringMachine)
        value = replace(value, **change)
    note = Message.of("convention-imposed", setting=name, preset=wanted)
    return replace(answer, value=value, notes=(*answer.notes, note))


def _is_more_than_a_name(machine: object, name: str, wanted: str) -> bool:
    """Whether its marker or its start stack lets it do other things than the teacher's would under another name."""
    assert isinstance(machine, Pda | StoreMachine)
    if name == "pda_end_marker":
        return not wanted
    if isinstance(machine, StoreMachine):
        return any(len(store) != bool(wanted) for store in machine.stores)
    matters = machine.accept != "final" or any(
        {wanted, *machine.start_stack} & set(move.pop) for move in machine.transitions
    )
    return len(machine.start_stack) != bool(wanted) and matters
