"""The result of running a machine, grammar or expression on one word."""

from dataclasses import dataclass
from typing import Literal

from grader.theory.words import Word

Outcome = Literal["accept", "reject", "loops", "hangs", "never-accepts", "step-limit", "unfinished"]
"""`loops` is shown never to halt, and `never-accepts` never to accept, though it was not seen to halt.
`step-limit` is a machine that has not accepted within the steps it was given.
`unfinished` is a search that ran out of budget: it says nothing about the word."""

Endless = Literal["loops", "hangs", "step-limit"]
"""The outcomes of a run that was not seen to halt."""


@dataclass(frozen=True, slots=True)
class Run:
    outcome: Outcome
    output: Word | None = None
    """What a machine that computes has written, if it gave an output."""
    steps: int = 0
    """The steps of a Turing machine: of the shortest accepting run, or else of the longest that was followed."""
    conflicting_outputs: tuple[Word, ...] = ()
    """Two outputs, where a transducer or a grammar gives more than one. There is then no `output`."""
