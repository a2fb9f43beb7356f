"""A short term of a course, lived through the real service, that leaves rows in every table."""

from dataclasses import dataclass

from sqlalchemy import func, select

from grader.accounts import sessions
from grader.accounts.tables import User
from grader.authoring.problems import checking, publishing
from grader.courses.membership import membership_in
from grader.courses.tables import Departure
from grader.grading.loading import parse_problem
from grader.service import delivery_hold
from grader.service.jobs import Job
from tests.lms.lti.campus import Campus
from tests.lms.webhooks.receiver import Receiver, Sender, Webhook, override
from tests.service.classroom import ENDS_IN_A, RIGHT, WRONG, in_days, ok
from tests.service.office import STARTS_WITH_A
from tests.service.programs import eventually
from tests.uploads.zips import zipped

PASSWORD = "a pumping lemma"
VARYING = {
    "alphabet": ["a"],
    "answer": "regex",
    "statement": "The word of {{n}} symbols.",
    "parameters": {"n": {"type": "number", "min": 2, "max": 5}},
    "variants": {"count": 2},
    "reference": {"model": "regex", "text": "{{'a' * n}}"},
}


@dataclass
class Student:
    id: str
    marks: list[str]
    """Texts that are theirs alone: names, addresses, answers, and what staff said of them."""


class Term:
    """`students` came in each of the three ways. `bystander` shares an answer and a regrade with the first."""

    def __init__(self, site, before_the_end=lambda term: None):
        self.site = site
        self.processes = [site.serve("--workers", "0"), site.start("grader", "worker", "--concurrency", "1")]
        site.wait_until_ready()
        campus = Campus(site)
        try:
            with Receiver() as receiver:
                self._open(campus, receiver)
                self._work()
                self._look_after()
                before_the_end(self)
                self.room.arrives(1, "subject-4711")
                self.webhook.settled()
                self.settle()
                assert self.processes[1].stop() == 0
                self._leave_unfinished()
        finally:
            campus.lms.close()
        self.processes[0].kill()  # so that its heartbeat stays

    def settle(self):
        def idle():
            with self.site.database.reading() as db:
                return not db.scalar(select(func.count(Job.id)))

        eventually(idle, "an empty queue", seconds=600)

    def _open(self, campus, receiver):
        room = self.room = campus.classroom(due_at=in_days(3650))
        self.admin = room.teacher = campus.admin
        self.webhook, self.sender = Webhook(room, receiver), Sender(room)
        ok(self.admin.post(f"{room.path}/bank/additions", json={"slugs": ["contains-aba"]}), 202)
        room.publish(VARYING, "varying")
        ok(self.admin.post("/lti/keys", json={}), 201)
        self.local, self.bystander = self.site.person(name="Ñusta Primera"), self.site.person(name="Bystander")
        for person in (self.local, self.bystander):
            ok(self.admin.post(f"{room.path}/members", json={"email": person.email, "role": "student"}), 201)
        self.launched = campus.launch("subject-4711", link="hw", custom={"assignment": "hw"}, name="Launched Second")
        self.secrets = [self.webhook.secret, self.sender.secret, self.launched.cookies["grader-session"], PASSWORD]
        self.secrets += [each.headers["Authorization"].split()[1] for each in (self.admin, self.local)]

    def _work(self):
        room = self.room
        self.marked = room.done(room.submit("bbabbabbb*", by=self.local), by=self.local)["id"]
        for person, answer in ((self.local, WRONG), (self.bystander, WRONG), (self.launched, RIGHT + "|abbbbbaaa")):
            room.result(answer, by=person)
        room.result("aa", "varying", by=self.local)
        ok(self.local.put(f"{room.path}/problems/p/draft", json={"text": "abbabbaab|"}))
        sent = {"user": "portal-0815", "name": "Sent Third", "problem": "p", "answer": "aabaabaab*"}
        sent_id = ok(self.sender.post(sent, "message-0815"), 202)["id"]
        third = ok(self.admin.get(f"/submissions/{sent_id}?wait=60"))["user"]["id"]
        uploaded = {"Ñusta Primera_7_assignsubmission_file/p.txt": "babababab*", "primeranusta_7_9_p.txt": "b*"}
        files = {"file": ("hw.zip", zipped({**uploaded, "Bystander_8_assignsubmission_file/p.txt": RIGHT}))}
        ok(self.admin.post(f"{room.path}/uploads", files=files, data={"problem": "p"}), 202)
        own = ["Ñusta", "primeranusta", self.local.email, "bbabbabbb", "babababab", "Was in hospital", "See me later"]
        own.append("abbabbaab")
        self.students = [
            Student(self.local.id, own),
            Student(self.launched.id, ["Launched Second", "subject-4711", "abbbbbaaa"]),
            Student(third, ["Sent Third", "portal-0815", "message-0815", "aabaabaab"]),
        ]

    def _look_after(self):
        room, admin, local = self.room, self.admin, self.local
        group = ok(admin.get(f"{room.path}/problems/p/groups"))["items"][0]["id"]
        ok(admin.put(f"{room.path}/problems/p/groups/{group}/comment", json={"comment": "Look again."}), 204)
        ok(admin.put(f"/submissions/{self.marked}/mark", json={"score": 0.25}))
        ok(admin.put(f"/submissions/{self.marked}/comment", json={"comment": "See me later"}), 204)
        ok(admin.put(f"{room.path}/assignments/hw/extensions/{local.id}", json={"extra_attempts": 1}))
        for role in ("assistant", "student"):
            ok(admin.patch(f"{room.path}/members/{local.id}", json={"role": role}))
        for problem in (STARTS_WITH_A, ENDS_IN_A):
            regrade = self._regrade(problem)
            self.settle()
            ok(admin.post(f"{room.path}/regrades/{regrade}/apply"))
        reason = {"score": 0.75, "reason": "Was in hospital"}
        ok(admin.put(f"{room.path}/assignments/hw/overrides/{local.id}", json=reason))
        browser = self.site.client()
        for _ in range(2):
            link = ok(admin.post(f"{room.path}/members/{local.id}/password-link"), 201)["url"]
            assert browser.get(link).status_code == 200
            self.secrets.append(link.rpartition("/")[2])
        assert browser.post("/session", json={"email": local.email, "password": PASSWORD}).status_code == 401
        with self.site.database.writing() as db:
            sessions.begin(db, user := db.get(User, local.id))
            db.add(
                Departure(course_id=membership_in(db, user, room.slug).course.id, user=user)
            )  # who has since come back

    def _regrade(self, problem):
        self.room.publish(problem)
        return ok(self.admin.post(f"{self.room.path}/problems/p/regrades"), 202)["id"]

    def _leave_unfinished(self):
        """A regrade whose jobs wait, and answers and grades that no worker has seen."""
        room = self.room
        with self.site.database.writing() as db:
            self._publish_unchecked(db)
        self.regrade = ok(self.admin.post(f"{room.path}/problems/p/regrades"), 202)["id"]
        self.waiting = ok(room.submit(RIGHT, by=self.bystander), 202)["id"]
        ok(room.submit("bbabbabbb*a", by=self.local), 202)
        override(room, self.launched, 0.5)
        ok(self.admin.post(f"{room.path}/lti/codes"), 201)
        with self.site.database.writing() as db:
            delivery_hold.hold(db)

    def _publish_unchecked(self, db):
        problem = checking.trusted(parse_problem(STARTS_WITH_A))
        membership = membership_in(db, db.get(User, self.admin.id), self.room.slug)
        publishing.publish(db, membership, "p", problem, dialect=None, draft=False)
