from playwright.sync_api import expect

from tests.browser.visits import check_page, press


def test_a_teacher_starts_a_course_from_the_bank(course, visit):
    page = visit("/new-course", course.teacher, phone=True, dark=True)
    page.fill("#title", f"{course.slug} again")
    expect(page.get_by_label("First due date")).to_be_hidden()
    page.get_by_label("Start from the ready-made course").check()
    page.get_by_label("First due date").fill("2031-03-24")
    check_page(page)
    with page.expect_navigation(timeout=120_000):
        press(page, "Create course")
    expect(page.locator("main")).to_contain_text("Week 1: Alphabets, words and languages")
