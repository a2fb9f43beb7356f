"""Requests that pile up in the web server: whom they hold up, and what becomes of them when it is told to stop."""

import socket
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing
from http.client import HTTPConnection

import httpx
import pytest
from sqlalchemy import select, text

from grader.service.database import CONNECTIONS, advisory_lock
from grader.submissions.tables import Submission
from tests.service.classroom import RIGHT, Classroom, ok
from tests.service.programs import Departures, eventually

FLOOD = CONNECTIONS + 4


def is_listening(site):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", int(site.url.rpartition(":")[2]))) == 0


def test_a_flood_that_is_stuck_holds_up_nobody_else_and_a_stop_lets_it_finish(full_site):
    site = full_site
    server = site.serve("--workers", "1")
    site.wait_until_ready()
    room = Classroom(site)
    room.publish()
    other = room.enrol("student")
    departures = Departures()

    def submit():
        path = f"{room.path}/problems/p/submissions"
        return room.student.post(path, json={"answer": RIGHT}, extensions=departures.watch)

    with ThreadPoolExecutor(FLOOD) as pool:
        with site.database.writing() as db:
            advisory_lock(db, f"submissions of {room.student.id}")
            flood = [pool.submit(submit) for _ in range(FLOOD)]
            departures.wait_for(FLOOD)
            eventually(lambda: db.scalar(text("SELECT count(*) FROM pg_locks WHERE NOT granted")), "it to be stuck")
            assert room.result(RIGHT, by=other)["verdict"] == "correct"
            assert not any(each.done() for each in flood)
            server.popen.terminate()
            eventually(lambda: not is_listening(site), "new connections to be refused")
        receipts = {ok(each.result(), 202)["id"] for each in flood}
    assert server.popen.wait(60) == 0 and "Traceback" not in server.output, server.output
    with site.database.reading() as db:
        assert set(db.scalars(select(Submission.id).filter_by(user_id=room.student.id))) == receipts
    assert len(receipts) == FLOOD


def test_more_students_may_be_connected_than_the_shell_allows_open_files(embedded_site):
    server = embedded_site.start("sh", "-c", "ulimit -S -n 64 && exec grader serve --port 0 --workers 0")
    embedded_site.url, port = server.wait_to_print(r"http://127\.0\.0\.1:(\d+)").group(0, 1)
    ok(embedded_site.client().get(f"{embedded_site.url}/healthz"))
    with ExitStack() as connected:
        for _ in range(100):
            connected.enter_context(socket.create_connection(("127.0.0.1", int(port))))
        ok(embedded_site.client().get(f"{embedded_site.url}/healthz"))


@pytest.mark.thorough
def test_an_idle_connection_stays_open_for_longer_than_a_client_would_use_it_again(embedded_site):
    embedded_site.serve("--workers", "0")
    with closing(HTTPConnection(embedded_site.url.removeprefix("http://"))) as connection:
        for pause in (0, httpx.Limits().keepalive_expiry + 2):
            time.sleep(pause)
            connection.request("GET", "/healthz")
            with connection.getresponse() as response:
                assert response.read() and response.status == 200 and not response.will_close
