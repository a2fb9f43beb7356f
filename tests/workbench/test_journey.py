"""A student draws a wrong DFA, plays its counterexample, mends it, and gets full marks: in each way of working."""

import pytest
from playwright.sync_api import expect

from tests.browser.visits import check_page
from tests.problems import mapping
from tests.service.classroom import in_days
from tests.workbench.hands import add_state, button, connect, middle_of, press, state, strip, tab_to


@pytest.fixture
def homework(course):
    """The wrong answer below has no way out of its accepting state on `a`, so it first fails on `aa`."""
    course.publish(mapping("dfa", "regex", "(a|b)*a", title="Ends in a", statement="Words that end in $a$."))
    course.assign(attempt_limit=3, due_at=in_days(2))
    return course


def expect_the_run_to_die(page):
    expect(page.locator(".wb-caption")).to_contain_text("Every run dies here: none can read a, symbol 2")
    expect(page.locator(".wb-state.stuck title")).to_have_text("q1")
    expect(strip(page, "Input").locator(".read + .dies")).to_have_text("a")


def expect_full_marks(page):
    expect(page.locator(".wb-verdict")).to_have_text("CorrectProved100%")
    expect(page.locator("#score")).to_have_text("100%")
    expect(page.locator("#attempts-left")).to_have_text("1")


def test_with_the_mouse(homework, visit):
    page = visit(homework.path, homework.student)
    check_page(page)
    page.get_by_role("link", name="Ends in a").click()
    add_state(page, 150, 180)
    add_state(page, 380, 180)
    page.get_by_label("Accepting", exact=True).check()
    for source, symbol, target in [("q0", "b", "q0"), ("q0", "a", "q1"), ("q1", "b", "q0")]:
        connect(page, source, target, symbol)
    button(page, "Submit").click()
    expect(page.locator(".wb-counterexample code")).to_have_text("aa")
    button(page, "Play").click()
    expect_the_run_to_die(page)
    check_page(page)

    connect(page, "q1", "q1", "a")
    expect(page.locator(".wb-verdicts")).to_have_text("Accepted✓ Should be accepted")
    button(page, "Submit").click()
    expect_full_marks(page)
    page.get_by_role("link", name="Homework").click()
    expect(page.locator(".course-score")).to_contain_text("100%")


def test_by_keyboard_alone(homework, visit):
    page = visit(homework.path, homework.student, reduced_motion="reduce")
    tab_to(page, page.get_by_role("link", name="Ends in a"))
    press(page, "Enter")
    tab_to(page, page.get_by_role("application"))
    press(page, "n", "n", "a")
    press(page, "t", "ArrowUp", "Tab", "b", "Enter")
    press(page, "Shift+Tab", "t", "Tab", "b", "Enter")
    press(page, "t", "ArrowDown", "Tab", "a", "Enter")
    tab_to(page, button(page, "Submit"))
    press(page, "Enter")
    tab_to(page, button(page, "Play"))
    press(page, "Enter")
    expect(button(page, "Play the run")).to_be_focused()
    press(page, "ArrowRight")
    expect_the_run_to_die(page)

    tab_to(page, state(page, "q1"))
    press(page, "t", "Tab", "a", "Enter")
    tab_to(page, button(page, "Submit"))
    press(page, "Enter")
    expect_full_marks(page)


def test_by_touch_on_a_phone(homework, visit):
    def join(source, symbol, target):
        page.touchscreen.tap(*middle_of(page, source))
        button(page, "Connect to…").tap()
        page.touchscreen.tap(*middle_of(page, target))
        page.get_by_role("dialog").get_by_role("button", name=symbol, exact=True).tap()
        button(page, "Save").tap()

    page = visit(homework.path, homework.student, phone=True, dark=True)
    page.get_by_role("link", name="Ends in a").tap()
    button(page, "Add state").tap()
    button(page, "Add state").tap()
    page.get_by_label("Accepting", exact=True).tap()
    for edge in [("q0", "b", "q0"), ("q1", "b", "q0"), ("q0", "a", "q1")]:
        join(*edge)
    button(page, "Submit").tap()
    button(page, "Play").tap()
    expect_the_run_to_die(page)
    expect(state(page, "q1")).to_be_in_viewport()
    check_page(page)

    join("q1", "a", "q1")
    button(page, "Submit").tap()
    expect_full_marks(page)
