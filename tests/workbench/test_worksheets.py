"""A worksheet's form shows its mistakes in its own terms, and can always be got back to."""

from playwright.sync_api import expect

from grader.bank import bundled
from tests.browser.visits import check_page
from tests.workbench.hands import button


def opened(course, visit, *slugs):
    """At the first problem, under an assignment that gives less than all feedback."""
    for slug in slugs:
        course.publish(bundled.problem(slug).source_mapping(), slug)
    course.assign(problems=slugs, feedback="counterexample")
    return visit(f"{course.path}/problems/{slugs[0]}", course.student)


def cell(page, row, column):
    return page.get_by_label(f"Row {row}, column {column}", exact=True)


def fill(page, cells):
    for (row, column), text in cells.items():
        cell(page, row, column).fill(text)


def expect_outline(page, label):
    button(page, "Submit").click()
    expect(page.locator("#outcome:not(.outdated) .wb-verdict")).to_be_visible()
    expect(page.locator(".wrong")).to_have_attribute("aria-label", label)


def test_the_outline_is_on_the_cell_that_was_left_empty(course, visit):
    slugs = ("subsets-for-an-ending", "a-first-triangle", "a-table-for-nested-lists", "find-an-accepting-run")
    page = opened(course, visit, *slugs)
    fill(page, {(1, "Set of states"): "p", (1, "a"): "p"})
    expect_outline(page, "Row 1, column b")
    fill(page, {(1, "a"): "", (1, "b"): "p, q"})
    expect_outline(page, "Row 1, column a")
    fill(page, {(1, "a"): "p", (2, "Set of states"): "p, q"})
    expect_outline(page, "Row 2, column a")
    page.reload()
    expect(page.locator(".wrong")).to_have_attribute("aria-label", "Row 2, column a")
    fill(page, {(2, "b"): "nowhere"})
    expect_outline(page, "Row 2, column b")
    expect(page.locator(".wb-messages")).to_contain_text("Row p, q, column b: There is no “nowhere”")

    page.goto(f"{course.path}/problems/{slugs[1]}")
    fill(page, {(1, "1 (a)"): "A", (1, "2 (a)"): "A", (1, "3 (b)"): "B"})
    expect_outline(page, "Row 1, column 4 (b)")

    page.goto(f"{course.path}/problems/{slugs[2]}")
    fill(page, {("S", "x"): "x"})
    expect_outline(page, "Row S, column (")

    page.goto(f"{course.path}/problems/{slugs[3]}")
    for number, step in enumerate(["p, babb", "a gap", "p, abb"], 1):
        page.get_by_label(f"Step {number}").fill(step)
    page.get_by_label("Step 2").fill("")
    expect_outline(page, "Step 3")
    expect(page.get_by_label("Step 2")).to_have_value("p, abb")


def test_there_is_a_way_from_any_text_to_the_form_and_back(course, visit):
    page = opened(course, visit, "a-first-triangle")
    text, typed = page.locator("#answer textarea"), "2 | ∅ | S\n1 | A | A\nnot a row"
    button(page, "Show as text").click()
    text.fill(typed)
    button(page, "Show as a form").click()
    expect(cell(page, 2, "2 (a)")).to_have_value("S")
    expect(cell(page, 1, "1 (a)")).to_have_value("A")
    check_page(page)
    page.reload()
    button(page, "Back to my text").click()
    expect(text).to_have_value(typed)
    button(page, "Submit").click()
    expect(page.locator(".wb-messages")).to_contain_text("Line 3, column 1")
