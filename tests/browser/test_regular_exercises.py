"""The forms of the regular constructions, each answered first wrongly and then rightly."""

from playwright.sync_api import expect

from tests.browser.test_exercises import hand_in, opened
from tests.browser.visits import check_page


def fill_row(page, number, *values):
    controls = page.locator("#answer tbody tr").nth(number - 1).locator("input, select")
    for control, value in zip(controls.all(), values, strict=True):
        if control.evaluate("node => node.matches('select')"):
            control.select_option(value)
        else:
            control.fill(value)


def test_pairs_are_crossed_in_a_triangle(course, visit):
    page = opened(course, visit, "mark-the-pairs", phone=True)
    for row, column in ("BA", "CA", "CB", "DC", "EA", "EB", "ED"):
        page.get_by_label(f"Row {row}, column {column}").check()
    hand_in(page, "bad")
    expect(page.locator(".wrong")).to_have_attribute("aria-label", "Row D, column B")
    page.locator(".wrong").check()
    hand_in(page, "good")


def test_subsets_are_found_row_by_row(course, visit):
    page = opened(course, visit, "subsets-for-an-ending")
    fill_row(page, 1, "A = p", "A", "p q", "no")
    fill_row(page, 2, "{p, q}", "r", "pq", "")
    hand_in(page, "bad")
    expect(page.locator(".wrong")).to_have_attribute("aria-label", "Row 2, column a")
    page.locator(".wrong").fill("p, r")
    fill_row(page, 3, "p, r", "A", "p, q", "yes")
    hand_in(page, "good")


def test_states_are_removed_and_the_work_survives_a_reload(course, visit):
    page = opened(course, visit, "remove-three-states")
    fill_row(page, 1, "q", "p", "r", "aa*b")
    fill_row(page, 2, "", "r", "r", "ab")
    page.get_by_label("Result").fill("b*(aa*b)^+")
    hand_in(page, "bad")
    expect(page.locator(".wrong")).to_have_value("ab")
    check_page(page)
    page.reload()
    page.get_by_label("Row 2, column New label").fill("aa*b")
    hand_in(page, "good")
