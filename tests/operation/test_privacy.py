import ast
import json
from io import BytesIO
from pathlib import Path
from zipfile import ZipFile

import pytest

import grader
from grader.accounts.secrets import digest
from grader.accounts.tables import User
from grader.backups.restoring import restore
from grader.courses import roster
from grader.courses.tables import Course
from grader.features import open_database
from grader.privacy.personal_data import CREDITED, IMPERSONAL, SHARED, rows_of
from grader.service.columns import Row
from tests.browser.visits import check_page, press
from tests.operation.stores import client_of, contents, do_waiting_jobs
from tests.service.classroom import WRONG, ok, refusal
from tests.service.sites import Site


def places(found, mark):
    """The tables and columns that hold this text, in any case."""

    def as_text(value):
        return (value.decode(errors="replace") if isinstance(value, bytes) else str(value)).casefold()

    spellings = {mark.casefold(), json.dumps(mark)[1:-1].casefold()}
    return {
        f"{table}.{column}"
        for table, rows in found.items()
        for row in rows.values()
        for column, value in row.items()
        if any(spelling in as_text(value) for spelling in spellings)
    }


def work_of(found, user_id):
    """The ids of someone's submissions and results."""
    submissions = [row["id"] for row in found["submissions"].values() if row["user_id"] == user_id]
    return submissions + [row["id"] for row in found["results"].values() if row["submission_id"] in submissions]


def test_every_table_is_known_to_hold_personal_data_or_none(term):
    with term.site.database.reading() as db:
        held = [each.table.__tablename__ for each in rows_of(db, db.get(User, term.local.id))]
    assert sorted(contents(term.site.database)) == sorted([*held, *SHARED, *CREDITED, *IMPERSONAL]), (
        "say in grader/privacy/personal_data.py what the table holds"
    )
    for name in IMPERSONAL:
        assert not {key.column.table.name for key in Row.metadata.tables[name].foreign_keys} & set(held), name


def test_the_log_of_changes_is_given_people_and_never_their_bare_names():
    functions = [
        (path.name, ast.unparse(node))
        for path in Path(grader.__file__).parent.rglob("*.py")
        if ".record(" in (source := path.read_text("utf-8"))
        for node in ast.walk(ast.parse(source))
        if isinstance(node, ast.Dict) or (isinstance(node, ast.Call) and ast.unparse(node.func).endswith(".record"))
    ]
    assert len(functions) > 50
    assert [each for each in functions if any(word in each[1] for word in (".shown_name", ".email", "user.name"))] == []


def test_erasing_leaves_no_trace_in_any_table_and_takes_nothing_of_anyone_else(term, copy):
    admin = client_of(copy, term.admin.id)
    before, traces = contents(copy), [digest(term.local.email)]
    for student in term.students:
        traces += [student.id, *student.marks, *work_of(before, student.id)]
    assert [mark for mark in traces if not places(before, mark)] == []
    for student in term.students:
        ok(admin.delete(f"/users/{student.id}"), 204)

    after = contents(copy)
    assert {mark: found for mark in traces if (found := places(after, mark))} == {}
    gone = {name: {key: row for key, row in rows.items() if key not in after[name]} for name, rows in before.items()}
    theirs = ["Bystander", term.bystander.id, *work_of(before, term.bystander.id)]
    assert {mark: found for mark in theirs if (found := places(gone, mark))} == {}
    assert [name for name in (*IMPERSONAL, *CREDITED) if before[name] != after[name]] == []

    do_waiting_jobs(copy)
    applied = ok(admin.post(f"{term.room.path}/regrades/{term.regrade}/apply"))
    assert applied["effects"]["regraded"] == 1  # the answer that the bystander shared with an erased student
    log = ok(admin.get(f"{term.room.path}/log"))["items"]
    assert sum(entry["text"] == "Erased an account, with all its work." for entry in log) == 3


