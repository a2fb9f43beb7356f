"""The queue's rules on real databases, with the test in the workers' place."""

from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta

import pytest
from sqlalchemy import select

from grader.service import leases
from grader.service.columns import now
from grader.service.jobs import Job, JobKind, Lane, enqueue
from grader.service.leases import WorkerIdentity

WORKER = WorkerIdentity("one", processes=3, lease=timedelta(minutes=1))
SILENT = WorkerIdentity("silent", processes=3, lease=timedelta(seconds=-1))


class Queue:
    def __init__(self, database):
        self.database = database
        self.written = []
        self.kind = JobKind("note", run=None, store=self._write, give_up=self._write)

    def _write(self, db, job, what):
        self.written.append(what)

    def add(self, *names, lane=Lane.LIGHT, **options):
        """A name's first letter is its owner."""
        for name in names:
            with self.database.writing() as db:
                enqueue(db, self.kind, {"name": name}, lane=lane, owner=name[0], time_limit=1, **options)

    def claim(self, worker=WORKER):
        with self.database.writing() as db:
            return leases.claim(db, worker)

    def finish(self, job, output=None):
        with self.database.writing() as db:
            return leases.finish(db, job, self.kind, output)

    def drain(self, most=100):
        names = []
        while len(names) < most and (job := self.claim()):
            names.append(job.payload["name"])
            self.finish(job)
        return names

    def sweep(self):
        leases.sweep(self.database, {"note": self.kind})


@pytest.fixture
def queue(database_site, monkeypatch):
    monkeypatch.setattr(leases, "RETRY_DELAY", timedelta())
    return Queue(database_site.database)


def test_lanes_are_served_in_order_and_a_job_waits_for_its_time(queue):
    for lane in reversed(Lane):
        queue.add(lane.name, lane=lane)
    queue.add("tomorrow", not_before=now() + timedelta(days=1))
    assert queue.drain() == ["INTERACTIVE", "LIGHT", "HEAVY", "BULK"]


def test_a_delivery_wakes_no_process_and_takes_no_place_from_heavy_work(queue):
    queue.add("a", "b", "c", lane=Lane.DELIVERY)
    with queue.database.writing() as db:
        assert (leases.claimable(db, WORKER), leases.count_due(db, at_most=9)) == (0, 0)
        assert [leases.claim_delivery(db, WORKER, passing_over=["a"]).owner for _ in range(2)] == ["b", "c"]
        assert not leases.any_delivery(db, passing_over=["a"]) and leases.any_delivery(db, passing_over=[])
    queue.add("heavy", lane=Lane.HEAVY)
    assert queue.drain() == ["heavy"]


def test_one_students_flood_does_not_hold_up_the_others(queue):
    queue.add(*(f"a{n}" for n in range(9)))
    assert queue.drain(3) == ["a0", "a1", "a2"]
    queue.add("b0", "b1", "c0")
    assert queue.drain() == ["a3", "a4", "b0", "c0", "a5", "b1", "a6", "a7", "a8"]


def test_a_job_that_is_running_does_not_put_its_owner_behind_a_later_burst(queue):
    queue.add(*(f"a{n}" for n in range(6)))
    assert queue.drain(5) and queue.claim()
    queue.add("b0", "b1", "b2", "b3", "a6")
    assert queue.drain() == ["b0", "b1", "a6", "b2", "b3"]


def test_simultaneous_claims_never_share_a_job(queue):
    names = [f"{owner}{n}" for owner in "abcd" for n in range(10)]
    queue.add(*names)
    with ThreadPoolExecutor(6) as pool:
        taken = [name for part in pool.map(lambda _: queue.drain(), range(6)) for name in part]
    assert sorted(taken) == names


def test_a_worker_keeps_one_process_free_of_heavy_work(queue):
    queue.add("a", "b", "c", "d", "e", lane=Lane.HEAVY)
    with ThreadPoolExecutor(5) as pool:
        assert sum(job is not None for job in pool.map(lambda _: queue.claim(), range(5))) == 2
    queue.add("light")
    with queue.database.reading() as db:
        assert leases.claimable(db, WORKER) == 1
    assert queue.claim().payload == {"name": "light"}
    assert queue.claim(WorkerIdentity("another", 2, WORKER.lease)).lane == Lane.HEAVY


def test_after_its_lease_ran_out_a_late_writer_changes_nothing(queue):
    queue.add("a")
    stale = queue.claim(SILENT)
    queue.sweep()
    fresh = queue.claim()
    assert not queue.finish(stale, "stale")
    with queue.database.writing() as db:
        leases.fail(db, stale, queue.kind, "fault")
    assert queue.finish(fresh, "fresh")
    assert not queue.finish(fresh, "twice")
    assert queue.written == ["fresh"]


def test_a_renewed_lease_is_left_alone(queue):
    queue.add("a")
    job = queue.claim(SILENT)
    with queue.database.writing() as db:
        leases.renew(db, job, WORKER)
    queue.sweep()
    assert queue.claim() is None and queue.finish(job)


def test_a_job_that_kills_every_worker_is_given_up_after_three_tries(queue):
    queue.add("a")
    tries = 0
    while queue.claim(SILENT):
        tries += 1
        queue.sweep()
    assert (tries, queue.written) == (3, ["lost"])
    with queue.database.reading() as db:
        assert db.scalars(select(Job)).all() == []


def test_a_light_job_that_ran_out_of_time_is_retried_as_heavy_and_a_stop_costs_no_try(queue):
    queue.add("a")
    job = queue.claim()
    with queue.database.writing() as db:
        leases.fail(db, job, queue.kind, "time")
    queue.claim()
    with queue.database.writing() as db:
        leases.hand_back(db, WORKER)
    job = queue.claim()
    assert (job.lane, job.tries_left) == (Lane.HEAVY, 2)
