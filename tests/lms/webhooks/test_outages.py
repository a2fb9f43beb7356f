"""The promise that matters most: whatever fails on the way, the receiver ends with the latest grades."""

import random
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.lms.webhooks.receiver import Webhook, override
from tests.service.classroom import RIGHT, WRONG, Classroom
from tests.service.fixtures import new_site, usually_on
from tests.service.programs import eventually

MOODS = ("fickle", "down", "fickle", "fickle", "hanging")
CHANGES_A_STUDENT = 40
QUICK = {"lease_seconds": 2, "webhook_timeout": 1, "webhook_retry_seconds": "0.05,0.1,0.2,0.5"}


class Gradebook:
    """An LMS that follows the documented rule and little else. A call that hangs takes effect after all others."""

    def __init__(self, receiver):
        self.receiver, self.mood, self.dice, self.lock = receiver, "fickle", random.Random(6), threading.Lock()
        self.latest, self.stuck, self.dropped = {}, [], 0

    def answer(self, call):
        luck = self.dice.random()
        if self.mood == "down":
            self.dropped += 1
            return None
        if self.mood == "hanging" or luck < 0.02:
            self.stuck.append(call)
            return self.receiver.hang(call)
        if luck > 0.2:
            self.record(call)
        return 200 if luck > 0.3 else 500

    def record(self, call):
        user, told = call.data["user"]["id"], (call.event["sequence"], call.data["score"])
        with self.lock:
            self.latest[user] = max(told, self.latest.get(user, told))


@usually_on("postgres-redis")
@pytest.mark.parametrize("changes", [200, pytest.param(1_000, marks=pytest.mark.thorough)])
def test_changes_end_with_the_right_grade_for_every_student(changes, backend, request, tmp_path, receiver):
    with new_site(backend, request, tmp_path, allow_private_urls=True, **QUICK) as site:
        workers = [site.start("grader", "worker", "--concurrency", "1")]
        site.serve("--workers", "0")
        room, lms, dice = Classroom(site), Gradebook(receiver), random.Random(6)
        receiver.answer = lms.answer
        problems = [room.publish(slug=slug)["slug"] for slug in ("p", "q", "answered")]
        room.assign(problems=problems, counted_attempt="last")
        students = [room.enrol("student") for _ in range(changes // CHANGES_A_STUDENT)]
        hook, scores, answers = Webhook(room, receiver, events=["grade.changed"]), {}, []

        def change(student, problem, score):
            if problem == "answered":
                answers.append(room.submit(RIGHT if score else WRONG, problem, by=student))
            else:
                override(room, student, score, problem=problem)
            scores[student.id, problem] = score

        def make_changes():
            """Those to one student's different problems overlap."""
            with ThreadPoolExecutor(3) as pool:
                for _ in range(changes // len(MOODS) // 5):
                    student = dice.choice(students)
                    for slugs in (problems, problems[:2]):
                        wanted = [dice.randrange(2) if slug == "answered" else dice.random() for slug in slugs]
                        list(pool.map(change, [student] * len(slugs), slugs, wanted))

        def kill_during_a_call():
            before, lms.mood = len(lms.stuck), "hanging"
            eventually(lambda: len(lms.stuck) > before, "a call to hang")
            workers.append(site.start("grader", "worker", "--concurrency", "1"))
            workers[-2].kill()

        for mood in MOODS:
            lms.mood = mood
            make_changes()
            if mood == "down":
                eventually(lambda: lms.dropped, "a call during the outage")
            if mood != "fickle":
                kill_during_a_call()
        lms.mood = "fickle"
        for accepted in answers:
            room.done(accepted, by=room.teacher)
        hook.settled()
        assert hook.deliveries("failed") == []
        assert not any("Traceback" in worker.output for worker in workers)

    crossed = [call for call in lms.stuck if call.event["sequence"] < lms.latest[call.data["user"]["id"]][0]]
    assert crossed
    right = {each.id: sum(scores[each.id, slug] for slug in problems) / 3 for each in students}
    assert {user: score for user, (_, score) in lms.latest.items()} == pytest.approx(right)
    for call in lms.stuck:
        lms.record(call)
    assert {user: score for user, (_, score) in lms.latest.items()} == pytest.approx(right)
    assert len({(call.id, call.body) for call in receiver.calls}) == len({call.id for call in receiver.calls})
