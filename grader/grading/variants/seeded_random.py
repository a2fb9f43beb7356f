"""Random choices that are the same in every process, Python version and release: SHA-256 of a seed and a counter."""

import hashlib
import json
from collections.abc import Iterable, Sequence
from typing import TypeVar

T = TypeVar("T")
Option = TypeVar("Option", bound=int | str)


class SeededRandom:
    def __init__(self, *seed: int | str) -> None:
        self._seed = json.dumps(seed)
        self._draws = 0

    def below(self, bound: int) -> int:
        self._draws += 1
        return int.from_bytes(self._hash(str(self._draws))) % bound

    def between(self, least: int, most: int) -> int:
        return least + self.below(most - least + 1)

    def one_of(self, items: Sequence[T]) -> T:
        return items[self.below(len(items))]

    def shuffled(self, items: Iterable[T]) -> list[T]:
        left = list(items)
        return [left.pop(self.below(len(left))) for _ in range(len(left))]

    def stable_choice(self, options: Iterable[Option]) -> Option:
        """A uniform choice by rendezvous hashing.

        It changes only if it is taken away, or to an option that is added.
        """
        return max(options, key=lambda option: self._hash(f"={option}"))

    def _hash(self, text: str) -> bytes:
        return hashlib.sha256(f"{self._seed}{text}".encode()).digest()
