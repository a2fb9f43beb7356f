"""The people in a roster file. A row that cannot be read is kept, with the cause."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from grader.accounts.users import is_address
from grader.courses.importing.columns import Columns, find_columns
from grader.courses.importing.headings import role_named, words
from grader.courses.importing.sheet import LEGACY_ENCODINGS, Encoding, Sheet, SheetRow, read_sheet, unreadable
from grader.courses.tables import Role
from grader.messages import Message

_LONGEST_NAME = 200
_NAMED_ADDRESS = re.compile(r"([^<>@]*)<([^<>]+)>")
_WHOLE_DOMAIN = re.compile(r"""[^"():\[\]\\]+@[\w-]+(\.[\w-]+)+""")
_SUFFIX = re.compile(r"(jr|sr|ii|iii|iv)\.?", re.IGNORECASE)
_NOT_A_PERSON = re.compile(
    r"points possible|puntos posibles|zzdemo zzstudent|(test|demo) student|student (test|demo)"
    r"|(estudiante|alumn[oa]) (de )?prueba|(de )?prueba (estudiante|alumn[oa])( de)?"
)
_NOBODYS_LOGIN = re.compile(r"[0-9a-f]{40}|.*_previewuser")
"""The logins of the rows that an LMS adds to a gradebook, such as its test student's."""


@dataclass(frozen=True)
class RosterEntry:
    line: int
    email: str
    name: str | None
    role: Role | None
    fault: Message | None = None


@dataclass(frozen=True)
class Choices:
    """What the teacher has settled about a file. Whatever is None is worked out. Sheets and columns count from 1."""

    encoding: Encoding | None = None
    sheet: int | None = None
    address_column: int | None = None
    name_columns: Sequence[int] | None = None


@dataclass(frozen=True)
class RosterFile:
    entries: list[RosterEntry]
    notes: list[Message]
    """How the file was read, for the teacher to check."""
    sheet: Sheet
    columns: Columns | None
    """The columns that were found, or None if the file has no header."""


def read_roster(data: bytes, domain: str | None = None, choices: Choices | None = None) -> RosterFile:
    """Reads a roster file, or raises Invalid if all of it is of no use.

    `domain` completes logins that are no address.
    """
    choices = choices or Choices()
    sheet = read_sheet(data, choices.encoding, choices.sheet)
    if columns := _chosen(find_columns(sheet.rows), choices):
        found, notes = list(_under_header(sheet.rows, columns)), _notes_on(columns, sheet.rows[0])
    else:
        found, notes = list(_without_header(sheet.rows)), [Message.of("roster-note.no-header")]
    if not found:
        raise unreadable(Message.of("bad-roster.empty"))
    if columns and columns.doubtful:
        found = [replace(entry, fault=Message.of("bad-row.which-address")) for entry in found]
    elif not any("@" in entry.email for entry in found):
        if not columns or not any(entry.email for entry in found):
            raise unreadable(Message.of("bad-roster.no-addresses"))
        if not domain:
            raise unreadable(Message.of("bad-roster.needs-domain", column=heading(columns, columns.address)))
    if sheet.encoding in LEGACY_ENCODINGS and not choices.encoding:
        notes.append(Message.of("roster-note.encoding", encoding=LEGACY_ENCODINGS[sheet.encoding]))
    if sheet.number and len(sheet.names) > 1:
        notes.insert(0, Message.of("roster-note.sheet", sheet=sheet.names[sheet.number - 1], count=len(sheet.names)))
    return RosterFile([_checked(entry, domain) for entry in found], notes, sheet, columns)


def heading(columns: Columns, column: int | None) -> str:
    """The column's heading, or its number if it has none."""
    return columns.header.cell(column)[:_LONGEST_NAME] or str((column or 0) + 1)


def _chosen(columns: Columns | None, choices: Choices) -> Columns | None:
    if columns and choices.address_column:
        columns = replace(columns, address=choices.address_column - 1, doubtful=())
    if columns and choices.name_columns:
        columns = replace(columns, name=tuple(number - 1 for number in choices.name_columns))
    return columns if columns and (columns.address is not None or columns.doubtful) else None


