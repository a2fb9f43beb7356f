"""Against Open edX's real `lti-consumer-xblock`."""

import re
from html import unescape
from pathlib import Path

import pytest

from tests.lms.lti.campus import fields, signed_in
from tests.service.classroom import RIGHT, WRONG, Classroom, ok
from tests.service.programs import eventually, free_port, missing

HERE = Path(__file__).parent
VENV = HERE.parents[2] / ".venv-openedx"


class OpenEdx:
    def __init__(self, site, python):
        self.site, self.url, self.admin = site, f"http://127.0.0.1:{(port := free_port())}", site.person(is_admin=True)
        script = HERE / "openedx_platform.py"
        self.server = site.start(python, "-uP", script, str(port), site.url)
        self.server.wait_to_print("Quit the server")
        self.platform = None

    def ask(self, path, **params):
        return ok(self.site.client().get(f"{self.url}/test/{path}", params=params))

    def add_component(self, name, mode):
        """And register it with the values that Studio would show."""
        shown = self.ask(f"add/{name}/{mode}")
        values = {"client_id": shown["client_id"], "deployments": [shown["deployment_id"]]}
        values |= {
            "authorization_url": shown["oidc_callback"],
            "token_url": shown["token_url"],
            "jwks_url": shown["keyset_url"],
        }
        if self.platform:
            ok(self.admin.post(f"{self.platform}/registrations", json=values), 201)
        else:
            made = ok(self.admin.post("/lti/platforms", json={"name": "Open edX", "issuer": self.url, **values}), 201)
            self.platform = f"/lti/platforms/{made['id']}"

    def launch(self, name, user, role, **params):
        browser = self.site.client()
        return browser, submit(
            browser, browser.get(self.ask(f"start/{name}/{user}/{role}", **params)["url"], follow_redirects=True)
        )

    def deep_link(self, name, resource_id):
        browser, picker = self.launch(name, 1, "instructor", choose=1)
        assert f'type="radio" name="chosen" value="{resource_id}"' in picker.text
        form, url = {"ticket": fields(picker)["ticket"], "chosen": resource_id}, self.site.url
        saved = submit(browser, browser.post(f"{url}/lti/choose", data=form, headers={"Origin": url}))
        assert saved.status_code == 200, self.server.output


def submit(browser, page):
    assert page.status_code == 200, page.text
    return browser.post(unescape(re.search(r'action="([^"]+)"', page.text)[1]), data=fields(page))


@pytest.fixture
def openedx_python():
    if not (VENV / "installed").exists():
        missing("Open edX's LTI code (`make openedx`)")
    return VENV / "bin" / "python"


@pytest.fixture
def edx(openedx_python, lti_site):
    edx = OpenEdx(lti_site, openedx_python)
    yield edx
    if edx.platform:
        edx.admin.delete(edx.platform)
    edx.server.kill()


class Course(Classroom):
    def __init__(self, teacher):
        self.teacher, self.path = teacher, f"/courses/{teacher.course}"


def test_open_edx_deep_links_launches_a_student_serves_a_paged_roster_and_receives_the_scores(edx):
    edx.add_component("homework", "declarative")
    course = Course(signed_in(*edx.launch("homework", 1, "instructor")))
    course.publish(slug="p"), course.publish(slug="q")
    body = {"title": "Homework", "problems": [{"slug": "p", "weight": 8}, {"slug": "q", "weight": 2}]}
    ok(course.teacher.put(f"{course.path}/assignments/hw", json=body), 201)
    edx.deep_link("homework", "automata-grader:hw/")

    course.student = signed_in(*edx.launch("homework", 2, "student"))
    assert course.student.path == f"{course.path}#assignment-hw"
    course.result(RIGHT, "p"), course.result(WRONG, "q")
    eventually(lambda: edx.ask("gradebook") == {"homework": {"user-2": 0.8}}, "8 of 10")

    eventually(lambda: ok(course.teacher.get(f"{course.path}/lti"))["contexts"][0]["synced_at"], "the roster")
    members = ok(course.teacher.get(f"{course.path}/members", params={"limit": 500}))["items"]
    roles = {member["user"]["name"]: member["role"] for member in members}
    assert roles == {"user-1": "teacher", **{f"user-{n}": "student" for n in range(2, 132)}}
    assert "page=2" in edx.server.output

    edx.add_component("second", "programmatic")
    edx.deep_link("second", "automata-grader:hw/q")
    assert signed_in(*edx.launch("second", 2, "student")).id == course.student.id
    course.result(RIGHT, "q")
    eventually(
        lambda: edx.ask("gradebook") == {"homework": {"user-2": 1}, "second": {"user-2": 1}}, "full marks in both"
    )
