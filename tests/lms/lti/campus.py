"""A stand-in LMS that is registered with a site, and people who come from it."""

import re
from datetime import datetime
from html import unescape
from urllib.parse import parse_qsl, urlsplit

import pytest
from sqlalchemy import select

from grader.accounts import sessions
from grader.service.columns import Row, now
from tests.lms.lti.stand_in import INSTRUCTOR, LEARNER, Lms
from tests.service.classroom import Classroom, ok
from tests.service.programs import eventually

HOMEWORK = {"assignment": "hw"}

on_both_databases = pytest.mark.parametrize("lti_site", ["embedded", "postgres-redis"], indirect=True)


def fields(response):
    """The named values of a page's inputs."""
    return {name: unescape(value) for name, value in re.findall(r'name="(\w+)" value="([^"]*)"', response.text)}


def refusal_code(response, status=403):
    assert response.status_code == status, response.text
    assert "session" not in response.headers.get("set-cookie", "")
    return re.search(r'data-code="([^"]*)"', response.text)[1]


def everything_stored(site):
    """But for the tables that workers write as time goes by."""
    kept = ("users", "courses", "members", "browser_sessions", "audit_entries", "lti_identities", "lti_enrolments")
    with site.database.reading() as db:
        tables = [Row.metadata.tables[name] for name in (*kept, "lti_tickets", "lti_platforms", "lti_registrations")]
        return {table.name: db.execute(select(table).order_by(table.c.id)).all() for table in tables}


def signed_in(browser, launched):
    """The browser after a good launch, as a client of the API with the account's `id` and the launch's `path`."""
    assert launched.status_code == 303, launched.text
    browser.headers["X-CSRF-Token"] = sessions.csrf_token(browser.cookies["grader-session"])
    browser.path, browser.id = launched.headers["location"], ok(browser.get("/me"))["id"]
    browser.course = re.match(r"/courses/([\w-]+)", browser.path)[1]
    return browser


class Campus:
    def __init__(self, site, product="other", issuer=None, *, registered=True, **settings):
        self.site, self.lms, self.admin = site, Lms(site.url, product, issuer), site.person(is_admin=True)
        if registered:
            platform = {"name": "Campus", "issuer": self.lms.issuer, "product": product, **self.lms.registration}
            self.platform = ok(self.admin.post("/lti/platforms", json=platform | settings), 201)
            self.platform_path = f"/lti/platforms/{self.platform['id']}"

    def login(self, browser=None):
        """A browser that has begun a launch, and what it asks of the LMS."""
        browser = browser or self.site.client()
        sent = browser.get(self.lms.login_url({}))
        assert sent.status_code == 302, sent.text
        return browser, dict(parse_qsl(urlsplit(sent.headers["location"]).query))

    def post(self, browser, asked, token, **more):
        return browser.post(f"{self.site.url}/lti/launch", data={"state": asked["state"], "id_token": token, **more})

    def attempt(self, claims, browser=None, age=0):
        browser, asked = self.login(browser)
        return browser, self.post(browser, asked, self.lms.sign(self.lms.stamped(claims, asked["nonce"], age)))

    def launch(self, sub, roles=(LEARNER,), **more):
        return signed_in(*self.attempt(self.lms.claims(sub, roles, **more)))

    def classroom(self, **terms):
        return LmsClassroom(self, **terms)


class LmsClassroom(Classroom):
    """The course of an instructor's launch, with the problem `p` in the assignment `hw`, and the student `sam`."""

    def __init__(self, campus, **terms):
        self.campus, self.site, self.lms = campus, campus.site, campus.lms
        self.teacher = campus.launch("ada", [INSTRUCTOR], name="Ada Byron")
        self.slug, self.path = self.teacher.course, f"/courses/{self.teacher.course}"
        self.publish()
        self.assign(**terms)
        self.student = self.enrol("sam")

    def enrol(self, sub):
        return self.campus.launch(sub, link="hw", custom=HOMEWORK, name=sub.title())

    def override(self, score, student=None):
        path = f"{self.path}/assignments/hw/overrides/{(student or self.student).id}"
        sent = (
            self.teacher.delete(path) if score is None else self.teacher.put(path, json={"score": score, "reason": "r"})
        )
        assert sent.is_success, sent.text

    @property
    def context(self):
        return ok(self.teacher.get(f"{self.path}/lti"))["contexts"][0]

    def scores(self, **params):
        return ok(self.teacher.get(f"{self.path}/lti/scores", params={"limit": 500, **params}))["items"]

    def in_state(self, state):
        """The one score that the teacher is shown in this state, once there is one."""
        return eventually(lambda: next((each for each in self.scores() if each["state"] == state), None), state)

    def arrives(self, score, sub="sam", link="hw"):
        eventually(lambda: self.lms.grade(link, sub) == score and not self.scores(missing=True), f"{score} in the LMS")

    def resend(self, **which):
        ok(self.teacher.post(f"{self.path}/lti/resend", json=which), 202)

    def sync(self):
        """The context, after a reading of the roster that began after this call."""
        eventually(lambda: self.context["synced_at"], "the first reading")
        asked_at = now()
        ok(self.teacher.post(f"{self.path}/lti/contexts/{self.context['id']}/sync"), 202)

        def read_since():
            context = self.context
            return (datetime.fromisoformat(context["synced_at"]) > asked_at or context["reason"]) and context

        return eventually(read_since, "the reading")

    def roles(self):
        members = ok(self.teacher.get(f"{self.path}/members", params={"limit": 500}))["items"]
        return {member["user"]["name"]: member["role"] for member in members}
