"""Numbers that are kept up to date as a word goes by, for a monitor to test."""

from dataclasses import dataclass
from typing import Any, Protocol

TICK = -1
"""In place of a symbol's index: one repetition of a block's base has ended."""

Weights = list[list[int]]
"""For each block, for each symbol and last for `TICK`."""


class Register(Protocol):
    """A number that is kept up to date, modulo `modulus` or no higher than `cap` where it has one."""

    @property
    def start(self) -> tuple[Any, ...]:
        """The state at the start, whose first item is the number, or None where that has no value."""

    @property
    def stop(self) -> int:
        """The first block that no longer changes it."""

    @property
    def finite(self) -> bool: ...

    def read(self, state: Any, block: int, symbol: int) -> tuple[Any, ...]: ...


@dataclass(frozen=True)
class Sum:
    """Weighted symbols and ticks, and weighted occurrences of longer words in runs of blocks."""

    weights: Weights
    needles: list[tuple[tuple[int, ...], range, int]]
    modulus: int | None
    cap: int | None

    @property
    def start(self) -> tuple[Any, ...]:
        return (0, *[()] * len(self.needles))

    @property
    def stop(self) -> int:
        weighted = [block + 1 for block, row in enumerate(self.weights) if any(row)]
        return max([0, *weighted, *(blocks.stop for _, blocks, _ in self.needles)])

    @property
    def finite(self) -> bool:
        return self.modulus is not None or self.cap is not None

    def read(self, state: Any, block: int, symbol: int) -> tuple[Any, ...]:
        total, *windows = state
        total += self.weights[block][symbol]
        for index, (needle, blocks, weight) in enumerate(self.needles):
            if symbol != TICK and block in blocks:
                window = (*windows[index], symbol)
                total += weight * (window == needle)
                while window and (window == needle or window != needle[: len(window)]):
                    window = window[1:]
                windows[index] = window
        return (_reduced(total, self.modulus, self.cap), *windows)


@dataclass(frozen=True)
class Digits:
    """The number that a run of blocks spells in binary, forwards or backwards."""

    digits: list[int | None]
    blocks: range
    backwards: bool
    modulus: int | None
    cap: int | None
    start = (0, 1)

    @property
    def stop(self) -> int:
        return self.blocks.stop

    @property
    def finite(self) -> bool:
        return self.modulus is not None or self.cap is not None

    def read(self, state: Any, block: int, symbol: int) -> tuple[Any, ...]:
        value, place = state
        if symbol == TICK or block not in self.blocks or value is None:
            return value, place
        digit = self.digits[symbol]
        if digit is None:
            return None, 1
        value, place = (value + digit * place, 2 * place) if self.backwards else (2 * value + digit, place)
        return _reduced(value, self.modulus, self.cap), _reduced(place, self.modulus, self.cap)


def _reduced(value: int, modulus: int | None, cap: int | None) -> int:
    return value % modulus if modulus else value if cap is None else max(-cap, min(value, cap))
