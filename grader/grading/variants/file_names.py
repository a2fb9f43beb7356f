"""Finds a variant's number in the path of a file that was handed in outside the service."""

import re

NAMED = re.compile(r"(?<![^\W\d_])variante?[\s_.-]*([0-9]{1,9})(?![0-9])", re.IGNORECASE)


def variant_named(path: str) -> int | None:
    """The number in a path such as `variant-7.jff` or `Variante 7/answer.txt`. None if it names none, or two."""
    numbers = {int(number) for number in NAMED.findall(path)}
    return (numbers.pop() or None) if len(numbers) == 1 else None
