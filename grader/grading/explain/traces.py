"""A trace as JSON."""

from typing import Any

from grader.theory.trace import Step, Trace


def trace_to_dict(trace: Trace) -> dict[str, Any]:
    """The trace as JSON.

    Symbols come as lists, so that a reader need not split words. What a model lacks is left out.
    """
    tree = [{"label": node.label, "parent": node.parent, "variable": node.variable} for node in trace.tree]
    return _present({"steps": [_step(step) for step in trace.steps], "tree": tree or None, "dies_at": trace.dies_at})


def _step(step: Step) -> dict[str, Any]:
    tapes = [{"cells": list(tape.cells), "head": tape.head, "offset": tape.offset} for tape in step.tapes]
    words = {"stack": step.stack, "output": step.output, "form": step.form}
    return _present(
        {"number": step.number, "states": list(step.states) or None, "read": step.read, "tapes": tapes or None}
        | {name: None if word is None else list(word) for name, word in words.items()}
        | {"stores": [list(word) for word in step.stores] or None}
        | {"printed": None if step.printed is None else [list(word) for word in step.printed]}
    )


def _present(fields: dict[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in fields.items() if value is not None}
