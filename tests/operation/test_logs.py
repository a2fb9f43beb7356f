import json
import sys

import pytest
import redis

from grader.accounts.secrets import new_secret
from grader.lms.webhooks import signing
from grader.service.columns import new_id
from grader.service.redaction import redacted

LEAKY = """
import logging, sys, threading, warnings, structlog
from grader.service.logs import configure_logs
from grader.service.settings import load_settings
configure_logs(load_settings())
said = " and ".join(sys.argv[1:])
def fail():
    raise RuntimeError(said)
structlog.get_logger("grader").info("ours", details={"nested": [said]})
logging.getLogger("library").warning("theirs: %s", said)
warnings.warn(said)
(thread := threading.Thread(target=fail)).start()
thread.join()
fail()
"""


def test_a_whole_term_at_the_most_talkative_level_logs_json_and_no_secret_or_name(term):
    lines = [line for process in term.processes for line in process.output.splitlines()]
    events = [json.loads(line) for line in lines if line.startswith("{")]
    banner = ("automata-grader is at", "There is no admin yet", f"  {term.site.url}/set-up/", "Grading processes")
    assert [line for line in lines if line and not line.startswith(("{", *banner))] == []
    assert all({"event", "level", "timestamp"} <= event.keys() for event in events)
    assert {"/password/{secret}", "/lti/launch"} <= {event.get("route") for event in events}
    private = [*term.secrets, "eyJ", "token=private", *(mark for student in term.students for mark in student.marks)]
    everything = json.dumps(events, ensure_ascii=False)
    assert [each for each in private if each in everything] == []
    assert "[hidden]" not in everything, "a secret reached the logger, and only the last guard kept it out"


def test_a_worker_that_redis_turns_away_says_so_without_a_password(full_site):
    site = full_site
    with redis.Redis.from_url(site.redis.url) as server:
        server.config_set("requirepass", "another")
    database_url = site.settings.database_url.replace("grader@", "grader:first%2Fhush-hush@")
    broker_url = site.settings.broker_url.replace("//", "//:second-hush-hush@")
    worker = site.start(
        *("grader", "worker", "--concurrency", "1"),
        GRADER_DATABASE_URL=database_url,
        GRADER_BROKER_URL=broker_url,
        GRADER_LOG_LEVEL="debug",
    )
    worker.wait_to_print("Cannot connect to redis")
    assert "hush" not in worker.output


@pytest.mark.parametrize("form", ["text", "json"])
def test_a_secret_that_an_exception_or_a_library_quotes_is_hidden(embedded_site, form):
    token, link, webhook = new_secret(), new_secret(), signing.new_secret()
    quoted = {
        token: f"grader_{token}",
        link: f"https://example.org/password/{link}",
        webhook[6:]: webhook,
        "c2lnbmVk": "eyJhbGciOiJSUzI1NiJ9.eyJzdWIiOiIxIn0.c2lnbmVk",
        "pa55": "redis://:pa55@example.org/0",
        "receiver-key": "https://example.org/hook?key=receiver-key",
        "lms-access": "Authorization: Bearer lms-access",
        "MIIEvQ": "-----BEGIN PRIVATE KEY-----\nMIIEvQ\n-----END PRIVATE KEY-----",
        "own/words": "my own/words",
    }
    settings = {"GRADER_LOG_FORMAT": form, "GRADER_DATABASE_URL": "postgresql://me:my%20own%2Fwords@127.0.0.1/grader"}
    logged = embedded_site.run(sys.executable, "-c", LEAKY, *quoted.values(), **settings).stderr
    assert [secret for secret in quoted if secret in logged] == []
    assert logged.count("https://example.org/password/[hidden]") == 5
    assert form == "text" or len([json.loads(line) for line in logged.splitlines()]) == 5


def test_what_an_operator_needs_stays():
    said = f'job {new_id()} at File "/srv/grader/runner.py", in test_a_name_of_exactly_forty_three_letters_: grader'
    assert redacted(said, ["grader"]) == said
