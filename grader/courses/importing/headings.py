"""What a column's heading, or a role's name, means in English and Spanish lists."""

import re
from typing import Literal

from grader.courses.tables import Role
from grader.service.folding import folded

AddressKind = Literal[
    "own address", "official address", "address", "unknown address", "personal address", "another's address"
]
NameKind = Literal["given", "middle", "family", "second family", "suffix", "name", "full name"]
Kind = Literal[AddressKind, NameKind, "login", "role", "another"]

_LONGEST_WORDS = 80
_WORD_BREAK = re.compile(r"(?<=[a-z])(?=[A-Z])|(?<=[^\W\d])(?=\d)")
_ADDRESS = re.compile(r"\b(e ?mail(address)?s?|mails?|correos?|direccion electronica)\b")
_STUDENT = r"students?|learners?|pupils?|participante?s?|estudiantes?|alumn[oa]s?( a)?"
_OF_A_STUDENT = re.compile(rf"\b((del?( la| los)?|of( the)?) )?({_STUDENT})( s)?\b")
_FILLER = re.compile(r"\b(del?|la|el|of|the|s|a|e|1|your|tu|su|address(es)?|direccion|electronicos?|id|cuenta)\b")

_OWN = (
    r"campus|institu[ct]ional|institution|university|universi(dad|tario)|college|school|escolar|academico?|official"
    r"|oficial|corporativo|primary|principal|main|preferred|preferido|work|user|usuario"
)
_PERSONAL = r"personal|particular|priva(te|do)|home|altern\w+|secondary|secundario|other|otro|extern(o|al)|[2-9]"
_ANOTHER = re.compile(
    r"\b(tutor\w*|padres?|madres?|papa|mama|apoderad[oa]s?|acudientes?|representantes?|responsables?|encargad[oa]s?"
    r"|familia\w*|family|parents?|guardians?|mothers?|fathers?|carers?|emergenc\w+|advis[eo]rs?|asesor\w*|mentor\w*"
    r"|teachers?|instructor\w*|profe\w*|docentes?|maestr[oa]s?|lecturers?|ta|ayudantes?|assistants?|supervisor\w*"
    r"|coordina\w+|director\w*|counsell?ors?|consejer[oa]s?|orientador\w*|managers?|jef[ea]s?|sponsors?|employers?"
    r"|empresa|partners?|companer[oa]s?)\b"
)

_FIRST, _SECOND = r"(1(e?ro?|st|o)?|primer)", r"(2(do|nd|o)?|segundo|second)"
_GIVEN = r"((first|given|fore|christian) ?names?|nombres? de pila)"
_FAMILY = r"((last|family|sur) ?names?|apellidos?|apell|ape?|a(?= [pm]atern))"
_KINDS: dict[Kind, str] = {
    # A heading is of the first kind whose pattern matches all of it.
    "login": r"(sis )?log ?in( id)?|user ?name|(nombre de )?usuario|net ?id|id de inicio de sesion( del?)?( sis)?",
    "given": rf"{_GIVEN}( 1)?|first|f ?name|nombres|{_FIRST} nombre|(nombre|name) {_FIRST}|first (and )?middle names?",
    "middle": rf"middle( ?names?| initials?)?|m ?i|{_SECOND} (nombre|{_GIVEN})|(nombre|name|{_GIVEN}) {_SECOND}"
    r"|otros? nombres?",
    "family": rf"({_FIRST} |paternal )?{_FAMILY}( ?({_FIRST}|paterno|pat|p))?|last|l ?name|paterno",
    "second family": rf"({_SECOND}|maternal) {_FAMILY}|{_FAMILY} ?({_SECOND}|materno|mat|m)|materno",
    "suffix": r"(name )?suffix",
    "name": r"name|nombre",
    "full name": rf"(full|display|sortable) ?name|nombres? completos?|{_STUDENT}"
    rf"|(nombres?|{_GIVEN}|first) (y |and )?{_FAMILY}"
    rf"|({_FAMILY}|last) (y |and )?(nombres?|{_GIVEN})|(name|nombre) (last first|first last)",
    "role": r"roles?|rol|role ?1",
}
_ROLES: dict[Role, str] = {
    "student": r"student|learner|estudiante|alumn[oa]( a)?|studentenrollment",
    "assistant": r"(teaching )?assistant|ta|tutora?|grader|non editing teacher|taenrollment|ayudante|asistente|auxiliar"
    r"|profesor sin permiso de edicion",
    "teacher": r"(editing)?teacher|instructor|professor|lecturer|teacherenrollment|profesora?( a)?|docente|maestr[oa]",
}


def words(cell: str) -> str:
    """The cell in lower case, without accents or punctuation."""
    return " ".join(re.findall(r"[^\W_]+", folded(cell[:_LONGEST_WORDS])))


def role_named(cell: str) -> Role | None:
    said = words(cell)
    return next((role for role, pattern in _ROLES.items() if re.fullmatch(pattern, said)), None)


def kind_of(heading: str) -> Kind | None:
    said = words(_WORD_BREAK.sub(" ", heading[:_LONGEST_WORDS]))
    if _ADDRESS.search(said):
        return _whose_address(said)
    bare = " ".join(re.sub(r"\b(s|legal)\b", "", _OF_A_STUDENT.sub("", said)).split()) or said
    known = (kind for kind, pattern in _KINDS.items() if re.fullmatch(pattern, bare))
    return next(known, "another" if _ANOTHER.search(said) else None)


def names_the_student(heading: str) -> bool:
    return bool(_OF_A_STUDENT.search(words(heading))) and kind_of(heading) != "another"


def _whose_address(said: str) -> AddressKind:
    """Judges by the words beside “e-mail”. One that we do not know may name somebody else, as “tutor” does."""
    if _ANOTHER.search(said):
        return "another's address"
    others = _FILLER.sub("", _ADDRESS.sub("", _OF_A_STUDENT.sub("", said))).split()
    if not all(re.fullmatch(f"{_OWN}|{_PERSONAL}", word) for word in others):
        return "unknown address"
    if any(re.fullmatch(_PERSONAL, word) for word in others):
        return "personal address"
    if _OF_A_STUDENT.search(said):
        return "own address"
    return "official address" if others else "address"
