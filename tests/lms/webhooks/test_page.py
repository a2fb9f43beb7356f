"""The integrations page in Chromium."""

import pytest
from playwright.sync_api import expect

from tests.browser.visits import Visits, check_page
from tests.lms.webhooks.receiver import Sender, Webhook
from tests.service.classroom import RIGHT, ok

pytestmark = pytest.mark.parametrize("backend", ["embedded"], indirect=True)


@pytest.fixture
def integrations(browser, room):
    visits = Visits(browser, lambda: room.site)
    yield lambda **options: visits.open(f"{room.path}/integrations", room.teacher, **options)
    assert visits.close() == []


def press(within, name):
    within.get_by_role("button", name=name, exact=True).click()


def take_secret(page):
    secret = page.locator("#secret").inner_text()
    with page.expect_response(page.url):
        press(page, "Close")
    assert secret not in page.content()
    return secret


def test_a_teacher_adds_a_webhook_tests_it_replays_the_test_and_rotates_the_secret(integrations, receiver):
    page = integrations(refusals=[422])
    press(page, "Add a webhook")
    page.get_by_label("Address").fill("ftp://lms.test")
    press(page, "Add")
    expect(page.locator(".field-error")).to_contain_text("must begin with https://")
    check_page(page)
    page.get_by_label("Address").fill(receiver.url)
    press(page, "Add")
    first = take_secret(page)

    receiver.answer = lambda call: 503
    press(page, "Send a test")
    delivery = page.locator("[data-delivery]")
    expect(delivery.locator("summary")).to_contain_text("The receiver answered with status 503.")
    delivery.locator("summary").click()
    expect(delivery.locator("pre")).to_contain_text('"type": "webhook.test"')
    expect(delivery).to_contain_text("<b>noted</b>")
    check_page(page)

    page.get_by_text("More", exact=True).click()
    press(page, "Make a new secret")
    press(page.get_by_role("dialog"), "Make a new secret")
    second = take_secret(page)
    receiver.answer = lambda call: 200
    press(page, "Send again")
    expect(delivery.locator(".badge")).to_have_text("Delivered")
    assert receiver.calls[0].is_signed_with(first) and receiver.calls[1].is_signed_with(second, first)


def test_a_teacher_sees_whose_results_have_not_arrived_and_sends_them_again(integrations, room, receiver):
    hook, sender = Webhook(room, receiver, events=["submission.graded"]), Sender(room, "<i>Portal</i>")
    receiver.answer = lambda call: 500 if call.data["external"]["user"] == "<u>lost</u>" else 200
    for user in ("fine", "<u>lost</u>"):
        ok(sender.post({"user": user, "problem": "p", "answer": RIGHT}), 202)
    hook.reaches("failed"), hook.reaches("delivered")
    page = integrations(lang="es", dark=True, phone=True)
    expect(page.locator(".sender h3")).to_contain_text("<i>Portal</i>")
    check_page(page)
    page.get_by_role("link", name="1 evento no ha llegado").click()
    expect(page.locator("[data-delivery] summary")).to_have_count(1)
    expect(page.locator("[data-delivery] summary")).to_contain_text(
        "<u>lost</u> · p El receptor respondió con el estado 500."
    )
    receiver.answer = lambda call: 200
    press(page, "Reintentar ahora")
    hook.reaches("delivered", 2)


def test_a_teacher_adds_a_sender_and_turns_it_off(integrations, room):
    page = integrations()
    press(page, "Add a sender")
    page.get_by_label("Name", exact=True).fill("Portal")
    press(page, "Add")
    assert take_secret(page).startswith("whsec_")
    expect(page.locator(".notice.warn")).to_contain_text("Results have no way back")
    page.get_by_text("More", exact=True).click()
    press(page, "Turn off")
    expect(page.locator(".sender .badge")).to_have_text("Off")
    [listed] = ok(room.teacher.get(f"{room.path}/senders"))["items"]
    expect(page.locator(".sender code")).to_have_text(listed["url"])
