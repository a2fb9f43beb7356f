"""What needs a stand-in resolver, a fault or the passing of days, in this process."""

import socket
from datetime import timedelta

import pytest
from sqlalchemy import select

from grader.courses.tables import Course
from grader.lms.webhooks import deliveries, outbox, retries, sending, signing
from grader.lms.webhooks.retries import DeliveryAttempt
from grader.lms.webhooks.tables import Delivery, Endpoint
from grader.service import outbound
from grader.service.columns import now
from grader.service.jobs import Job
from grader.service.settings import Settings
from tests.operation.stores import client_of
from tests.service.classroom import refusal

TEST = outbox.Note("webhook.test", {})


def add_endpoint(database, url, enabled=True):
    with database.writing() as db:
        course = Course(slug=f"course-{enabled}", title="Course")
        endpoint = Endpoint(course=course, url=url, events=[], language="en", secret=signing.new_secret())
        endpoint.enabled = enabled
        db.add(endpoint)
    return endpoint


def send(database, endpoint, *notes):
    with database.writing() as db:
        ids = outbox.write(db, endpoint.id, notes)
    sending.SEND.run(database, Job(id="job", owner=endpoint.id))
    with database.reading() as db:
        return [db.get(Delivery, each) for each in ids]


def test_a_name_that_leads_to_loopback_is_refused_unless_the_operator_allows_it(sqlite_site, receiver, monkeypatch):
    here = [(socket.AF_INET, socket.SOCK_STREAM, 0, "", receiver.server_address)]
    monkeypatch.setattr(socket, "getaddrinfo", lambda *args, **options: here)
    database = sqlite_site.database
    endpoint = add_endpoint(database, f"http://lms.test:{receiver.server_port}/")
    [refused] = send(database, endpoint, TEST)
    assert (refused.tries[0]["trouble"]["key"], receiver.calls) == ("unreachable.private", [])
    database.settings = Settings(allow_private_urls=True)
    assert send(database, endpoint, TEST)[0].state == "delivered"


def test_plain_http_is_refused_when_it_is_set_and_never_reaches_a_public_host(sqlite_site, receiver, monkeypatch):
    monkeypatch.setattr(outbound, "is_public", lambda address: True)
    database = sqlite_site.database
    stored = add_endpoint(database, receiver.url)
    admin, path = client_of(database, sqlite_site.person(is_admin=True).id), "/courses/course-True/webhooks"
    for allowed in (True, False):
        database.settings = Settings(allow_private_urls=allowed)
        [refused] = send(database, stored, TEST)
        assert (receiver.calls, refused.tries[0]["trouble"]["key"]) == ([], "unreachable.plain")
    for method, address in (("POST", path), ("PATCH", f"{path}/{stored.id}")):
        [cause] = refusal(admin.request(method, address, json={"url": receiver.url}), 422)["causes"]
        assert (cause["field"], "unencrypted" in cause["text"]) == ("url", True)


@pytest.mark.parametrize(("status", "calls"), [(429, 1), (502, 1), (503, 1), (504, 1), (500, 2)])
def test_an_overloaded_receiver_is_given_a_pause_without_asking(sqlite_site, receiver, status, calls):
    database, receiver.answer = sqlite_site.database, lambda call: status
    database.settings = Settings(allow_private_urls=True, webhook_retry_seconds="86400")
    endpoint = add_endpoint(database, receiver.url)
    send(database, endpoint, TEST, TEST)
    assert len(receiver.calls) == calls
    with database.reading() as db:
        assert (db.get(Endpoint, endpoint.id).paused_until or now()) < now() + timedelta(seconds=61)


def test_an_event_that_cannot_be_made_does_not_block_the_next(sqlite_site, receiver):
    database = sqlite_site.database
    database.settings = Settings(allow_private_urls=True)
    broken, sound = send(database, add_endpoint(database, receiver.url), outbox.Note("submission.graded", {}), TEST)
    assert (broken.state, sound.state) == ("retrying", "delivered")


def waits(**columns):
    delivery, seconds = Delivery(tries=[], failures=0, sequence=1, **columns), []
    while delivery.state != "failed":
        began = now()
        tried = DeliveryAttempt(began, 500, retries.trouble_with(500))
        retries.record_outcome(None, Endpoint(), delivery, tried, Settings().webhook_retry_seconds)
        seconds += [(delivery.due_at - began).total_seconds()] if delivery.due_at else []
    return seconds


def test_retries_go_on_for_days_with_jitter_and_for_a_month_for_a_latest_grade():
    hours = [2, 5, 10, 14, 20, 24]
    first, second = waits(type="submission.graded"), waits(type="submission.graded")
    assert first == pytest.approx([5, 30, 300, 1800, *(3600 * each for each in hours)], rel=0.21, abs=2)
    assert first != pytest.approx(second, rel=0.001)
    assert len(waits(type="grade.changed", is_latest_grade=True)) == 37


def test_old_deliveries_go_except_latest_grades_and_those_on_their_way(database_site):
    database = database_site.database
    on, off = (add_endpoint(database, "https://lms.test", enabled) for enabled in (True, False))
    old = now() - timedelta(days=31)
    rows = {
        "young": (on, {"created_at": now() - timedelta(days=29)}),
        "latest": (off, {"created_at": old, "is_latest_grade": True}),
        "on its way": (on, {"created_at": old, "due_at": now()}),
        "old": (on, {"created_at": old}),
        "stranded": (off, {"created_at": old, "due_at": old}),
    }
    with database.writing() as db:
        for name, (endpoint, columns) in rows.items():
            db.add(Delivery(id=name, endpoint_id=endpoint.id, type="grade.changed", details={}, **columns))
    deliveries.purge(database)
    with database.reading() as db:
        assert set(db.scalars(select(Delivery.id))) == {"young", "latest", "on its way"}
