"""Rosters as institutions and LMSs write them, through the server."""

import io
import zipfile

import pytest
from openpyxl import Workbook
from playwright.sync_api import expect

from tests.accounts.ways_in import new_address
from tests.browser.visits import check_page, press
from tests.service.classroom import ok, refusal
from tests.uploads.zips import zipped

INES = [("ines@example.edu", "Inés Clara Soto Vidal")]
ROSTERS = [
    "Alumno;Correo del apoderado;Correo del estudiante\nSoto Vidal, Inés Clara;x@example.org;ines@example.edu",
    "Name,Guardian's e-mail,E-mail\nInés Clara Soto Vidal,x@example.org,ines@example.edu",
    "Nombre;Correo del padrino;Correo\nInés Clara Soto Vidal;x@example.org;ines@example.edu",
    "Name,Email (advisor),Personal email\nInés Clara Soto Vidal,x@example.org,ines@example.edu",
    "Nombre;CorreoTutor;Usuario\nInés Clara Soto Vidal;x@example.org;ines",
    "Apellido1;Apellido2;Nombre1;Nombre2;Correo\nSoto;Vidal;Inés;Clara;ines@example.edu",
    "A. Paterno;A. Materno;Nombre(s) del alumno;Correo\nSoto;Vidal;Inés Clara;ines@example.edu",
    "1er apellido;2º apellido;Primer nombre;Otros nombres;Correo\nSoto;Vidal;Inés;Clara;ines@example.edu",
    "Paterno;Materno;Nombres;Correo\nSoto;Vidal;Inés Clara;ines@example.edu",
    "Apellido;Apellido;Nombre;Correo\nSoto;Vidal;Inés Clara;ines@example.edu",
    "Student's surname,Legal first name,Middle initial,Email\nSoto Vidal,Inés,Clara,ines@example.edu",
    "Name,First name,Email\nSoto Vidal,Inés Clara,ines@example.edu",
    "Name,Last name,Email\nInés Clara Soto Vidal,Soto Vidal,ines@example.edu",
    "Nombre;Nombre completo;Correo\nInés;Inés Clara Soto Vidal;ines@example.edu",
    'Estudiante,SIS Login ID\nPuntos posibles,\n"Soto Vidal, Inés Clara",ines\n"de prueba, Alumno",77ab',
    f'Student,SIS Login ID\n"Soto Vidal, Inés Clara",ines\n"test, Étudiant",{"7a" * 20}',
    "Last Name,First Name,Username\nSoto Vidal,Inés Clara,ines\nLee_PreviewUser,Kim,klee_previewuser",
    "Username,Last Name,First Name,End-of-Line Indicator\n#ines,Soto Vidal,Inés Clara,#",
    '"First name":"Last name":"Email address":"Quiz: one"\n"Inés Clara":"Soto Vidal":ines@example.edu:6,5',
    'Nombre:Apellido(s):"Nombre de usuario"\n"Inés Clara":"Soto Vidal":ines',
]


def send(course, data, **form):
    file = {"file": data.encode() if isinstance(data, str) else data}
    return course.teacher.post(f"{course.path}/roster?preview=true", files=file, data=form)


def people(course, data, **form):
    rows = ok(send(course, data, **form))["rows"]
    return [(row["email"], row["name"]) for row in rows if row["outcome"] != "refused"]


def workbook(**sheets):
    book, buffer = Workbook(), io.BytesIO()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(buffer)
    return buffer.getvalue()


def with_rows(xml):
    """A workbook whose one sheet has this XML for its rows."""
    with zipfile.ZipFile(io.BytesIO(workbook(A=[["a@example.edu"]]))) as book:
        parts = {name: book.read(name) for name in book.namelist()}
    path = "xl/worksheets/sheet1.xml"
    return zipped(parts | {path: parts[path].replace(b"</sheetData>", xml + b"</sheetData>")})


def test_each_person_gets_their_own_address_and_whole_name(course):
    assert {text: people(course, text, domain="example.edu") for text in ROSTERS} == dict.fromkeys(ROSTERS, INES)


@pytest.mark.parametrize(
    "headings", ["Correo de la madre;Correo del padre", "Correo del padrino;Correo UTX", "Contacto;Enlace"]
)
def test_nobody_is_imported_until_a_doubtful_column_is_chosen(course, headings):
    text = f"Nombre;{headings}\nInés Clara Soto Vidal;x@example.org;ines@example.edu"
    assert [row["code"] for row in ok(send(course, text))["rows"]] == ["bad-row"]
    assert people(course, text, address_column=3) == INES


def test_a_workbook_is_read_from_the_sheet_that_lists_people(course):
    listed = [["Lista 2027"], [], ["N", "Apellidos", "Nombres", "Correo"], [1, "Soto Vidal", "Inés\nClara", INES[0][0]]]
    data = workbook(Cover=[["Teoría", 3.5]], A=listed, B=[["Username", "Name"], [20270001.0, "Bo"]])
    read = ok(send(course, data))
    assert [(row["line"], row["email"], row["name"]) for row in read["rows"]] == [(4, *INES[0])]
    assert read["notes"][0] == "Of the workbook's 3 sheets, only “A” is read."
    assert people(course, data, sheet=3, domain="example.edu") == [("20270001@example.edu", "Bo")]


def test_a_file_that_would_fill_the_memory_is_refused(course):
    files = {
        "holds too much": with_rows(b"<row>" + b"<c/>" * 3_000_000 + b"</row>"),
        "damaged": zipped({"word/document.xml": ""}),
        "400,000 cells": "Email," + "€," * 450_000,
        "1,000 columns": "Email," + "x," * 1000,
        "5,000 rows": "a\n" * 1_000_000,
    }
    for said, data in files.items():
        assert said in refusal(send(course, data), 422)["causes"][0]["text"]


def test_the_teacher_corrects_the_column_and_the_encoding_and_imports_what_is_shown(visit, course):
    own = new_address()
    text = f"Nombre;Linaje;Correo del padrino;Correo UTX\nInés;Muñoz;x@example.org;{own}"
    page = visit(f"{course.path}/people/import", course.teacher, phone=True)
    page.locator("#file").set_input_files({"name": "a.csv", "mimeType": "", "buffer": text.encode("mac_roman")})
    expect(page.get_by_text("Choose the column of addresses first.")).to_be_visible()
    expect(page.locator("#import")).to_be_disabled()
    page.get_by_label("Column of addresses").select_option(label="Correo UTX")
    page.get_by_label("Name, part 2").select_option(label="Linaje")
    page.get_by_label("Encoding").select_option(label="DOS 850")
    expect(page.locator("tbody")).to_contain_text("InÄs Muûoz")
    page.get_by_label("Encoding").select_option(label="Mac Roman")
    expect(page.locator("tbody")).to_contain_text("Inés Muñoz")
    check_page(page)
    press(page, "Add 1 person")
    expect(page.get_by_text("The roster is imported.")).to_be_visible()
    members = ok(course.teacher.get(f"{course.path}/members"))["items"]
    assert (own, "Inés Muñoz") in [(each["user"]["email"], each["user"]["name"]) for each in members]
