from datetime import timedelta

from playwright.sync_api import expect
from prometheus_client.parser import text_string_to_metric_families
from sqlalchemy import update

from grader.lms.lti import scores
from grader.lms.lti.tables import Column, Score
from grader.lms.webhooks import retries
from grader.lms.webhooks.tables import Delivery, Endpoint
from grader.messages import Message
from grader.monitoring.prometheus import exposition
from grader.service import leases, metrics
from grader.service.columns import now
from grader.service.database import Database
from grader.service.jobs import Job
from grader.submissions.grading import GRADE
from tests.browser.visits import check_page
from tests.operation.stores import client_of
from tests.service.classroom import WRONG, ok
from tests.service.office import WORKER
from tests.service.programs import eventually, free_port

TOKEN = "7c1e5b0a9d3f48e2b6a4"


def figure(text, name, **labels):
    samples = [sample for family in text_string_to_metric_families(text) for sample in family.samples]
    return sum(
        each.value for each in samples if each.name == f"grader_{name}" and labels.items() <= each.labels.items()
    )


def scraped(database):
    metrics.save(database)
    with database.reading() as db:
        return exposition(db, None).decode()


def test_the_web_server_reports_what_the_grading_processes_did(classroom):
    site, admin = classroom.site, classroom.site.person(is_admin=True)
    classroom.publish({"alphabet": ["a"], "answer": "nfa", "reference": {"model": "regex", "text": "a*"}})

    def graded():
        return figure(admin.get(f"{site.url}/metrics").text, "grading_seconds_count", kind="language", model="nfa")

    before = graded()
    accepted = [classroom.submit(f"start: q{n}\naccept: q{n}\nq{n}, a -> q{n}") for n in range(6)]
    assert [classroom.done(each)["result"]["verdict"] for each in accepted] == ["correct"] * 6
    eventually(lambda: graded() == before + 6, "six gradings")
    text, status = admin.get(f"{site.url}/metrics").text, ok(admin.get("/status"))
    assert figure(text, "job_seconds_bucket", job="grade", lane="light", le="+Inf") >= 6
    assert figure(text, "request_seconds_count", method="POST", status="2xx") > 0
    assert figure(text, "processes", duty="web") == 1
    assert (figure(text, "broker_up"), status["broker"]) == ((1, "up") if site.redis else (0, "none"))
    assert not {"no-worker", "no-scheduler", "no-broker"} & set(status["troubles"])


def test_a_stalled_queue_shows_its_age_and_the_metrics_token_opens_nothing_else(term, copy):
    with copy.writing() as db:
        db.execute(update(Job).values(not_before=now() - timedelta(seconds=1000)))
    settings = copy.settings.model_copy(
        update={"metrics_token": TOKEN, "broker_url": f"redis://127.0.0.1:{free_port()}"}
    )
    admin = client_of(database := Database(settings), term.admin.id)
    troubles = ["no-worker", "no-scheduler", "no-broker", "slow-queue", "deliveries-held"]
    assert ok(admin.get("/status"))["troubles"] == troubles
    scraper = {"Authorization": f"Bearer {TOKEN}"}
    text = admin.get("http://testserver/metrics", headers=scraper).text
    assert 1000 <= figure(text, "queue_age_seconds", lane="light") < 2000
    assert figure(text, "queue_jobs", lane="light", state="waiting") == 2
    assert figure(text, "queue_age_seconds", lane="heavy") == 0
    assert figure(text, "deliveries_held") == 1
    assert admin.get("/status", headers=scraper).status_code == 401
    assert admin.get("http://testserver/metrics", headers={"Authorization": f"Bearer {TOKEN}0"}).status_code == 401
    database.close()


def test_failures_are_counted(term, copy):
    before, reason = scraped(copy), Message.of("not-delivered.gone")
    with copy.writing() as db:
        leases.fail(db, leases.claim(db, WORKER), GRADE, "memory")
        delivery = db.query(Delivery).filter_by(type="submission.graded").first()
        retries.record_outcome(
            db, db.get(Endpoint, term.webhook.id), delivery, retries.DeliveryAttempt(now(), 500, reason), [60]
        )
        scores.pause(db.query(Column).first(), reason)
        db.execute(update(Score).values(state="failed", due_at=None))
    after = scraped(copy)
    for name, labels in [
        ("job_failures_total", {"job": "grade", "cause": "memory"}),
        ("delivery_failures_total", {"channel": "webhook"}),
        ("delivery_failures_total", {"channel": "lti"}),
        ("deliveries", {"channel": "webhook", "state": "failing"}),
        ("deliveries", {"channel": "lti", "state": "failed"}),
    ]:
        assert figure(after, name, **labels) - figure(before, name, **labels) == 1, (name, labels)


def test_durations_add_up_over_batches_and_outlast_a_database_that_is_away(copy):
    away = Database(copy.settings.model_copy(update={"database_url": f"postgresql://127.0.0.1:{free_port()}/none"}))
    for seconds, database in ((0.1, copy), (0.2, away), (400, copy)):
        metrics.GRADING.add(seconds, "test", "")
        metrics.save(database)
    text = scraped(copy)
    bounds = ("0.05", "0.1", "0.25", "300.0", "+Inf")
    assert [figure(text, "grading_seconds_bucket", kind="test", le=bound) for bound in bounds] == [0, 1, 2, 2, 3]
    assert round(figure(text, "grading_seconds_sum", kind="test"), 6) == 400.3


def test_the_status_page_reads_in_spanish_on_a_phone(course, visit):
    course.publish()
    course.result(WRONG)
    page = visit("/admin", course.site.person(is_admin=True), lang="es", phone=True)
    page.get_by_role("link", name="Estado del servidor").click()
    expect(page.get_by_role("row").filter(has_text="Planificador").get_by_role("cell").last).to_have_text("1")
    check_page(page)
