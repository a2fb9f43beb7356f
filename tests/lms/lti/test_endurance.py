import random
import threading
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import pytest

from tests.lms.lti.campus import Campus
from tests.lms.lti.stand_in import Refused
from tests.service.classroom import RIGHT
from tests.service.programs import eventually
from tests.service.sites import Site

ROUNDS = 40
MOST_IN_A_ROW = 3
"""Of failures by chance. Added to the outage's, a longer run would rightly pause the sending for minutes."""


class Storm:
    """Calls fail before or after they take effect. On demand one hangs, to land after all the later ones."""

    def __init__(self):
        self.dice, self.is_down, self.failures, self.in_a_row = random.Random(6), False, set(), 0
        self.first_rolls = [0.15, 0.05]  # changes merge while they wait, so a short storm may see few calls
        self.hang_next, self.hanging, self.release, self.landed = False, threading.Semaphore(0), threading.Event(), []

    def __call__(self, path):
        if self.hang_next and "scores" in path:
            self.hang_next = False
            self.hanging.release()
            self.landed.append(threading.current_thread())
            return self.release.wait() and None
        if self.is_down:
            self.fail("down")
        if self.in_a_row < MOST_IN_A_ROW:
            roll = self.first_rolls.pop() if self.first_rolls else self.dice.random()
            if roll < 0.1:
                self.fail("before")
            if roll < 0.2:
                return partial(self.fail, "after")
        if "scores" in path:
            self.in_a_row = 0
        return None

    def fail(self, how):
        self.in_a_row += 1
        self.failures.add(how)
        raise Refused(self.dice.choice([429, 500, 503]), "")


@pytest.mark.parametrize("changes", [200, pytest.param(1_000, marks=pytest.mark.thorough)])
def test_changes_end_right_through_failures_hangs_an_outage_and_killed_workers(changes, postgres, tmp_path, request):
    site = Site(tmp_path, database_url=postgres.new_database(), allow_private_urls=True, lease_seconds=2)
    request.addfinalizer(site.close)
    worker = site.start("grader", "worker", "--concurrency", "1")
    site.serve("--workers", "0")
    campus = Campus(site, "moodle")
    room, storm, dice = campus.classroom(), Storm(), random.Random(1)
    request.addfinalizer(campus.lms.close)
    request.addfinalizer(storm.release.set)
    students = {f"s{n}": room.enrol(f"s{n}") for n in range(changes // ROUNDS)}
    campus.lms.weather, wanted = storm, {}

    with ThreadPoolExecutor(2) as pool:
        for turn in range(ROUNDS):
            storm.is_down = 20 <= turn < 26
            storm.hang_next |= turn in (8, 32)
            wanted = {sub: (wanted.get(sub, 0) * 4 + dice.randint(1, 4)) % 5 / 4 for sub in students}
            list(pool.map(room.override, wanted.values(), students.values()))
            if turn in (8, 32):
                assert storm.hanging.acquire(timeout=90)
                assert room.result(RIGHT)["verdict"] == "correct", "graded while the LMS hangs"
                worker.kill()
                worker = site.start("grader", "worker", "--concurrency", "1")
            if turn == 25:
                eventually(lambda: "down" in storm.failures and room.context["columns"][0]["reason"], "the outage")

    grades, wanted["sam"] = campus.lms.item("hw").grades, 1
    eventually(lambda: grades == wanted and not room.scores(missing=True), "every grade", 300)
    campus.lms.refusals.clear()
    storm.release.set()
    for thread in storm.landed:
        thread.join()
    assert grades == wanted and campus.lms.refusals == [409, 409]
    assert storm.failures == {"before", "after", "down"}
