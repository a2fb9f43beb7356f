import contextlib
import csv
import io

import pytest
from hypothesis import given
from hypothesis import strategies as st

from grader.courses.importing.entries import read_roster
from grader.service.errors import Invalid

BOTH = [("jose@example.edu", "José Núñez"), ("ann@example.edu", "Ann O'Neil")]
PLAIN = "Name,Email\nJosé Núñez,jose@example.edu\nAnn O'Neil,ann@example.edu\n"

LISTS = {
    "semicolons under a title": "Teoría de la computación;;\nDocente:;prof@example.edu;\n;;\nNombres;Apellidos;"
    "Correo electrónico\nJosé;Núñez;jose@example.edu\n;;\nAnn;O'Neil;ann@example.edu\n",
    "a stated separator": "sep=|\nE-mail|Full name\njose@example.edu|José Núñez\nann@example.edu|Ann O'Neil",
    "pasted cells": "1\tJosé\tNúñez\tJOSE@Example.edu \r2\tAnn\tO'Neil\tann@example.edu\xa0\r",
    "no header, addresses first": "jose@example.edu,José Núñez,2024-001\nann@example.edu,Ann O'Neil,2024-002\n",
    "a link for an address": "José Núñez,jose@example.edu\nAnn O'Neil,mailto:ann@example.edu\n",
    "a To line": '"Núñez, José" <jose@example.edu>; Ann O\'Neil <ann@example.edu>',
    "family name first": "Apellidos y nombres;Email\nNúñez, José;jose@example.edu\nO'Neil, Ann;ann@example.edu\n",
    "two addresses each": "Last Name,First Name,Personal email,Campus email\n"
    "Núñez,José,j@example.org,jose@example.edu\nO'Neil,Ann,,ann@example.edu\n",
    "a student number called rol": "Rol,Alumno,Correo\n202173001-5,José Núñez,jose@example.edu\n"
    "202173002-3,Ann O'Neil,ann@example.edu\n",
    "Moodle": '"First name","Last name","ID number",Institution,"Email address","Course total (Real)"\n'
    "José,Núñez,7,,jose@example.edu,-\nAnn,O'Neil,8,,ann@example.edu,-\n",
    "Moodle in Spanish": 'Nombre,Apellido(s),"Nombre de usuario","Dirección de correo",Grupos\n'
    "José,Núñez,jn,jose@example.edu,A\nAnn,O'Neil,ao,ann@example.edu,\n",
    "Canvas": "Student,ID,SIS User ID,SIS Login ID,Section,Quiz (41)\n,,,,,Manual Posting\n    Points Possible,,,,,10\n"
    '"Núñez, José",1,7,jose@example.edu,A,9\n"O\'Neil, Ann",2,8,ann@example.edu,A,\n"Student, Test",3,,5e1f,A,\n',
    "two pages": PLAIN.replace("Ann", "Name,Email\nAnn"),
}


def people(data, domain=None):
    entries = read_roster(data if isinstance(data, bytes) else data.encode(), domain).entries
    return [(entry.email, entry.name) for entry in entries if not entry.fault]


def refusal(data):
    with pytest.raises(Invalid) as raised:
        read_roster(data)
    return raised.value.causes[0].message


@pytest.mark.parametrize("name", LISTS)
def test_lists_are_read_as_people_keep_them(name):
    assert people(LISTS[name]) == BOTH
    assert len(read_roster(LISTS[name].encode()).entries) == 2


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "cp1252", "mac_roman", "cp850"])
def test_accents_survive_each_encoding_that_excel_saves(encoding):
    assert people(PLAIN.replace("\n", "\r\n").encode(encoding)) == BOTH


def test_the_columns_of_somebody_else_are_not_the_students():
    lists = [
        "Name,NetID,Advisor\nAnn Lee,ann,x@example.org",
        "Tutor,Correo,Alumno,Correo\nBo,x@example.org,Ann Lee,ann@example.edu",
        "Tutor,,Alumno,\nNombre,Correo,Nombre,Correo\nBo,x@example.org,Ann Lee,ann@example.edu",
        "Course,Name,Student name,Student email\nCS1,Theory,Ann Lee,ann@example.edu",
        "Nombre,E-mail,Correo institucional\nAnn Lee,x@example.org,ann@example.edu",
        "Name,Example email\nAnn Lee,ann@example.edu",
    ]
    assert {text: people(text, "example.edu") for text in lists} == {
        text: [("ann@example.edu", "Ann Lee")] for text in lists
    }


