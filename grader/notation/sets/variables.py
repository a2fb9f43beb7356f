"""The checks on variables that need the whole statement: a letter must have one role, and the text must show which."""

import re
from collections.abc import Iterator

from grader.messages import Message
from grader.notation import limits
from grader.notation.sets.scanner import Scanner
from grader.theory.sets import syntax as s
from grader.theory.sets.shapes import pieces

_RAISED_SIGNS = {"t": "^R", "i": "^R", "R": "^R", "c": ""}
"""The letters that some books raise to reverse a word, or to swap its symbols."""
_LOWERED = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


def check_names(scanner: Scanner, node: s.Node) -> None:
    """Refuses a name that stands for two variables, and one that may be no variable at all."""
    atoms = sum(isinstance(inner, s.Compare | s.Property | s.Relation) for inner in node.walk())
    limits.check(atoms, limits.MAX_SET_COMPARISONS, "set-comparisons", scanner.passage.numbers[0], 1)
    for name in _shadowed(node, frozenset()):
        raise scanner.error(Message.of("bad-set.name-in-use", name=name), scanner.names.first_seen.get(name, 0))
    variables = dict.fromkeys(inner for inner in node.walk() if isinstance(inner, s.Variable))
    names = {variable.name for variable in variables}
    for variable in variables:
        name, stem = variable.name, variable.name[0]
        at = scanner.names.first_seen.get(name, 0)
        if name[1:2].isdigit() and stem in scanner.glued and stem in names:
            digit, at = scanner.glued[stem]
            if re.search(rf"{re.escape(stem)}_?{name[1]}", scanner.text):
                first, second = stem + digit.translate(_LOWERED), f"{stem} {digit}"
                raise scanner.error(Message.of("ambiguous.set", text=stem + digit, first=first, second=second), at)
        if isinstance(variable, s.NumberVar) and (name in scanner.raised_signs or _is_only_raised(variable, node)):
            meant = _RAISED_SIGNS.get(name, "^R")
            message = Message.of("ambiguous.set-raised", name=name) if meant else Message.of("bad-set.word-complement")
            raise scanner.error(message, at)
        if name.endswith("'") and name[:-1] in names and _is_unconstrained(variable, node):
            raise scanner.error(Message.of("ambiguous.set-prime", name=name, stem=name[:-1]), at)


def _shadowed(node: s.Node, outer: frozenset[str]) -> Iterator[str]:
    if isinstance(node, s.Builder | s.Quantified):
        whole_head = [node.head] if isinstance(node, s.Builder) and node.condition != s.TRUE else []
        yield from (variable.name for variable in node.bound if variable.name in outer and variable not in whole_head)
        outer |= {variable.name for variable in node.bound}
    for child in node.children:
        yield from _shadowed(child, outer)


def _is_only_raised(variable: s.NumberVar, root: s.Node) -> bool:
    """Whether it is the t of `w w^t`: a letter that books use as a sign, and that is nowhere plainly a number."""
    if variable.name not in _RAISED_SIGNS:
        return False
    users = (n for n in root.walk() if variable in n.children and not isinstance(n, s.Builder | s.Quantified))
    return all(
        isinstance(user, s.Repeat) and any(isinstance(inner, s.WordVar) for inner in user.inner.variables)
        for user in users
    )


def _is_unconstrained(variable: s.Variable, root: s.Node) -> bool:
    return isinstance(variable, s.WordVar) and any(
        isinstance(node, s.Builder) and variable in node.bound and variable.name not in node.condition.free
        for node in root.walk()
    )


def unquantified(hidden: list[str], condition: s.Condition) -> str | None:
    """The first of these variables, which only the condition has, that is not plainly meant as "for some".

    It is plain where an equation or a relation gives the variable its value from the word, as `n = 2k` does. In
    `n ≠ 2k` it may mean "for all", and in `n > k` or `w starts with u` it may be a constant that was never given.
    """
    atoms = list(_atoms(condition, holds=True))
    giving = [atom for atom, holds in atoms if holds and _gives_values(atom)]
    known = condition.free.difference(hidden)
    for _ in hidden:
        known = known.union(*(atom.free for atom in giving if atom.free & known))
    for name in hidden:
        users = [atom for atom, _ in atoms if name in atom.free]
        if name not in known or (len(users) == 1 and _fits_anything(name, users[0])):
            return name
    return None


def _atoms(condition: s.Condition, holds: bool) -> Iterator[tuple[s.Condition, bool]]:
    """Each atom, and whether the condition asserts it."""
    match condition:
        case s.Not(inner):
            yield from _atoms(inner, not holds)
        case s.Quantified(_, _, body):
            yield from _atoms(body, holds)
        case s.Connective(kind, parts):
            for index, part in enumerate(parts):
                yield from _atoms(part, holds and kind != "iff" and not (kind == "implies" and index == 0))
        case _:
            yield condition, holds


def _gives_values(atom: s.Condition) -> bool:
    return (isinstance(atom, s.Compare) and atom.operator == "=") or (
        isinstance(atom, s.Relation) and atom.kind != "!="
    )


def _fits_anything(name: str, atom: s.Condition) -> bool:
    """Whether the variable is a whole side of the atom, or stands at an end of the word that the verb leaves open."""
    if isinstance(atom, s.Relation) and atom.kind in ("contains", "starts", "ends"):
        parts = pieces(atom.other)
        ends = {"contains": parts[:1] + parts[-1:], "starts": parts[-1:], "ends": parts[:1]}[atom.kind]
        if any(end.free == {name} for end in ends):
            return True
    return any(isinstance(side, s.Variable) and side.name == name for side in atom.children) and (
        sum(name in side.free for side in atom.children) == 1
    )
