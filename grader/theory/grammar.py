"""A grammar, context-free or unrestricted."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from grader.theory.words import Symbol


@dataclass(frozen=True, slots=True)
class Variable:
    """A type of its own, since a terminal may have any name."""

    name: str


Form = tuple[Variable | Symbol, ...]


class Rule(NamedTuple):
    left: Form
    """Holds a variable; in a context-free rule, nothing else."""
    right: Form


@dataclass(frozen=True)
class Grammar:
    start: Variable
    rules: tuple[Rule, ...]
    """No rule stands twice."""

    @cached_property
    def variables(self) -> tuple[Variable, ...]:
        """The start, then the others as the rules first mention them."""
        items = (item for rule in self.rules for item in rule.left + rule.right)
        return tuple(dict.fromkeys((self.start, *(item for item in items if isinstance(item, Variable)))))

    @cached_property
    def is_context_free(self) -> bool:
        return all(len(rule.left) == 1 and isinstance(rule.left[0], Variable) for rule in self.rules)
