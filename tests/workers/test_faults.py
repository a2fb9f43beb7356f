"""Real workers, killed, paused and starved."""

import os
import resource
import signal
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
import redis
from sqlalchemy import select, text

from grader.service.broker import QUEUE, Broker
from grader.service.heartbeats import Heartbeat
from grader.service.jobs import Job
from grader.submissions.tables import StoredResult, Submission
from tests.service.classroom import LABORIOUS, RIGHT, SLOW, WRONG, Classroom, ok, refusal
from tests.service.fixtures import usually_on
from tests.service.programs import Departures, eventually


def open_classroom(site):
    site.wait_until_ready()
    room = Classroom(site)
    room.publish()
    room.publish(LABORIOUS, "slow")
    return room


def running_job(site, accepted):
    def look():
        with site.database.reading() as db:
            job_id = db.get(Submission, ok(accepted, 202)["id"]).job_id
            return db.scalar(select(Job).filter_by(id=job_id, status="running"))

    return eventually(look, "the job to start")


def verdicts(site, accepted):
    with site.database.reading() as db:
        return db.scalars(select(StoredResult.verdict).filter_by(submission_id=ok(accepted, 202)["id"])).all()


def pool_of(site):
    with site.database.reading() as db:
        return db.scalars(select(Heartbeat.pid).filter_by(duty="worker")).all()


@usually_on("embedded")
def test_answers_survive_paused_and_killed_workers(own_site):
    """One story, since each start of a worker costs seconds. The web server runs alone throughout."""
    site = own_site
    site.serve("--workers", "0")
    assert refusal(site.client().get(f"{site.url}/readyz"), 503)["code"] == "no-worker"
    worker = site.start("grader", "worker", "--concurrency", "2")
    room = open_classroom(site)
    room.assign(problems=["slow"], attempt_limit=3)

    # Paused past its lease: the other process takes over, and the first one's result comes too late.
    paused = room.submit(SLOW, "slow")
    pid = running_job(site, paused).pid
    with site.database.writing():  # so that it is not paused while it holds SQLite's lock
        time.sleep(0.05)
        os.kill(pid, signal.SIGSTOP)
    assert room.done(paused)["result"]["verdict"] == "correct"
    os.kill(pid, signal.SIGCONT)
    worker.wait_to_print("job done too late")

    # Every process of the pool killed, idle or busy: Celery replaces them.
    child_killed = room.submit(SLOW + "\n", "slow")
    running_job(site, child_killed)
    for pid in pool_of(site):
        os.kill(pid, signal.SIGKILL)
    assert room.done(child_killed)["result"]["verdict"] == "correct"

    # The whole worker killed: its pool goes with it, and answers wait for the next worker.
    worker_killed = room.submit(SLOW + "\n\n", "slow")
    running_job(site, worker_killed)
    worker.popen.kill()
    eventually(lambda: not worker.survivors(), "the pool to end")
    meanwhile = room.submit(WRONG)
    assert ok(room.student.get(f"/submissions/{meanwhile.json()['id']}?wait=0.1"))["status"] == "queued"
    site.start("grader", "worker", "--concurrency", "1")
    room.done(worker_killed)
    room.done(meanwhile)

    sent = (paused, child_killed, worker_killed, meanwhile)
    assert [verdicts(site, each) for each in sent] == [["correct"], ["correct"], ["correct"], ["incorrect"]]


@usually_on("postgres-redis")
def test_a_light_answer_overtakes_heavy_ones_and_a_stop_hands_them_back(own_site):
    server = own_site.serve("--workers", "2")
    room = open_classroom(own_site)
    room.publish({**LABORIOUS, "effort": 10}, "slow")
    heavy = [room.submit(SLOW + "\n" * n, "slow", by=room.enrol("student")) for n in range(3)]
    running_job(own_site, heavy[0])
    assert room.result(RIGHT)["verdict"] == "correct"
    statuses = [ok(room.teacher.get(f"/submissions/{each.json()['id']}"))["status"] for each in heavy]
    assert statuses == ["running", "queued", "queued"]

    path, departures = f"/submissions/{heavy[2].json()['id']}?wait=60", Departures()
    with ThreadPoolExecutor(1) as pool:
        waiting = pool.submit(room.teacher.get, path, extensions=departures.watch)
        departures.wait_for(1)
        ok(room.student.get("/me"))  # by now the server has read the earlier request too
        server.signal_group(signal.SIGTERM)
        assert ok(waiting.result())["status"] == "queued"
    assert server.popen.wait(60) == 0
    eventually(lambda: not server.survivors(), "every process to end")
    assert "Traceback" not in server.output and "Warning" not in server.output, server.output
    with own_site.database.reading() as db:
        assert set(db.execute(select(Job.status, Job.tries_left))) == {("queued", 3)}


