"""Budgets, which limit the work that an algorithm may do.

They never count time, so that a result is the same on a busy machine and on an idle one.
"""


class OutOfBudget(Exception):
    """Raised when the work allowed is spent. What was computed until then still holds."""


class Budget:
    """An allowance of work, in the unit that the algorithm's docstring names.

    An algorithm charges the same with its caches cold or warm, compiled or plain, and under any hash seed.
    """

    __slots__ = ("left", "limit")

    def __init__(self, limit: int) -> None:
        self.limit = limit
        self.left = limit

    @property
    def spent(self) -> int:
        return self.limit - self.left

    def spend(self, work: int = 1) -> None:
        self.left -= work
        if self.left < 0:
            raise OutOfBudget
