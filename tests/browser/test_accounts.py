import re

import pytest
from playwright.sync_api import expect

from tests.accounts.ways_in import OTHER_PASSWORD, PASSWORD, new_address, sign_in, with_password
from tests.browser.visits import check_page, press
from tests.service.classroom import ok


def test_from_an_empty_install_to_a_colleagues_first_course(visit, embedded_site):
    link = embedded_site.serve("--workers", "0").wait_to_print(r"/set-up/\S+")[0]
    page = visit(link, site=embedded_site, refusals=[404])
    check_page(page)
    page.get_by_label("Name").fill("Ada")
    page.get_by_label("E-mail address").fill("ada@example.org")
    page.get_by_label("Password").fill(PASSWORD)
    press(page, "Create account")
    expect(page.get_by_text("No courses yet")).to_be_visible()
    check_page(page)

    page.get_by_role("main").get_by_role("link", name="Administration").click()
    page.get_by_label("E-mail address").fill("ana@example.org")
    press(page, "Create account")
    invitation = page.locator("#secret").inner_text()
    check_page(page)
    press(page, "Close")
    expect(page.get_by_role("listitem").filter(has_text="ana@example.org")).to_contain_text("Teacher")
    check_page(page)
    assert page.goto(link).status == 404

    page = visit(invitation, site=embedded_site, lang="es", phone=True, timezone_id="America/Santiago")
    check_page(page)
    page.get_by_label("Contraseña nueva").fill(PASSWORD)
    press(page, "Guardar contraseña")
    page.get_by_role("link", name="Curso nuevo").click()
    page.wait_for_load_state()
    page.get_by_label("Título").fill("Teoría de la Computación 2")
    page.get_by_label("Sipser").check()
    check_page(page)
    press(page, "Crear curso")
    expect(page).to_have_url("/courses/teoria-de-la-computacion-2")
    made = page.request.get("/api/v1/courses/teoria-de-la-computacion-2").json()
    assert (made["time_zone"], made["dialect"]) == ("America/Santiago", "sipser")


@pytest.mark.thorough
def test_the_demo_prints_a_way_in_for_each_role_until_it_is_closed(visit, embedded_site):
    server = embedded_site.serve("--demo", "--workers", "0")
    for role in ("teacher", "student"):
        link = server.wait_to_print(rf"as the {role}: (\S+)")[1]
        page = visit(link, site=embedded_site)
        check_page(page)
        press(page, f"Enter as the {role}")
        expect(page).to_have_url("/courses/demo")
        assert page.request.get("/api/v1/courses/demo").json()["role"] == role
    assert "/set-up/" not in server.output
    embedded_site.run("grader", "user", "close-demo")
    assert (page.request.get("/api/v1/me").status, page.request.get(link).status) == (401, 404)


def test_the_account_page_changes_password_tokens_name_and_language(visit, web_site):
    person = with_password(web_site)
    page = visit("/account", person, refusals=[422])
    page.get_by_label("Current password").fill("not this")
    page.get_by_label("New password").fill(OTHER_PASSWORD)
    press(page, "Change password")
    expect(page.get_by_label("Current password")).to_be_focused()
    expect(page.get_by_label("Current password")).to_have_accessible_description("This is not your current password.")
    check_page(page)
    page.get_by_label("Current password").fill(PASSWORD)
    press(page, "Change password")
    expect(page.get_by_text("Your password is set.")).to_be_visible()

    page.get_by_label("What it is for").fill("laptop")
    press(page, "New token")
    script = web_site.client(page.locator("#secret").inner_text())
    assert ok(script.get("/me"))["id"] == person.id
    press(page, "Close")
    page.get_by_role("listitem").filter(has_text="laptop").get_by_role("button").click()
    press(page.get_by_role("dialog"), "Revoke")
    expect(page.get_by_role("listitem")).to_have_count(1)
    assert script.get("/me").status_code == 401

    page.wait_for_load_state()
    page.get_by_label("Name").fill("Ñandú")
    page.get_by_label("Language").select_option("es")
    press(page, "Save")
    expect(page.get_by_role("heading", level=1)).to_have_text("Cuenta")
    elsewhere = sign_in(web_site, person.email, OTHER_PASSWORD)
    assert (elsewhere.json()["user"]["name"], elsewhere.cookies["grader-language"]) == ("Ñandú", "es")


def test_an_admin_finds_an_account_and_changes_it(visit, web_site):
    person, address = web_site.person(name="Grace"), new_address()
    page = visit("/admin", web_site.person(is_admin=True))
    page.get_by_role("searchbox").fill(person.email)
    page.keyboard.press("Enter")
    page.wait_for_url(re.compile(r"\?q="))
    page.get_by_label("Actions for Grace").click()
    press(page, "Let them create courses")
    expect(page.get_by_role("listitem")).to_contain_text("Teacher")
    page.wait_for_load_state()
    page.get_by_label("Actions for Grace").click()
    press(page, "Change the address")
    press(page, "Cancel")
    expect(page.get_by_role("dialog")).to_be_hidden()
    page.get_by_label("Actions for Grace").click()
    press(page, "Change the address")
    page.get_by_label("New address").fill(address)
    press(page, "Save")
    expect(page.get_by_text("Nobody matches.")).to_be_visible()
    assert ok(person.get("/me")).items() >= {"email": address, "is_teacher": True}.items()
