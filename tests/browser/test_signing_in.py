from playwright.sync_api import expect

from grader.accounts import passwords
from tests.browser.visits import check_page

PASSWORD = "a pumping lemma"


def test_a_stranger_signs_in_and_is_sent_back(visit, web_site):
    person = web_site.person(password_hash=passwords.hashed(PASSWORD), name="Ada")
    page = visit("/?from=mail", refusals=[401])
    page.get_by_label("E-mail address").fill(person.email.upper())
    page.get_by_label("Password").fill("wrong")
    page.keyboard.press("Enter")
    expect(page.get_by_role("alert")).to_have_text("The address or the password is wrong.")
    check_page(page)
    page.get_by_label("Password").fill(PASSWORD)
    page.keyboard.press("Enter")
    expect(page).to_have_url("/?from=mail")
    check_page(page)

    page.get_by_text("Ada").click()
    page.get_by_role("button", name="Sign out").click()
    expect(page).to_have_url("/sign-in")
    page.goto("/")
    expect(page).to_have_url("/sign-in")


def test_the_language_and_theme_switches_are_remembered(visit):
    page = visit("/sign-in", phone=True, refusals=[404])
    with page.expect_response("**/preferences"):
        page.get_by_role("button", name="Dark theme").click()
    page.get_by_role("button", name="Español").click()
    expect(page.get_by_role("heading")).to_have_text("Entrar")
    assert page.goto("/nowhere").status == 404
    expect(page.get_by_role("heading")).to_have_text("Aquí no hay nada")
    expect(page.locator("body")).to_have_css("background-color", "rgb(17, 20, 26)")
    check_page(page)
