"""Graphviz's language."""

from grader.notation.diagram.graph import graph_of, machine_of
from grader.notation.parsed import ModelName, Value

_ESCAPES = str.maketrans({"\\": "\\\\", '"': '\\"', "&": "&amp;"})


def to_dot(model: ModelName, value: Value) -> str:
    """A machine's diagram in DOT. Nodes are numbered, so a user's text stands only in labels."""
    graph = graph_of(machine_of(model, value))
    nodes = {state: f"n{number}" for number, state in enumerate(graph.captions)}
    lines = ["rankdir=LR", "node [shape=circle]", 'start [shape=none, label="", width=0, height=0]']
    for state, caption in graph.captions.items():
        shape = ", shape=doublecircle" if state in graph.accepting else ""
        lines.append(f"{nodes[state]} [label={_label(caption)}{shape}]")
    lines.append(f"start -> {nodes[graph.start]}")
    lines += (f"{nodes[s]} -> {nodes[t]} [label={_label(*label)}]" for (s, t), label in graph.arrows.items())
    return "digraph {\n" + "".join(f"  {line};\n" for line in lines) + "}\n"


def _label(*lines: str) -> str:
    return '"' + "\\n".join(line.translate(_ESCAPES) for line in lines) + '"'