def test_an_export_has_all_of_one_student_and_nothing_of_others_and_no_secret(term, copy):
    admin, stored = client_of(copy, term.admin.id), contents(copy)
    secrets = [row["digest"] for name in ("api_tokens", "browser_sessions", "links") for row in stored[name].values()]
    for student in term.students:
        archive = ZipFile(BytesIO(admin.get(f"/users/{student.id}/export").content))
        everything = b"".join(map(archive.read, archive.namelist())).decode()
        assert [mark for mark in [*student.marks, *work_of(stored, student.id)] if mark not in everything] == []
        others = [mark for other in term.students if other is not student for mark in (other.id, *other.marks)]
        assert [mark for mark in [*others, "Bystander", term.bystander.id, *secrets] if mark in everything] == []
    tables = json.loads(archive.read("data.json"))["tables"]
    [submission] = tables["submissions"]
    assert (submission["problem"], archive.read(submission["answer"])) == ("p", b"aabaabaab*")
    assert tables["results"][0]["messages"]


def test_a_namesakes_uploaded_files_stay(term, copy):
    with copy.writing() as db:
        db.get(User, term.bystander.id).name = "Nusta PRIMERA"
    admin = client_of(copy, term.admin.id)
    assert "may be a namesake" in admin.get(f"http://testserver/admin/accounts/{term.local.id}").text
    ok(admin.delete(f"/users/{term.local.id}"), 204)
    assert len(contents(copy)["uploaded_files"]) == 3


def test_an_admin_and_a_last_teacher_are_not_erased_but_a_teacher_who_has_a_colleague_is(term, copy):
    admin, stored = client_of(copy, term.admin.id), contents(copy)
    [teacher] = [row for row in stored["members"].values() if row["role"] == "teacher"]
    for user_id, said in ((term.admin.id, "An admin"), (teacher["user_id"], term.room.slug)):
        assert said in refusal(admin.delete(f"/users/{user_id}"), 409)["detail"]
    assert contents(copy) == stored
    with copy.writing() as db:
        roster.enrol(db, db.get(Course, teacher["course_id"]), db.get(User, term.bystander.id), "teacher")
    ok(admin.delete(f"/users/{teacher['user_id']}"), 204)
    after = contents(copy)
    assert places(after, teacher["user_id"]) == places(after, "Ada Byron") == set()
    assert after["problem_versions"].keys() == stored["problem_versions"].keys()


@pytest.mark.thorough
def test_the_commands_export_and_erase_only_when_told_to(term, tmp_path):
    site = Site(tmp_path)
    restore(database := open_database(site.settings), BytesIO(term.backup))
    assert site.run("grader", "user", "export", term.local.email.upper(), "out.zip").returncode == 0
    assert json.loads(ZipFile(tmp_path / "out.zip").read("data.json"))["account"] == term.local.id
    unconfirmed = site.start("grader", "user", "erase", term.local.id)
    assert unconfirmed.popen.wait(120) == 1 and "primeranusta_7_9_p.txt" in unconfirmed.output
    assert term.local.id in contents(database)["users"]
    assert site.run("grader", "user", "erase", term.local.id, "--yes").returncode == 0
    assert places(contents(database), term.local.id) == set()
    database.close()


def test_an_admin_exports_and_erases_in_the_browser(course, visit):
    course.publish()
    course.result(WRONG)
    page = visit(f"/admin?q={course.student.email}", course.site.person(is_admin=True), lang="es", phone=True)
    page.locator(".people summary").click()
    page.get_by_role("link", name="Exportar o borrar datos").click()
    with page.expect_download() as download:
        page.get_by_role("link", name="Descargar los datos").click()
    check_page(page)
    assert len(json.loads(ZipFile(download.value.path()).read("data.json"))["tables"]["submissions"]) == 1
    press(page, "Borrar esta cuenta")
    press(page.get_by_role("dialog"), "Borrar esta cuenta")
    page.get_by_text("Se borró la cuenta.").wait_for()
    assert course.student.get("/me").status_code == 401
