"""The teacher's pages, in Chromium."""

import csv
from pathlib import Path

from playwright.sync_api import expect

from tests.browser.visits import check_page
from tests.service.classroom import RIGHT, WRONG, ok
from tests.service.crowd import crowd
from tests.service.office import STARTS_WITH_A
from tests.service.programs import eventually
from tests.uploads.zips import encrypted, zipped

MARKUP = '<img src=x onerror="alert(1)">'


def export(page):
    page.get_by_text("Export CSV").click()
    with page.expect_download() as download:
        page.get_by_role("link", name="Commas").click()
    with Path(download.value.path()).open(encoding="utf-8-sig", newline="") as file:
        return list(csv.reader(file))


def test_a_reference_is_fixed_and_the_teacher_previews_applies_and_exports(course, visit):
    course.publish(STARTS_WITH_A)
    course.assign()
    ok(course.student.patch("/me", json={"name": MARKUP}))
    assert course.result(RIGHT)["verdict"] == "incorrect"
    page = visit(f"{course.path}/problems/p/answers", course.teacher)
    expect(page.get_by_role("button", name="Preview a regrade")).to_have_count(0)

    course.publish()
    page.reload()
    page.get_by_role("button", name="Preview a regrade").click()
    expect(page.get_by_role("row").filter(has_text=MARKUP)).to_contain_text("0% → 100%")
    check_page(page)
    assert ok(course.student.get(f"{course.path}/grades"))["items"][0]["score"] == 0

    page.get_by_role("button", name="Apply").click()
    page.get_by_role("dialog").get_by_role("button", name="Apply").click()
    page.get_by_role("link", name="Go to the gradebook").click()
    check_page(page)
    assert export(page)[1][:4] == [MARKUP, course.student.email, "1", "1"]
    page.get_by_role("link", name="Log", exact=True).click()
    expect(page.get_by_role("listitem").first).to_contain_text("Applied the regrade of p against version 2")
    check_page(page)


def test_a_group_gets_one_comment_and_score_and_a_student_an_override(course, visit):
    course.publish()
    course.assign()
    submission = course.done(course.submit(WRONG))["id"]
    page = visit(f"{course.path}/gradebook/hw", course.teacher, phone=True, refusals=[409])
    check_page(page)
    page.get_by_role("link", name="Ends in a").click()
    expect(page.get_by_role("heading", level=3)).to_have_text("Wrongly accepts ab Misses ba")
    page.get_by_text("Comment or score").click()
    check_page(page)
    page.get_by_label("Comment for the group").fill(MARKUP)
    page.get_by_role("button", name="Save the comment").click()
    expect(page.locator(".notice")).to_have_text(MARKUP)
    page.get_by_label("Score (%)").fill("57")
    page.get_by_role("button", name="Score the group").click()
    page.get_by_role("dialog").get_by_role("button", name="Score the group").click()
    expect(page.get_by_text("1 of 1 by hand")).to_be_visible()
    own = ok(course.student.get(f"/submissions/{submission}"))
    assert (own["comment"], own["result"]["score"]) == (MARKUP, 0.57)
    page.get_by_role("link", name="1 answer").click()
    check_page(page)

    page.goto(f"{course.path}/gradebook/hw/{course.student.id}")
    page.get_by_text("Override this score").click()
    page.locator("section").get_by_label("Score (%)").fill("80")
    page.locator("section").get_by_label("Reason").fill(MARKUP)
    page.keyboard.press("Enter")
    expect(page.get_by_text(f"Overridden to 80%: {MARKUP}")).to_be_visible()
    check_page(page)
    page.get_by_role("button", name="Remove the override").click()
    expect(page.locator("#total")).to_have_text("0.57 of 1")


def test_the_review_queue_empties_by_retries_and_marks(course, visit):
    crowd(course, students=3, submissions=400, assignments=1, problems_each=1)

    def waiting(verdict):
        queued = ok(course.teacher.get(f"{course.path}/review"))["items"]
        return [each["id"] for each in queued if each["result"]["verdict"] == verdict]

    undecided = waiting("undecided")
    assert undecided and waiting("error")
    page = visit(f"{course.path}/review", course.enrol("assistant"), lang="es")
    check_page(page)
    page.get_by_role("button", name="Reintentar la").click()
    eventually(lambda: not waiting("error"), "the retries")
    page.reload()
    for left in range(len(undecided), 0, -1):
        expect(page.get_by_role("article")).to_have_count(left)
        page.get_by_label("Nota (%)").first.fill("100")
        page.keyboard.press("Enter")
    expect(page.get_by_text("Nada que revisar")).to_be_visible()
    page.goto(f"{course.path}/review/{undecided[0]}")
    expect(page.get_by_role("row")).to_contain_text(["Resultado", "Correcta A mano", "Sin decidir"])
    check_page(page)


def test_a_zip_is_uploaded_and_its_results_exported(course, visit):
    course.publish()
    page = visit(f"{course.path}/uploads", course.teacher, refusals=[422])

    def send(data):
        page.get_by_label("Zip archive").set_input_files(
            {"name": "hw.zip", "mimeType": "application/zip", "buffer": data}
        )
        page.get_by_role("button", name="Upload and grade").click()

    page.get_by_label("The files answer").select_option(label="Ends in a")
    send(encrypted(zipped({"ana.txt": RIGHT})))
    expect(page.get_by_text("The archive is encrypted.")).to_be_visible()
    check_page(page)
    send(zipped({"hw/ana.txt": RIGHT, f"hw/{MARKUP}.txt": WRONG}))
    expect(page.locator(".tallies")).to_have_text("Correct 1 Incorrect 1", use_inner_text=True)
    check_page(page)
    assert [(row[0], row[4]) for row in export(page)[1:]] == [(MARKUP, "incorrect"), ("ana", "correct")]
