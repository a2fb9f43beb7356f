"""What happens to an upload after it is sent: names are matched, files corrected, and problems change."""

import csv
import io

from playwright.sync_api import expect

from tests.browser.visits import check_page, press
from tests.service.classroom import BALANCED, RIGHT, WRONG, ok, refusal
from tests.service.office import STARTS_WITH_A
from tests.service.programs import eventually
from tests.uploads.zips import encrypted, zipped

GRAMMAR = BALANCED["reference"]["text"]


def upload(room, data, **fields):
    sent = room.teacher.post(f"{room.path}/uploads", files={"file": ("hw.zip", data)}, data=fields)
    return f"{room.path}/uploads/{ok(sent, 202)['id']}"


def graded(room, address):
    eventually(lambda: ok(room.teacher.get(address))["status"] == "done", "the upload's grading")
    files = ok(room.teacher.get(f"{address}/files"))["items"]
    return [(each["student"], each["problem"], each["skipped"] or each["result"]["verdict"]) for each in files]


def two_problems(room):
    room.publish()
    room.publish(BALANCED, "balanced")
    room.assign(problems=["p", "balanced"])


def test_doubtful_files_wait_until_their_names_are_matched(classroom):
    two_problems(classroom)
    files = {"al/q1a.txt": RIGHT, "bo/q1a.txt": WRONG, "bo/q1b.txt": GRAMMAR, "cy/ex2 (1).txt": RIGHT}
    files |= {"di/ex1.txt": RIGHT, "ed/ex1.txt": RIGHT}
    teacher, address = (
        classroom.teacher,
        upload(classroom, encrypted(zipped({"al/a.txt": ""} | files)), assignment="hw"),
    )
    assert graded(classroom, address)[1:5] == [
        ("al", None, "no-problem"),
        ("bo", None, "no-problem"),
        ("bo", None, "no-problem"),
        ("cy", "balanced", "invalid"),
    ]
    names = ok(teacher.get(f"{address}/names"))["items"]
    assert [(each["name"], each["files"], each["unmatched"], each["reason"]) for each in names] == [
        ("q1a.txt", 2, 2, "part"),
        ("q1b.txt", 1, 1, "part"),
        ("ex1.txt", 2, 0, "position"),
        ("ex2 (1).txt", 1, 0, "position"),
    ]

    for wrong in ({"q1a.txt": "p", "q9.txt": "p"}, {"q1a.txt": "other"}):
        refusal(teacher.patch(f"{address}/names", json={"names": wrong}), 422)
    assert ok(teacher.get(address))["unmatched"] == 3
    ids = [each["id"] for each in ok(teacher.get(f"{address}/files"))["items"]]
    refusal(teacher.patch(f"{address}/files/{ids[0]}", json={"problem": "p"}), 409)
    changed = ok(teacher.patch(f"{address}/files/{ids[-1]}", json={"student": "Eda", "problem": "p"}))
    assert (changed["student"], changed["reason"]) == ("Eda", "chosen-for-file")
    chosen = {"q1a.txt": "p", "q1b.txt": "balanced", "ex2 (1).txt": "p", "ex1.txt": None}
    assert ok(teacher.patch(f"{address}/names", json={"names": chosen}))["unmatched"] == 0
    assert graded(classroom, address) == [
        ("al", None, "encrypted"),
        ("al", "p", "correct"),
        ("bo", "p", "incorrect"),
        ("bo", "balanced", "correct"),
        ("cy", "p", "correct"),
        ("di", None, "left-out"),
        ("Eda", "p", "correct"),
    ]


def test_an_upload_says_that_its_problem_has_changed_and_is_graded_again(classroom):
    classroom.publish(STARTS_WITH_A)
    teacher, address = classroom.teacher, upload(classroom, zipped({"al.txt": RIGHT, "bo.txt": WRONG}), problem="p")
    assert graded(classroom, address) == [("al", "p", "incorrect"), ("bo", "p", "correct")]
    assert ok(teacher.get(address))["outdated"] == []
    classroom.publish()
    assert ok(teacher.get(address))["outdated"] == ["p"]
    assert teacher.get(f"{address}/files.csv").text.count("earlier version") == 2
    assert ok(teacher.post(f"{address}/regrade"), 202)["outdated"] == []
    assert graded(classroom, address) == [("al", "p", "correct"), ("bo", "p", "incorrect")]


def test_erasing_a_student_leaves_everyone_elses_rows(classroom):
    classroom.publish()
    leaver, teacher = classroom.enrol("student"), classroom.teacher
    address = upload(
        classroom, zipped({f"{name}/a.txt": RIGHT for name in ("!", leaver.email, "~a", "~b")}), problem="p"
    )
    admin = classroom.site.person(is_admin=True)
    ok(admin.delete(f"/users/{leaver.id}"), 204)
    first = ok(teacher.get(f"{address}/files", params={"limit": 2}))
    rest = ok(teacher.get(f"{address}/files", params={"limit": 2, "cursor": first["next_cursor"]}))
    assert [each["student"] for each in first["items"] + rest["items"]] == ["!", "~a", "~b"]
    assert rest["next_cursor"] is None
    _, *rows = csv.reader(io.StringIO(teacher.get(f"{address}/files.csv").text))
    assert [row[0] for row in rows] == ["!", "~a", "~b"]


def test_a_teacher_matches_names_corrects_a_file_and_grades_again(course, visit):
    two_problems(course)
    files = {"al/q1a.txt": RIGHT, "bo/q1a.txt": WRONG, "al/<b>gram2.txt": GRAMMAR}
    address = upload(course, zipped(files), assignment="hw")
    page = visit(address, course.teacher, phone=True)
    expect(page.get_by_text("leave the problem in doubt (files: 3)")).to_be_visible()
    check_page(page)
    page.get_by_label("q1a.txt", exact=True).select_option("p")
    press(page, "Fill in the suggestions")
    press(page, "Save and grade")
    tallies = page.locator(".tallies")
    expect(tallies).to_have_text("Correct 2 Incorrect 1", use_inner_text=True)

    press(page, "Change: bo/q1a.txt")
    page.get_by_role("dialog").get_by_label("Student").fill("Bo Lee")
    press(page, "Save")
    expect(page.locator("tbody tr").last).to_contain_text("Bo Lee")

    course.publish(STARTS_WITH_A)
    page.reload()
    expect(page.get_by_text("These problems have changed")).to_be_visible()
    press(page, "Grade again")
    expect(page.get_by_role("row").filter(has_text="Bo Lee").locator(".badge")).to_have_text(["Correct"])
    expect(page.get_by_text("These problems have changed")).to_be_hidden()
