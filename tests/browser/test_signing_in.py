from playwright.sync_api import expect

from tests.accounts.ways_in import PASSWORD, sign_in, with_password
from tests.browser.visits import check_page
from tests.service.classroom import ok


def test_a_stranger_signs_in_and_is_sent_back(visit, web_site):
    person = with_password(web_site, name="Ada")
    page = visit("/account?from=mail", refusals=[401])
    page.get_by_label("E-mail address").fill(person.email.upper())
    page.get_by_label("Password").fill("wrong")
    page.keyboard.press("Enter")
    expect(page.get_by_role("alert")).to_have_text("The address or the password is wrong.")
    check_page(page)
    page.get_by_label("Password").fill(PASSWORD)
    page.keyboard.press("Enter")
    page.wait_for_url("/account?from=mail")

    page.get_by_role("banner").get_by_text("Ada").click()
    page.get_by_role("banner").get_by_role("button", name="Sign out").click()
    page.wait_for_url("/sign-in")
    page.goto("/")
    expect(page).to_have_url("/sign-in")


def test_a_form_sent_before_the_scripts_arrive_waits_and_keeps_the_password_out_of_the_address(visit, web_site):
    person, page, late, asked = with_password(web_site), visit("/sign-in"), [], []
    page.route("**/forms.js", lambda route: late.append(route))
    page.on("request", lambda request: asked.append(request.url))
    page.goto("/sign-in?next=/account", wait_until="commit")
    page.get_by_label("E-mail address").fill(person.email)
    page.get_by_label("Password").fill(PASSWORD)
    page.keyboard.press("Enter")
    late[0].continue_()
    page.unroute("**/forms.js")
    page.wait_for_url("/account")
    assert [url for url in asked if "password=" in url] == []


def test_the_page_says_how_long_to_wait_after_too_many_tries(visit, web_site):
    person = with_password(web_site)
    page = visit("/sign-in", refusals=[429])
    for _ in range(10):
        sign_in(web_site, person.email, "wrong")
    page.get_by_label("E-mail address").fill(person.email)
    page.get_by_label("Password").fill(PASSWORD)
    page.keyboard.press("Enter")
    expect(page.get_by_role("alert")).to_have_text("Too many wrong tries. Try again in 15 min.")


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


def test_the_browser_enforces_the_content_policy(visit, web_site):
    page = visit("/sign-in")
    elsewhere = web_site.url.replace("127.0.0.1", "localhost")  # the same server, as another origin
    page.evaluate(
        """(elsewhere) => {
            window.blocked = [];
            document.addEventListener("securitypolicyviolation", (event) => blocked.push(event.effectiveDirective));
            document.body.append(Object.assign(document.createElement("script"), {text: "window.ran = true"}));
            document.body.insertAdjacentHTML("beforeend", `<p style="color: red"><img src="${elsewhere}/healthz">`);
        }""",
        elsewhere,
    )
    page.wait_for_function("() => new Set(blocked).size >= 3")
    assert set(page.evaluate("blocked")) == {"img-src", "script-src-elem", "style-src-attr"}
    assert page.evaluate("window.ran") is None
    assert "frame-ancestors 'none'" in page.reload().headers["content-security-policy"]
    assert page.errors and all("Content Security Policy" in error for error in page.errors)
    page.errors.clear()


def test_the_cookie_alone_changes_nothing(visit, web_site):
    person = web_site.person()
    page = visit("/", person, refusals=[403])
    status = page.evaluate("fetch('/api/v1/me/tokens', {method: 'POST'}).then((response) => response.status)")
    assert (status, page.evaluate("document.cookie"), len(ok(person.get("/me/tokens"))["items"])) == (403, "", 1)


def test_the_api_page_can_be_read_in_the_dark(visit):
    page = visit("/docs", phone=True, dark=True)
    page.locator("h2 ~ :nth-child(n + 12)").evaluate_all("(alike) => alike.forEach((each) => each.remove())")
    check_page(page)
