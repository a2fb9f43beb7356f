"""A pumping game, played first wrongly and then rightly."""

from playwright.sync_api import expect

from tests.browser.test_exercises import hand_in, opened
from tests.browser.visits import check_page, press


def move(page, label, text):
    page.get_by_label(label).fill(text)
    page.get_by_label(label).press("Enter")


def test_an_attack_is_lost_on_its_word_then_on_its_exponent_and_then_won(course, visit):
    page = opened(course, visit, "pump-a-palindrome")
    page.get_by_label("Attack").check()
    move(page, "Your word", "aaaaabaaaaa")
    expect(page.locator("#answer .notice")).to_contain_text("One fixed word cannot win")
    move(page, "Your word", "a^(2p)")
    expect(page.get_by_label("Your exponent i")).to_be_focused()
    move(page, "Your exponent i", "2")
    hand_in(page, "bad")
    expect(page.locator(".wrong")).to_have_value("a^(2p)")

    page.get_by_label("Your word").fill("a^p b a^p")
    expect(page.get_by_label("Your exponent i")).to_have_count(0)
    press(page, "Play")
    expect(page.locator(".game-word code")).to_have_text(["a", "aa", "aaba⁵"])
    move(page, "Your exponent i", "1")
    hand_in(page, "bad")
    expect(page.locator("#attempts li")).to_have_count(2)  # The verdict on show may still have been the first one.
    page.reload()
    expect(page.get_by_label("Your exponent i")).to_have_value("1")
    move(page, "Your exponent i", "|y| + 1")
    expect(page.locator(".game-word").last.locator("code")).to_have_text(["a", "aa", "aa", "aa", "aaba⁵"])
    hand_in(page, "good")
    expect(page.locator("#outcome")).to_contain_text("evidence, not a proof")
    check_page(page)


def test_a_defence_is_played_in_spanish_on_a_phone(course, visit):
    page = opened(course, visit, "pump-nested-pairs", lang="es", dark=True, phone=True)
    page.get_by_label("Defender").check()
    expect(page.get_by_label("Tu testigo")).to_be_visible()
    move(page, "Tu testigo", "S -> aSd | T")
    page.keyboard.type("T -> bTc | bc")
    press(page, "Jugar")
    expect(page.locator(".game-said").last).to_contain_text("una gramática libre de contexto")
    hand_in(page, "bad")
    expect(page.locator(".wrong")).to_be_visible()
    check_page(page)
    page.reload()
    expect(page.get_by_label("Tu testigo")).to_have_value("S -> aSd | T\nT -> bTc | bc")
    page.get_by_label("Tu testigo").fill("S -> aSd | T\nT -> bTc | ε")
    hand_in(page, "good")
