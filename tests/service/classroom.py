"""A course with a teacher and a student, and problems to set in it."""

import secrets
from datetime import UTC, datetime, timedelta

ENDS_IN_A = {
    "title": {"en": "Ends in a", "es": "Termina en a"},
    "alphabet": ["a", "b"],
    "answer": ["regex", "dfa"],
    "reference": {"model": "regex", "text": "(b*a)(b*a)*"},
    "solutions": [{"model": "regex", "text": "(b|a)*a"}],
}
RIGHT, WRONG, UNREADABLE = "(a|b)*a", "a(a|b)*", "(a|b"
"""WRONG takes `ab` and misses `ba`, and is right on all shorter words."""

BALANCED = {
    "alphabet": ["a", "b"],
    "answer": "cfg",
    "reference": {"model": "cfg", "text": "S -> aSb | ε"},
}

PALINDROMES = "S -> aSa | bSb | a | b | ε"
LABORIOUS = {"alphabet": ["a", "b"], "answer": "cfg", "reference": {"model": "cfg", "text": PALINDROMES}}
SLOW = "S -> aA | bB | a | b | ε\nA -> Sa\nB -> Sb | aSab"
"""Right, but not provably so: grading it against LABORIOUS spends the whole budget, which takes a second or more."""


def in_days(days):
    return (datetime.now(UTC) + timedelta(days=days)).isoformat()


def ok(response, status=200):
    assert response.status_code == status, response.text
    return response.json() if response.content else None


def refusal(response, status):
    """The problem details, once their form has been checked."""
    details = ok(response, status)
    assert response.headers["content-type"] == "application/problem+json"
    assert details["status"] == status and details["title"] and details["detail"]
    return details


class Classroom:
    def __init__(self, site):
        self.site = site
        self.teacher = site.person(is_teacher=True)
        self.slug = f"course-{secrets.token_hex(4)}"
        self.path = f"/courses/{self.slug}"
        ok(self.teacher.post("/courses", json={"slug": self.slug, "title": "Theory of computation"}), 201)
        self.student = self.enrol("student")

    def enrol(self, role):
        person = self.site.person()
        ok(self.teacher.post(f"{self.path}/members", json={"email": person.email, "role": role}), 201)
        return person

    def publish(self, problem=ENDS_IN_A, slug="p", **params):
        response = self.teacher.put(f"{self.path}/problems/{slug}", json=problem, params=params)
        assert response.status_code in (200, 201), response.text
        return response.json()

    def assign(self, slug="hw", problems=("p",), **terms):
        body = {"title": "Homework", "problems": [{"slug": each} for each in problems], **terms}
        response = self.teacher.put(f"{self.path}/assignments/{slug}", json=body)
        assert response.status_code in (200, 201), response.text
        return response.json()

    def submit(self, answer, slug="p", by=None, headers=None, **fields):
        path = f"{self.path}/problems/{slug}/submissions"
        return (by or self.student).post(path, json={"answer": answer, **fields}, headers=headers)

    def done(self, accepted, by=None, **params):
        """The submission that `submit` accepted, once it is graded."""
        path = f"/submissions/{ok(accepted, 202)['id']}"
        submission = ok((by or self.student).get(path, params={"wait": 60, **params}))
        assert submission["status"] == "done", submission
        return submission

    def result(self, answer, slug="p", by=None, **fields):
        return self.done(self.submit(answer, slug, by, **fields), by)["result"]
