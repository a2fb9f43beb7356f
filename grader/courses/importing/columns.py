"""Which row is the header, and what each column holds, by the words of English and Spanish lists."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from grader.courses.importing.sheet import Row
from grader.courses.tables import Role
from grader.service.folding import folded

_HEADER_ROWS = 50
_LONGEST_WORDS = 60
_OF_A_STUDENT = re.compile(r"^students? (?=\w*( ?name|e ?mail))| (de la|del|de) (estudiante|alumn[oa])$")

_KINDS = {
    # A heading is of the first kind whose pattern matches all of it.
    "other address": r".*\b(e ?mail|mail|correo)\b.*\b(personal|altern\w+|secundario|2)"
    r"|(personal|altern\w+|secondary|parent|advisor|teacher|instructor)\b.*\be ?mail.*",
    "address": r".*\b(e ?mail(address)?s?|mail|correos?)\b.*",
    "login": r"(sis )?login( id)?|user ?name|(nombre de )?usuario|net ?id|id de inicio de sesion( del?)?( sis)?",
    "given": r"(first|given|fore) ?names?|first|nombres|nombre s|primer nombre|nombre de pila",
    "middle": r"middle ?names?|segundo nombre",
    "family": r"(last|family|sur) ?names?|last|apellidos?( s)?|primer apellido|apellido ?(paterno|1)|ap paterno",
    "second family": r"segundo apellido|apellido ?(materno|2)|ap materno",
    "name": r"name|nombre",
    "full name": r"(full|display|sortable) ?name|nombre completo|students?|estudiantes?|alumn[oa]s?|participante?"
    r"|nombres? (y )?apellidos?( s)?|apellidos?( s)? (y )?nombres?|first name (last name|surname)",
    "role": r"roles?|rol|role ?1",
}
_ROLES: dict[Role, str] = {
    "student": r"student|learner|estudiante|alumn[oa]( a)?|studentenrollment",
    "assistant": r"(teaching )?assistant|ta|tutora?|grader|non editing teacher|taenrollment|ayudante|asistente|auxiliar"
    r"|profesor sin permiso de edicion",
    "teacher": r"(editing)?teacher|instructor|professor|lecturer|teacherenrollment|profesora?( a)?|docente|maestr[oa]",
}


@dataclass(frozen=True)
class Columns:
    header: Row
    address: int | None
    name: tuple[int, ...]
    """In the order in which they are said."""
    role: int | None


def words(cell: str) -> str:
    """In lower case, without accents or punctuation."""
    return " ".join(re.findall(r"[^\W_]+", folded(cell[:_LONGEST_WORDS])))


def role_named(cell: str) -> Role | None:
    said = words(cell)
    return next((role for role, pattern in _ROLES.items() if re.fullmatch(pattern, said)), None)


def find_columns(rows: Sequence[Row]) -> Columns | None:
    if (header := max(_possible_headers(rows), key=_likeness, default=None)) is None:
        return None
    kinds = [_kind(cell) for cell in header.cells]
    body = [row for row in rows if row.line > header.line]
    if len(kinds) == 1 and sum(len(row.cells) > 1 for row in body) * 2 > len(body):  # a title such as “Students”
        return None

    def first(*wanted: str) -> int | None:
        return next((kinds.index(kind) for kind in wanted if kind in kinds), None)

    given = first("given", "name")
    if given is not None and "family" in kinds:
        name = [given, first("middle"), first("family"), first("second family")]
    else:
        name = [first("full name", "name", "given", "family")]
    role = first("role")
    if role is not None and not any(role_named(row.cell(role)) for row in body) and _all_numbered(body, role):
        role = None  # in Chile, a “rol” is a student's number
    return Columns(header, _address_column(kinds, body), tuple(each for each in name if each is not None), role)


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
    kinds = set(map(_kind, row.cells)) - {None}
    return bool(kinds & {"address", "login"}), len(kinds)


def _address_column(kinds: Sequence[str | None], body: Sequence[Row]) -> int | None:
    """The best-named column that has addresses in it; or else one of logins, which a domain can complete."""
    filled = {column for row in body for column, cell in enumerate(row.cells) if "@" in cell}
    for wanted in ("address", "login", "other address"):
        if named := [column for column, kind in enumerate(kinds) if kind == wanted and column in filled]:
            return named[0]
    if filled:
        return max(sorted(filled), key=lambda column: sum("@" in row.cell(column) for row in body))
    return next((kinds.index(kind) for kind in ("login", "address") if kind in kinds), None)


def _kind(heading: str) -> str | None:
    said = _OF_A_STUDENT.sub("", words(heading))
    return next((kind for kind, pattern in _KINDS.items() if re.fullmatch(pattern, said)), None)


def _all_numbered(body: Sequence[Row], column: int) -> bool:
    return all(re.search(r"\d{4}", row.cell(column)) for row in body if row.cell(column))
