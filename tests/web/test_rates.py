"""The limit on requests: its arithmetic, whom it counts, and what the pages make of a refusal."""

import asyncio
from fractions import Fraction
from types import SimpleNamespace

import pytest
from hypothesis import given
from hypothesis import strategies as st
from playwright.sync_api import expect

from grader.service.settings import Settings
from grader.web.rate_limit import Rate, RateLimit
from tests.browser.visits import check_page, cookie_client
from tests.problems import mapping
from tests.service.classroom import RIGHT, ok, refusal
from tests.service.programs import on_a_thread
from tests.service.sites import Site
from tests.workbench.hands import button, text_box


@given(st.integers(1, 7), st.lists(st.tuples(st.sampled_from([0, 0, 0, 1, 7, 30, 61]), st.sampled_from("ab"))))
def test_a_rate_is_a_bucket_that_refills_evenly(per_minute, requests):
    rate, now, left = Rate(per_minute), 1000, dict.fromkeys("ab", Fraction(per_minute))
    for pause, caller in requests:
        now += pause
        left = {each: min(per_minute, some + Fraction(pause * per_minute, 60)) for each, some in left.items()}
        assert rate.take(caller, now) == pytest.approx(float(max(0, 1 - left[caller]) * 60 / per_minute))
        left[caller] -= left[caller] >= 1


def test_a_campus_behind_one_address_is_never_refused_though_one_student_floods():
    """In one minute each of 3,000 signs in, has the editor check four times a second for a while, and polls."""
    statuses, moment = {}, SimpleNamespace(now=0.0)

    async def app(scope, receive, send):
        if scope["student"] is not None:
            scope.setdefault("state", {})["visitor"] = SimpleNamespace(id=f"account {scope['student']}")
        await send({"type": "http.response.start", "status": 200})

    async def ask(student):
        async def send(message):
            if "status" in message:
                statuses.setdefault(message["status"], []).append(student)

        headers = [] if student is None else [(b"authorization", b"Bearer %d" % student)]
        place = {"scheme": "https", "path": "/api/v1/me", "query_string": b"", "client": ("192.0.2.1", 1)}
        await limit({"type": "http", "headers": headers, "student": student, **place}, None, send)

    async def minute():
        for student in range(3000):
            moment.now = student / 50
            for each in [None] * 5 + [student] * (300 if student % 100 == 0 else 8) + [9999] * 3:
                await ask(each)

    limit = RateLimit(app, Settings(), lambda: moment.now)
    on_a_thread(asyncio.run, minute())
    assert set(statuses[429]) == {9999}
    assert 5990 < statuses[200].count(9999) < 6010


@pytest.fixture(scope="module")
def strict(tmp_path_factory):
    site = Site(tmp_path_factory.mktemp("strict"), account_requests_per_minute=2, address_requests_per_minute=8)
    try:
        site.serve("--workers", "0")
        yield site
    finally:
        site.close()


def until_refused(ask):
    return next(response for response in (ask(n) for n in range(30)) if response.status_code == 429)


def test_an_account_and_an_address_are_each_refused_alone_with_the_time_to_wait(strict, visit):
    eager, calm = strict.person(), strict.person()
    browser = cookie_client(strict, eager)
    for client in (browser, calm):
        ok(client.get("/me"))
    page = visit("/account", eager, lang="es", site=strict, refusals=[429])

    response = until_refused(lambda _: eager.get("/me"))
    assert refusal(response, 429)["code"] == "too-many-requests"
    assert 0 < int(response.headers["retry-after"]) <= 30
    assert f"Try again in {response.headers['retry-after']} s." in response.json()["detail"]
    assert refusal(browser.get("/me?lang=es"), 429)["detail"].startswith("Tu cuenta")
    assert page.reload().status == 429
    expect(page.locator("main")).to_contain_text("Vuelve a intentarlo en")
    check_page(page)

    made_up = until_refused(lambda n: calm.get("/me", headers={"Authorization": f"Bearer {n}"}))
    assert "your network" in made_up.json()["detail"]
    ok(calm.get("/me"))
    for path in ("/healthz", "/static/web/app.css"):
        assert eager.get(strict.url + path).status_code == 200


def test_the_editor_reads_and_hands_in_an_answer_after_being_told_to_wait(course, visit):
    course.publish(mapping("regex", "regex", RIGHT))
    page = visit(f"{course.path}/problems/p", course.student, refusals=[429])
    details = {"status": 429, "code": "too-many-requests", "detail": "Try again in a moment."}

    def refuse(route):
        route.fulfill(status=429, headers={"Retry-After": "1"}, json=details)

    page.route("**/workbench/read", refuse, times=1)
    text_box(page).fill(RIGHT)
    expect(page.locator("pre", has_text="*a")).to_be_visible()
    page.route("**/problems/p/submissions?*", refuse, times=2)
    button(page, "Submit").click()
    expect(page.locator("#attempts li")).to_contain_text("Correct")
    assert len(ok(course.student.get(f"{course.path}/submissions"))["items"]) == 1
