"""The machines that every composite may use. Each starts and ends on a blank, with a word to its left."""

from functools import cache

from grader.notation.composite.parse import parse
from grader.notation.composite.syntax import Machine

_SOURCE = """
machine B
back: L ; not □ -> erase
erase: □ ; -> back

machine S_L
begin: L_□ ; -> next
next: R ; σ := any -> put
put: L σ ; not □ -> skip
skip: R ; -> next

machine S_R
next: L ; σ := not □ -> put ; □ -> done
put: R σ L ; -> next
done: R □ R_□

machine C
begin: L_□ ; -> next
next: R ; σ := not □ -> put ; □ -> done
put: □ R_□ R_□ σ L_□ L_□ σ ; -> next
done: R_□
"""

_ALIASES = {
    "B": ("erase", "borrar"),
    "S_L": ("S_◁", "S◁", "S_←", "S←", "shift_left"),
    "S_R": ("S_▷", "S▷", "shift_right"),
    "C": ("copy", "copiar"),
}


@cache
def standard_machines() -> dict[str, Machine]:
    """The standard machines, by each of their names."""
    machines = parse(_SOURCE, ()).machines
    return machines | {alias: machines[name] for name, aliases in _ALIASES.items() for alias in aliases}
