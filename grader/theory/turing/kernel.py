"""The machine loops, compiled. Importing this imports numba."""

from array import array
from pathlib import Path
from typing import Any, TypeVar
from zlib import crc32

import numpy as np

from grader.theory import compiled
from grader.theory.turing.fast import batch, ending, loop, search, table
from grader.theory.turing.machine import Transition, TuringMachine

Record = TypeVar("Record", bound=tuple[Any, ...])

compiled.kernel_parts(table.link, ending.refusal, ending.halt, *loop.PARTS, *search.PARTS)

# numba sees a change only in the file of the function that it was given, not in those of the functions that it calls.
_VERSION = crc32(
    b"".join(Path(str(module.__file__)).read_bytes() for module in (compiled, ending, loop, search, table))
)

RUN_BATCH = {
    True: compiled.kernel(batch.batched(loop.run, _VERSION)),
    False: compiled.kernel(batch.batched(search.run, _VERSION)),
}
"""By whether the machine is deterministic."""


def viewed(record: Record) -> Record:
    """The same named tuple over the same memory, with the arrays that numba takes."""
    return type(record)(*[np.asarray(field) if isinstance(field, array) else field for field in record])


def warm() -> None:
    """Compile both loops, or load them from disk, so that no answer waits for it."""
    rules = tuple(Transition("q", ("_",), "q", ("_",), (move,)) for move in ("L", "R"))
    flat, _ = table.tabulate(TuringMachine(("q",), "q", frozenset(), rules), ())
    nothing = batch.Batch(table.zeros(0), table.zeros(0), array("q"), table.zeros(0))
    for deterministic, space in ((True, loop.allocate(1, 8)), (False, search.allocate(1, 8))):
        RUN_BATCH[deterministic](viewed(flat), viewed(space), viewed(nothing), 0, 0, 0, 0)
