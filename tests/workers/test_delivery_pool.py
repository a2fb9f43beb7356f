"""The delivery pool on real databases, with jobs that hang until the test lets them go."""

import threading
from datetime import timedelta

import pytest
from sqlalchemy import select

from grader.service.jobs import Job, JobKind, Lane, enqueue
from grader.service.leases import WorkerIdentity
from tests.service.programs import eventually
from workers import delivery_pool
from workers.delivery_pool import DeliveryPool


class Post:
    def __init__(self, database):
        self.database = database
        self.begun, self.ended = [], {}
        self.release = threading.Event()
        self.kind = JobKind("call", self._run, store=self._end, give_up=self._end, tries=1)
        self.deliveries = DeliveryPool(database, WorkerIdentity("one", 1, timedelta(seconds=1)), {"call": self.kind})

    def _run(self, database, job):
        self.begun.append(job.owner)
        if job.owner.startswith("hangs"):
            self.release.wait()
        if job.owner == "raises":
            raise ValueError
        return "answered"

    def _end(self, db, job, how):
        self.ended[job.owner] = how

    def add(self, *owners, time_limit=600):
        with self.database.writing() as db:
            for owner in owners:
                enqueue(db, self.kind, {}, lane=Lane.DELIVERY, owner=owner, time_limit=time_limit)

    def lease_ends(self):
        with self.database.reading() as db:
            return db.scalar(select(Job.lease_until))


@pytest.fixture
def post(database_site):
    post = Post(database_site.database)
    post.deliveries.start()
    yield post
    post.release.set()
    post.deliveries.stop()


def test_servers_that_hang_leave_threads_for_the_others(post, monkeypatch):
    monkeypatch.setattr(delivery_pool, "THREADS", 12)
    post.add(*["hangs-1"] * 20)
    eventually(lambda: len(post.begun) == 4, "the first server's share")
    post.add(*["hangs-2"] * 20)
    eventually(lambda: len(post.begun) == 6, "half the threads")
    post.add(*["hangs-3"] * 20, "well")
    eventually(lambda: post.ended, "the one that answers")
    assert post.ended == {"well": "answered"}
    assert [post.begun.count(f"hangs-{n}") for n in (1, 2, 3)] == [4, 2, 1]


def test_a_job_that_raises_or_outlasts_its_time_is_given_up(post):
    post.add("raises")
    post.add("hangs", time_limit=0.1)
    eventually(lambda: len(post.ended) == 2, "both to end")
    assert post.ended == {"raises": "fault", "hangs": "time"}


def test_a_job_that_waits_keeps_its_lease(post):
    post.add("hangs")
    first = eventually(post.lease_ends, "a lease")
    eventually(lambda: post.lease_ends() > first, "a renewal")
    post.release.set()
    eventually(lambda: post.ended, "the end")
    assert post.ended == {"hangs": "answered"}
