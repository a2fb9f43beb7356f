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
    move(page, "Your word", "a^p b")
    expect(page.locator("#answer .notice")).to_contain_text("a⁵b is not in the language")
    move(page, "Your word", "a^(2p)")
    expect(page.get_by_label("Your exponent i")).to_be_focused()
    move(page, "Your exponent i", "2")
    hand_in(page, "bad")
    expect(page.locator(".wrong")).to_have_value("a^(2p)")

    page.get_by_label("Your word").fill("a^p b a^p")
    expect(page.get_by_label("Your exponent i")).to_have_count(0)
    press(page, "Play")
    expect(page.locator(".game-word code")).to_have_text(["a", "aaaa", "baaaaa"])
    move(page, "Your exponent i", "1")
    hand_in(page, "bad")
    page.reload()
    expect(page.get_by_label("Your exponent i")).to_have_value("1")
    move(page, "Your exponent i", "2")
    expect(page.locator(".game-word").last.locator("code")).to_have_text(["a", "aaaa", "aaaa", "baaaaa"])
    hand_in(page, "good")
    expect(page.locator("#outcome")).to_contain_text("evidence, not a proof")
    check_page(page)


def test_a_defence_is_played_in_spanish_on_a_phone(course, visit):
    page = opened(course, visit, "pump-nested-pairs", lang="es", dark=True, phone=True)
    page.get_by_label("Defender").check()
    expect(page.locator(".game-word code")).to_have_text("aabcdd")
    move(page, "Tu descomposición", "aa | b | | | cdd")
    hand_in(page, "bad")
    expect(page.locator("#outcome")).to_contain_text("El servidor juega i = 2 y obtiene aabbcdd")
    expect(page.locator(".wrong")).to_be_visible()
    check_page(page)
    move(page, "Tu descomposición", "a | a | bc | d | d")
    hand_in(page, "good")
