"""Pictures of machines."""

from grader.notation.diagram.dot import to_dot
from grader.notation.diagram.placement import Positions, layout
from grader.notation.diagram.tikz import to_tikz

__all__ = ["Positions", "layout", "to_dot", "to_tikz"]