@pytest.mark.parametrize("headings", ["Tutor,Correo", "Username,Contact email", "Email,Spouse email"])
def test_the_only_addresses_wait_for_the_teacher_if_they_may_be_somebody_elses(headings):
    [entry] = read_roster(f"Name,{headings}\nAnn Lee,,x@example.org".encode(), "example.edu").entries
    assert entry.fault.key == "bad-row.which-address"


def test_two_family_names_follow_the_given_ones():
    text = "Apellido paterno;Apellido materno;Nombres;Correo\nNúñez;Peña;José Luis;jose@example.edu"
    assert people(text) == [("jose@example.edu", "José Luis Núñez Peña")]


def test_logins_need_a_domain():
    text = b'Student,ID,SIS Login ID\n"Lee, Ann",1,alee\n'
    assert "“SIS Login ID” has logins" in refusal(text).text()
    assert people(text, "Example.edu") == [("alee@example.edu", "Ann Lee")]


def test_each_bad_row_has_its_line_and_cause_and_spoils_no_other():
    text = (
        'Email,Role,Name\na@example.edu,Ayudante,"Two\nLines"\nb@example,,B\n,,C\nd@example.edu,Dean,D\n'
        "e@example.edu,,Smith, Eve\nf f@example.edu,,F\ng@example.edu,Non-editing teacher,G\n"
    )
    assert [(e.line, e.fault.key if e.fault else e.role) for e in read_roster(text.encode()).entries] == [
        (2, "assistant"),
        (4, "bad-row.address"),
        (5, "bad-row.no-address"),
        (6, "bad-row.role"),
        (7, "bad-row.extra-cells"),
        (8, "bad-row.address"),
        (9, "assistant"),
    ]


def test_a_title_is_not_taken_for_a_header():
    assert people(PLAIN.replace("Name,Email", "Students")) == BOTH


def test_a_name_that_is_also_a_heading_hides_nobody():
    text = "a@example.edu,Ann\n,Student\nb@example.edu,Bo\nc@example.edu,Cy\n"
    assert [email for email, _ in people(text)] == ["a@example.edu", "b@example.edu", "c@example.edu"]


@pytest.mark.parametrize(
    ("data", "said"),
    [
        (b"", "nobody"),
        (b"Name,Email\n", "nobody"),
        (b"Name,ID\nAnn,1\n", "No column has e-mail"),
        (b"PK\x03\x04\x14\0xl/workbook.xml", "not a CSV"),
        (b'Name,Email\n"Ann,a@example.edu\nBo,b@example.edu\n', "line 2 is never closed"),
        (b"a@example.edu\n" * 5001, "5,000 rows"),
    ],
    ids=range(6),
)
def test_a_useless_file_is_refused_with_the_cause(data, said):
    assert said in refusal(data).text()


@given(
    st.lists(st.from_regex(r"[A-ZÁ][a-zñ]{8}( [O\";|\t'][a-z]{2})?", fullmatch=True), min_size=1, max_size=5),
    st.sampled_from(",;\t"),
    st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
    st.permutations(["Nombre", "Correo", "Nota"]),
)
def test_what_a_csv_writer_wrote_is_read_back(names, separator, quoting, headings):
    text = io.StringIO()
    writer = csv.DictWriter(text, headings, delimiter=separator, quoting=quoting)
    writer.writeheader()
    writer.writerows({"Nombre": name, "Correo": f"p{n}@example.edu", "Nota": "6,5"} for n, name in enumerate(names))
    assert people(text.getvalue()) == [(f"p{n}@example.edu", " ".join(name.split())) for n, name in enumerate(names)]


@given(
    st.lists(st.sampled_from([*b'"\n\r\0,;\t@<>a.\xe9\xff', b"Email", b"Name", b"Rol", b"sep=", b"a@b.c"]), max_size=20)
)
def test_any_bytes_give_people_or_a_refusal(pieces):
    with contextlib.suppress(Invalid):
        listed = read_roster(b"".join(bytes([piece]) if isinstance(piece, int) else piece for piece in pieces))
        assert all(entry.fault or entry.email.count("@") == 1 for entry in listed.entries)