def _under_header(rows: Sequence[SheetRow], columns: Columns) -> Iterator[RosterEntry]:
    header = columns.header
    for row in rows:
        address, name = row.cell(columns.address), " ".join(filter(None, map(row.cell, columns.name)))
        if row.line <= header.line or row.cells == header.cells:
            continue
        is_nobody = _NOT_A_PERSON.fullmatch(words(name)) or _NOBODYS_LOGIN.fullmatch(address)
        if "@" not in address and (is_nobody or not (name or address or row.cell(0) or row.has_address)):
            continue
        stated = row.cell(columns.role)
        roles = list(filter(None, map(role_named, stated.split(","))))  # Moodle lists all of someone's roles
        entry = _entry(row.line, address, name, roles[0] if roles else None, whole_name=len(columns.name) < 2)
        if any(row.cells[len(header.cells) :]):
            entry = replace(entry, fault=Message.of("bad-row.extra-cells"))
        elif stated and not roles:
            entry = replace(entry, fault=Message.of("bad-row.role", role=stated[:_LONGEST_NAME]))
        yield entry


def _without_header(rows: Sequence[SheetRow]) -> Iterator[RosterEntry]:
    """The entries of a file with no header. The name is the words before the address, or else those after it."""
    for row in rows:
        places = [index for index, cell in enumerate(row.cells) if "@" in cell]
        if len(places) == sum(map(bool, row.cells)) and (len(rows) == 1 or len(places) != 2):  # as a mail's “To” line
            yield from (_entry(row.line, row.cells[place], "", None) for place in places)
            continue
        place = places[0] if places else len(row.cells)
        parts = _name_parts(row.cells[:place]) or _name_parts(row.cells[place + 1 :])
        role = next(filter(None, map(role_named, row.cells)), None)
        entry = _entry(row.line, row.cell(place), " ".join(parts), role, whole_name=len(parts) == 1)
        yield replace(entry, fault=Message.of("bad-row.several-addresses")) if len(places) > 1 else entry


def _name_parts(cells: Sequence[str]) -> list[str]:
    return [cell for cell in cells if len(words(cell)) > 1 and not re.search(r"[\d@]", cell) and not role_named(cell)]


def _entry(line: int, address: str, name: str, role: Role | None, *, whole_name: bool = True) -> RosterEntry:
    if named := _NAMED_ADDRESS.fullmatch(address):
        name, address = name or named[1].strip(' "'), named[2]
    family, comma, given = (part.strip() for part in name.partition(","))
    if whole_name and comma and "," not in given and not _SUFFIX.fullmatch(given):
        name = f"{given} {family}".strip()
    address = address.lower().removeprefix("mailto:").removeprefix("#")  # Brightspace puts a # before each login
    return RosterEntry(line, address.strip(" ,;"), name or None, role)


def _checked(entry: RosterEntry, domain: str | None) -> RosterEntry:
    if domain and entry.email and "@" not in entry.email:
        entry = replace(entry, email=f"{entry.email}@{domain.lower()}")
    if entry.fault:
        return entry
    if not entry.email:
        return replace(entry, fault=Message.of("bad-row.no-address"))
    if not (is_address(entry.email) and _WHOLE_DOMAIN.fullmatch(entry.email)):
        return replace(entry, fault=Message.of("bad-row.address"))
    if entry.name and (len(entry.name) > _LONGEST_NAME or re.search(r"[\0-\x1f\x7f-\x9f\ufffd]", entry.name)):
        return replace(entry, fault=Message.of("bad-row.name", most=_LONGEST_NAME))
    return entry


def _notes_on(columns: Columns, first: SheetRow) -> list[Message]:
    header = columns.header
    if columns.doubtful:
        notes = [Message.of("roster-note.which-address", columns=[heading(columns, each) for each in columns.doubtful])]
    else:
        notes = [Message.of("roster-note.address", column=heading(columns, columns.address))]
    if columns.name:
        notes.append(Message.of("roster-note.name", columns=[heading(columns, column) for column in columns.name]))
    if columns.role is not None:
        notes.append(Message.of("roster-note.role", column=header.cell(columns.role)))
    if first is not header:
        notes.append(Message.of("roster-note.title", line=header.line))
    return notes
