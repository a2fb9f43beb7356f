"""An answer in another format. The writers are imported on use, since every command imports `Format`."""

from typing import TYPE_CHECKING, Literal

if TYPE_CHECKING:
    from grader.notation.parsed import Context, Parsed

Format = Literal["jff", "dot", "tikz", "text"]


def export(reading: "Parsed", context: "Context", to: Format, *, function: bool, lang: str) -> str:
    """The answer written in another format.

    With `function`, a Turing machine leaves its output where JFLAP looks for it. Raises NotationError.
    """
    from grader.models.write import write
    from grader.notation.diagram.dot import to_dot
    from grader.notation.diagram.tikz import to_tikz
    from grader.notation.jflap.export.writer import write_jflap

    model, value, positions = reading.model, reading.value, reading.positions
    match to:
        case "jff":
            text = write_jflap(model, value, context, positions=positions, function=function, lang=lang)
        case "dot":
            text = to_dot(model, value)
        case "tikz":
            text = to_tikz(model, value, positions=positions)
        case "text":
            text = write(model, value, context)
    return text.rstrip("\n") + "\n"
