import re

from playwright.sync_api import expect

from tests.accounts.ways_in import PASSWORD, join_code, listed, new_address, register, use_link
from tests.browser.visits import check_page, press
from tests.service.classroom import Classroom, ok

MARKUP = "\"'><img src=x onerror=alert(1)>{name}"


def test_a_student_joins_by_code_on_a_phone_and_their_name_stays_text(visit, course):
    ok(course.teacher.patch(course.path, json={"title": MARKUP}))
    teacher = visit(f"{course.path}/people", course.teacher, refusals=[409])
    press(teacher, "Make a code")
    code = teacher.locator("#join-code").inner_text()

    student = visit("/join?code=AAAAA-AAAAA", phone=True)
    expect(student.get_by_role("alert")).to_contain_text("No course has this code")
    check_page(student)
    student.get_by_label("Join code").fill(code.lower())
    with student.expect_navigation():
        press(student, "Continue")
    expect(student.get_by_role("heading")).to_have_text(MARKUP)
    student.get_by_label("Name").fill(MARKUP)
    student.get_by_label("E-mail address").fill(new_address())
    student.get_by_label("Password").fill(PASSWORD)
    check_page(student)
    press(student, "Create account and join")
    expect(student).to_have_url(course.path)
    student.goto("/")
    expect(student.get_by_role("heading", level=2)).to_have_text(MARKUP)
    check_page(student)

    teacher.reload()
    row = teacher.get_by_role("listitem").filter(has_text=MARKUP)
    row.get_by_label(f"Actions for {MARKUP}").click()
    check_page(teacher)
    press(row, "Make assistant")
    press(teacher.get_by_role("dialog"), "Make assistant")
    expect(teacher.get_by_role("dialog")).to_contain_text(f"Someone calling themselves “{MARKUP}”")
    assert teacher.locator("img").count() == student.locator("img").count() == 0
    press(teacher, "I have checked: it is them")
    expect(row.locator(".marks")).to_contain_text("Assistant")


def test_someone_with_an_account_joins_by_the_link(visit, course):
    page = visit(f"/join?code={join_code(course)}", course.site.person())
    check_page(page)
    press(page, "Join")
    expect(page).to_have_url(course.path)


def test_a_roster_is_previewed_imported_and_invited(visit, course):
    new, eve = new_address(), new_address()
    ok(register(course.site, join_code(Classroom(course.site)), eve), 201)
    text = f"Lista;;\r\nApellidos;Nombres;Correo\r\nNúñez;José;{new}\r\n<img src=x>;Ann;ann@\r\nLee;Eve;{eve}\r\n"
    page = visit(f"{course.path}/people/import", course.teacher, refusals=[422])
    page.get_by_label("Or paste the rows").fill("Name,Login\nAnn,ann")
    press(page, "Preview")
    expect(page.get_by_text("“Login” has logins")).to_be_visible()

    page.get_by_label("Excel file").set_input_files({"name": "a.csv", "mimeType": "", "buffer": text.encode("cp1252")})
    expect(page.locator("tbody tr")).to_contain_text(["Ann <img src=x>", "Check first", "José Núñez"])
    expect(page.locator("#import")).to_have_text("Add 1 person")
    check_page(page)
    page.get_by_label("I have checked").check()
    press(page, "Add 2 people")
    expect(page.get_by_text("The roster is imported.")).to_be_visible()

    page.get_by_role("searchbox").fill("nunez")
    expect(page.get_by_role("listitem")).to_have_count(1)
    press(page, "Download links")
    with page.expect_download() as download:
        press(page.get_by_role("dialog"), "Download links")
    assert ok(use_link(course.site, download.value.path().read_text("utf-8").split(",")[-1].strip()), 201)


def test_a_teacher_gives_a_link_and_removes_a_student(visit, course):
    ana = listed(course, name="Ana")
    page = visit(f"{course.path}/people", course.teacher, phone=True)
    page.get_by_label("Actions for Ana").click()
    press(page, "Make a password link")
    assert ok(use_link(course.site, page.locator("#secret").inner_text()), 201)["user"]["id"] == ana["id"]
    check_page(page)
    page.keyboard.press("Escape")
    page.reload()
    page.get_by_label("Actions for Ana").click()
    press(page, "Remove from the course")
    press(page.get_by_role("dialog"), "Remove from the course")
    expect(page.get_by_role("listitem")).to_have_count(2)


def test_the_settings_page_changes_title_zone_and_dialect(visit, course):
    page = visit(f"{course.path}/settings", course.teacher)
    check_page(page)
    page.get_by_label("Title").fill("Automata")
    page.get_by_label("Time zone").select_option("Europe/Madrid")
    page.get_by_label("JFLAP").check()
    press(page, "Save")
    expect(page.locator(".place")).to_have_text("Automata")
    press(page, "Change conventions")
    with page.expect_response(re.compile("/dialect")):
        press(page.get_by_role("dialog"), "Change conventions")
    changed = ok(course.teacher.get(course.path))
    assert (changed["title"], changed["time_zone"], changed["dialect"]) == ("Automata", "Europe/Madrid", "jflap")