@pytest.mark.thorough
def test_past_the_time_limit_the_verdict_is_error_and_costs_no_attempt(embedded_site):
    site = embedded_site
    worker = site.serve("--workers", "2")
    room = open_classroom(site)
    room.publish({**LABORIOUS, "effort": 10}, "slow")
    room.assign(problems=["slow"], attempt_limit=1)
    site.url = None
    site.serve("--workers", "0", GRADER_TIME_LIMIT="0.01")
    hasty = site.client(ok(room.student.post("/me/tokens"), 201)["token"])

    result = room.result(SLOW, "slow", by=hasty)
    assert (result["verdict"], result["score"], result["messages"][0]["code"]) == ("error", None, "not-graded")
    assert worker.output.count("failure=time") == 3
    assert room.result("S -> a", "slow")["verdict"] == "incorrect"


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the memory cap")
def test_past_the_memory_cap_the_verdict_is_error_and_costs_no_attempt(embedded_site):
    site = embedded_site
    site.serve("--workers", "1", GRADER_MEMORY_LIMIT_MB="1500")
    room = open_classroom(site)
    room.publish({**LABORIOUS, "effort": 10}, "slow")
    assert room.result("(a|b)*a(a|b)^14|(a|b)*a")["verdict"] == "incorrect"  # loads a kernel
    [pid] = pool_of(site)
    cap, ceiling = resource.prlimit(pid, resource.RLIMIT_DATA)
    assert cap == 1500 * 2**20

    in_use = int(Path(f"/proc/{pid}/status").read_text().split("VmData:")[1].split()[0]) * 1024
    resource.prlimit(pid, resource.RLIMIT_DATA, (in_use + 20 * 2**20, ceiling))
    room.assign(problems=["slow"], attempt_limit=1)
    result = room.result(SLOW, "slow")
    assert (result["verdict"], result["score"]) == ("error", None) and "memory" in result["messages"][0]["text"]
    assert room.result(RIGHT)["verdict"] == "correct"
    resource.prlimit(pid, resource.RLIMIT_DATA, (cap, ceiling))
    assert room.result("S -> a", "slow")["verdict"] == "incorrect"


def test_a_worker_outlives_redis_with_a_wake_up_in_hand(full_site, request):
    site, client = full_site, redis.Redis.from_url(full_site.redis.url)
    request.addfinalizer(client.close)

    def is_listening():
        return any(each["cmd"] == "brpop" for each in client.client_list())

    worker = site.start("grader", "worker", "--concurrency", "2")
    eventually(lambda: len(pool_of(site)) == 2, "the pool")
    eventually(is_listening, "the worker to listen")
    for pid in pool_of(site):
        os.kill(pid, signal.SIGSTOP)
    Broker(site.redis.url).wake()
    eventually(lambda: not client.llen(QUEUE), "the wake-up to be taken")
    time.sleep(0.2)
    # It is to learn of the outage from its control channel, while it still waits for the next wake-up.
    worker.signal_group(signal.SIGSTOP)
    assert client.client_kill_filter(_type="pubsub")
    site.redis.stop()
    worker.signal_group(signal.SIGCONT)
    worker.wait_to_print("Connection to broker lost")
    site.redis.start()

    eventually(lambda: worker.popen.poll() is not None or is_listening(), "the worker to listen again")
    assert worker.popen.poll() is None, worker.output


def test_outages_of_redis_and_postgresql_lose_nothing(full_site, postgres):
    site = full_site
    site.serve("--workers", "1")
    room = open_classroom(site)

    site.redis.stop()
    assert refusal(room.student.get(f"{site.url}/readyz"), 503)["code"] == "broker-unavailable"
    accepted = [room.submit(RIGHT + " " * n) for n in range(3)]

    # Far more requests wait than the server has connections, and it still answers others.
    path, departures = f"/submissions/{ok(accepted[-1], 202)['id']}?wait=60", Departures()
    with ThreadPoolExecutor(50) as pool:
        waiting = [pool.submit(room.student.get, path, extensions=departures.watch) for _ in range(50)]
        departures.wait_for(50)
        time.sleep(1)  # a transaction that one of them keeps is by now old enough to show
        ok(room.teacher.get("/me"))
        with site.database.reading() as db:
            held = "datname = current_database() AND xact_start < now() - interval '0.7 s'"
            assert db.scalar(text(f"SELECT count(*) FROM pg_stat_activity WHERE {held}")) == 0
        assert not any(each.done() for each in waiting)
        site.redis.start()
        assert {ok(each.result())["status"] for each in waiting} == {"done"}

    postgres.stop()
    try:
        response = room.submit(RIGHT)
    finally:
        postgres.start()
    assert (refusal(response, 503)["code"], response.headers["retry-after"]) == ("database-unavailable", "5")
    accepted.append(room.submit(RIGHT))
    assert [room.done(each) and verdicts(site, each) for each in accepted] == [["correct"]] * 4
