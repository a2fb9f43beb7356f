"""Reachability in a graph."""

from collections.abc import Hashable, Iterable
from typing import TypeVar

State = TypeVar("State", bound=Hashable)


def reachable(starts: Iterable[State], arrows: Iterable[tuple[State, State]]) -> set[State]:
    targets: dict[State, list[State]] = {}
    for source, target in arrows:
        targets.setdefault(source, []).append(target)
    seen = set(starts)
    pending = list(seen)
    for state in pending:
        for target in targets.get(state, ()):
            if target not in seen:
                seen.add(target)
                pending.append(target)
    return seen
