"""Which row is the header, and which columns hold the address, the name and the role."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import get_args

from grader.courses.importing.headings import AddressKind, Kind, NameKind, kind_of, names_the_student, role_named, words
from grader.courses.importing.sheet import Row

_HEADER_ROWS = 50
_LOGIN_ORDER: tuple[Kind, ...] = ("login", "own address", "official address", "address")
_NAME_ORDER: tuple[Kind, ...] = ("given", "middle", "family", "second family", "suffix")


@dataclass(frozen=True)
class Columns:
    header: Row
    address: int | None
    name: tuple[int, ...]
    """In the order in which they are said."""
    role: int | None
    doubtful: tuple[int, ...] = ()
    """The columns of addresses that the teacher must choose among, since none is surely the students' own."""


def find_columns(rows: Sequence[Row]) -> Columns | None:
    if (header := max(_possible_headers(rows), key=_likeness, default=None)) is None:
        return None
    kinds = _kinds(header, next((row for row in rows if row.line == header.line - 1), None))
    body = [row for row in rows if row.line > header.line]
    if len(kinds) == 1 and sum(len(row.cells) > 1 for row in body) * 2 > len(body):  # a title such as “Students”
        return None
    role = kinds.index("role") if "role" in kinds else None
    if role is not None and not any(role_named(row.cell(role)) for row in body) and _all_numbered(body, role):
        role = None  # in Chile, a “rol” is a student's number
    address, doubtful = _address_column(header, kinds, body)
    return Columns(header, address, _name_columns(header, kinds, body), role, doubtful)


def _possible_headers(rows: Sequence[Row]) -> Iterator[Row]:
    """Rows with a heading that we know, above the people. A title may hold the teacher's address, but not three."""
    addresses_above = 0
    for row in rows[:_HEADER_ROWS]:
        if row.has_address:
            addresses_above += 1
            continue
        names_addresses, headings = _likeness(row)
        if (names_addresses and addresses_above < 3) or (headings and not addresses_above):
            yield row


def _likeness(row: Row) -> tuple[bool, int]:
    """Whether the row names a column of addresses, and how many kinds of heading it has."""
    kinds = set(map(kind_of, row.cells)) - {None, "another"}
    return bool(kinds & {*get_args(AddressKind), "login"}), len(kinds)


def _kinds(header: Row, above: Row | None) -> list[Kind | None]:
    """What each heading means in its place. An “E-mail” after or under “Tutor” may be the tutor's."""
    kinds = [kind_of(cell) for cell in header.cells]
    bands = [cell for cell in above.cells if ":" not in cell] if above else []
    has_bands = any(map(names_the_student, bands)) and "another" in map(kind_of, bands)
    names = [column for column, kind in enumerate(kinds) if kind == "name"]
    own_names = [column for column in names if names_the_student(header.cell(column))] or names
    follows_another = is_under_another = False
    for column, kind in enumerate(kinds):
        if above and has_bands and above.cell(column):
            is_under_another = kind_of(above.cell(column)) == "another"
        if kind == "another" or kind in get_args(NameKind):
            follows_another = kind == "another"
        if is_under_another:
            kinds[column] = "another"
        elif follows_another and kind in ("official address", "address", "personal address"):
            kinds[column] = "unknown address"
        elif kind == "name" and column not in own_names:
            kinds[column] = None
    return kinds


def _address_column(
    header: Row, kinds: Sequence[Kind | None], body: Sequence[Row]
) -> tuple[int | None, tuple[int, ...]]:
    """The column of the students' own addresses or logins. In doubt, None and the columns to choose among."""
    counts = Counter(column for row in body for column, cell in enumerate(row.cells) if "@" in cell)
    filled = {column: kinds[column] if column < len(kinds) else None for column in sorted(counts)}

    def among(*wanted: Kind | None) -> list[int]:
        return [column for column, kind in filled.items() if kind in wanted]

    if sure := among("own address") or among("official address") or among("address") or among("login"):
        # Of two columns called “E-mail”, the one with an address that many rows share is somebody else's.
        return max(sure, key=lambda column: _share_of_distinct(body, column)), ()
    unnamed = [column for column, kind in filled.items() if kind not in ("another's address", "another")]
    most = max((counts[column] for column in unnamed), default=0)
    likely = [column for column in unnamed if filled[column] or counts[column] * 2 > most]
    is_alone = len(likely) == 1 and (filled[likely[0]] != "unknown address" or _names_domain(header, body, likely[0]))
    if is_alone or (likely and likely == among("personal address")):
        return likely[0], ()
    if not likely and (logins := [kind for kind in _LOGIN_ORDER if kind in kinds]):
        return kinds.index(logins[0]), ()
    return None, tuple(filled)


def _name_columns(header: Row, kinds: Sequence[Kind | None], body: Sequence[Row]) -> tuple[int, ...]:
    """The columns that make the whole name: its parts, or else one that has all of it.

    “Name” is the whole name, or whichever part no other column has. Two neighbours under one heading are both taken.
    """

    def named(kind: Kind) -> list[int]:
        found = [column for column, each in enumerate(kinds) if each == kind]
        twins = [column for column in found if words(header.cell(column)) == words(header.cell(found[0]))]
        return twins[:2] if twins[1:2] == [twins[0] + 1] else twins[:1]

    parts = {kind: named(kind) for kind in _NAME_ORDER if kind in kinds}
    if "name" in kinds and len(missing := {"given", "family"} - parts.keys()) == 1:
        name = kinds.index("name")
        if any(_holds(body, name, columns[0]) for kind, columns in parts.items() if kind in ("given", "family")):
            return (name,)
        parts["given" if "given" in missing else "family"] = named("name")
    if not {"given", "family"} <= parts.keys():
        if "full name" in kinds:
            wholes = [column for column, kind in enumerate(kinds) if kind in ("full name", "name")]
            return (
                max(
                    wholes, key=lambda column: sum(_is_wordy(row.cell(column)) * len(row.cell(column)) for row in body)
                ),
            )
        if "name" in kinds:
            parts["given"] = named("name")
    return tuple(column for kind in _NAME_ORDER for column in parts.get(kind, ()))


def _holds(body: Sequence[Row], whole: int, part: int) -> bool:
    """Whether in most rows one cell has all the words of the other, and more."""
    pairs = [(words(row.cell(whole)).split(), words(row.cell(part)).split()) for row in body if row.cell(part)]
    return sum(set(inner) < set(outer) for outer, inner in pairs) * 2 > len(pairs)


def _names_domain(header: Row, body: Sequence[Row], column: int) -> bool:
    """Whether the heading names the institution of most of its addresses, as “Correo UC” does for uc.cl."""
    said = set(words(header.cell(column)).split()) - {"mail", "email", "correo"}
    domains = [row.cell(column).lower().partition("@")[2] for row in body if "@" in row.cell(column)]
    return sum(not said.isdisjoint(domain.split(".")[:-1]) for domain in domains) * 2 > len(domains)


def _share_of_distinct(body: Sequence[Row], column: int) -> float:
    addresses = [row.cell(column) for row in body if "@" in row.cell(column)]
    return round(len(set(addresses)) / len(addresses), 1)


def _is_wordy(cell: str) -> bool:
    return not re.search(r"[\d@]", cell)


def _all_numbered(body: Sequence[Row], column: int) -> bool:
    return all(re.search(r"\d{4}", row.cell(column)) for row in body if row.cell(column))
