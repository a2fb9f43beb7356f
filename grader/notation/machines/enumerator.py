"""Enumerators: the rules of a Turing machine, and a line `print: q` for the states in which it prints."""

import re
from dataclasses import replace

from grader.messages import Message
from grader.notation.errors import NotationError
from grader.notation.lexicon import excerpt
from grader.notation.machines.draft import Draft
from grader.notation.machines.states import States
from grader.notation.machines.turing import read_turing
from grader.notation.machines.write import show_transition, write_machine
from grader.notation.parsed import Context
from grader.theory.turing.enumerator import Enumerator
from grader.theory.turing.properties import clash

_AS_FOR_A_MACHINE = {"print": "accept", "accept": "halt", "reject": "halt"}
"""The reader of Turing machines is told that the printing states accept. Accepting states only halt."""


def read_enumerator(draft: Draft, context: Context) -> Enumerator:
    if not draft.stated("print"):
        raise NotationError(Message.of("bad-enumerator.no-print").at(1, 1))
    draft.headers = [header._replace(kind=_AS_FOR_A_MACHINE.get(header.kind, header.kind)) for header in draft.headers]
    states = States(draft)
    halting = set(states.listed("halt"))
    read = read_turing(draft, replace(context, conventions=replace(context.conventions, tm_accept="state")))
    rules = tuple(rule for rule in read.transitions if rule.source not in halting)
    machine = replace(read, accepting=frozenset(), rejecting=frozenset(), transitions=rules, output="tape")
    if pair := clash(machine):
        first, second = (show_transition(rule, machine) for rule in pair)
        raise states.places[pair[0].source].error(Message.of("bad-enumerator.choice", first=first, second=second))
    stops = set(map(excerpt, halting))
    draft.notes = [
        note
        for note in draft.notes
        if note.code not in ("leaves-halting-state", "no-accepting", "never-on-tape")
        and not (note.key == "odd-state.no-rules" and note.params["state"] in stops)
    ]
    if not read.accepting:
        draft.note(Message.of("no-printing"))
    return Enumerator(machine, read.accepting)


def write_enumerator(enumerator: Enumerator, context: Context) -> str:
    preset = context.conventions
    machine = replace(
        enumerator.machine, accepting=enumerator.printing, accept=preset.tm_accept, output=preset.tm_output
    )
    return re.sub("(?m)^accept:", "print:", write_machine(machine, context))
