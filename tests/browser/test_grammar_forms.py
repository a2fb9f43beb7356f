"""The forms of the exercises on grammars, answered first wrongly and then rightly."""

from playwright.sync_api import expect

from tests.browser.test_exercises import hand_in, opened
from tests.browser.visits import check_page, press


def typed(page, *keys):
    for key in keys:
        page.keyboard.press(key)


def test_a_tree_is_grown_by_mouse_and_mended_by_keyboard(course, visit):
    page = opened(course, visit, "grow-a-tree")
    for rule in ("a S b S", "ε", "a S b S", "ε", "ε"):
        press(page, f"S → {rule}")
    expect(page.locator(".tree-leaves code")).to_have_text("a b a b")
    hand_in(page, "bad")
    expect(page.locator(".wrong")).to_have_attribute("aria-label", "S → ε, level 2")
    check_page(page)
    page.reload()
    page.get_by_role("button", name="S → a S b S, level 2").click()
    typed(page, "ArrowLeft", "Delete")
    expect(page.locator(".tree-leaves code")).to_have_text("a S b a b")
    typed(page, "1", "2", "Enter", "Tab", "Enter")
    expect(page.locator(".tree-leaves code")).to_have_text("a a b b a b")
    hand_in(page, "good")


def test_two_trees_stand_side_by_side_and_may_be_edited_as_text(course, visit):
    page = opened(course, visit, "whose-else", lang="es", dark=True, phone=True)
    for name in ("Árbol 1", "Árbol 2"):
        page.get_by_role("group", name=name).get_by_role("button").click()
        typed(page, *"1233")
    hand_in(page, "bad")
    expect(page.get_by_role("group", name="Árbol 2").locator(".wrong")).to_have_text("S")
    check_page(page)
    press(page.locator(".tree-sheet").last, "Quitarle los hijos")
    expect(page.locator(".tree-leaves code").last).to_have_text("i i x e S")
    press(page, "Ver como texto")
    first = page.input_value("#answer textarea").partition("\nS\n")[0]
    page.fill("#answer textarea", first + "\nS\n  i\n  S\n    i\n    S\n      x\n  e\n  S\n    x")
    press(page, "Ver como formulario")
    expect(page.get_by_role("group", name="Árbol 2").get_by_role("button", name="S → i S e S, nivel 1")).to_be_visible()
    hand_in(page, "good")


def test_a_cyk_triangle_is_typed_row_by_row(course, visit):
    page = opened(course, visit, "a-first-triangle")
    page.locator("#answer input").first.focus()
    page.keyboard.type("A\nA\nB\nB\n\nS\n\n\nS\nS")
    hand_in(page, "bad")
    expect(page.locator(".wrong")).to_have_attribute("aria-label", "Row 3, column 2 (a)")
    page.fill(".wrong", "")
    press(page, "T")
    hand_in(page, "good")


def test_a_derivation_copies_its_last_step_to_be_edited(course, visit):
    page = opened(course, visit, "derive-from-the-left")
    for number, step in enumerate(["AB", "aAbB", "aaAbbB", "aabbB", "aabbcB"], 2):
        page.get_by_label(f"Step {number}", exact=True).fill(step)
    press(page, "Copy the last step")
    hand_in(page, "bad")
    page.locator(".wrong").click()
    typed(page, "End", "Backspace", "c")
    hand_in(page, "good")
