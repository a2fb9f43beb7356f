"""No request gets a 5xx. FUZZ_CASES (for each route), FUZZ_SEED and FUZZ_DATABASE=sqlite make another run."""

import os
import sys
from random import Random

import pytest
import requests
import schemathesis

from tests.service.classroom import Classroom, ok
from tests.service.fixtures import new_site
from tests.service.programs import eventually
from tests.web.access import Call, Scene
from tests.web.fuzzing import SEALED, aimed, draw
from tests.web.test_access import FEATURES, _request

CASES, SEED = int(os.environ.get("FUZZ_CASES", 3)), int(os.environ.get("FUZZ_SEED", 0))
BACKEND = "embedded" if os.environ.get("FUZZ_DATABASE") == "sqlite" else "postgres-redis"
"""PostgreSQL refuses more values than SQLite does."""


def serve_sealed(site):
    """The seal is tried on the site's own address, which would otherwise be refused as private."""
    server = site.start(sys.executable, "-c", SEALED, "serve", "--port", "0", "--workers", "1")
    site.url = server.wait_to_print(r"http://127\.0\.0\.1:\d+")[0]
    room = Classroom(site)
    made = ok(room.teacher.post(f"{room.path}/webhooks", json={"url": site.url.replace("http:", "https:")}), 201)
    webhook = f"{room.path}/webhooks/{made['id']}"
    delivery = ok(room.teacher.post(f"{webhook}/test"), 202)["id"]
    tries = eventually(lambda: ok(room.teacher.get(f"{webhook}/deliveries/{delivery}"))["tries"], "a delivery")
    assert tries[0]["reason"] == "The name 127.0.0.1 was not found."
    site.wait_until_ready()
    return server


def cases(site, document):
    """Each with its route and its sender. `access/` gives the real ids, and an order in which what destroys is last."""
    schema, admin, random = schemathesis.openapi.from_dict(document), site.person(is_admin=True), Random(SEED)
    for feature in FEATURES.values():
        scene = Scene(site)
        getattr(feature, "prepare", lambda _: None)(scene)
        for route, stated in feature.ROUTES.items():
            method, path = route.split()
            if method.lower() in document["paths"].get(path, {}):
                operation = schema[path][method]
                good = _request(stated if isinstance(stated, Call) else Call(stated), method, scene)["json"]
                for turn, drawn in enumerate(draw(operation, CASES, SEED)):
                    for person in (scene.teacher, (scene.student, admin)[turn % 2]):
                        yield route, person, aimed(operation, drawn, scene.names, good, random)


@pytest.fixture
def fuzzed_site(backend, request, tmp_path):
    with new_site(backend, request, tmp_path) as site:
        yield site


@pytest.mark.parametrize("backend", [BACKEND], indirect=True)
def test_no_request_of_a_student_a_teacher_or_an_admin_gets_a_5xx(fuzzed_site):
    site = fuzzed_site
    server = serve_sealed(site)
    document = ok(site.client().get(f"{site.url}/openapi.json"))
    faults, statuses = {}, {}
    with requests.Session() as session:
        session.trust_env = False
        for route, person, case in cases(site, document):
            token = {"Authorization": person.headers["Authorization"]}
            response = case.call(site.url, session=session, headers=token, allow_redirects=False, timeout=90)
            session.cookies.clear()
            statuses.setdefault(route, []).append(response.status_code)
            if response.status_code >= 500:
                faults.setdefault(route, ascii((response.text, case.path_parameters, case.query, case.body))[:1500])
    accepted = sum(min(some) < 300 for some in statuses.values())
    print(f"{sum(map(len, statuses.values()))} requests to {len(statuses)} routes, of which {accepted} carried one out")
    assert faults == {}, server.output[-20_000:]
    assert "Traceback" not in server.output, server.output[-20_000:]
    assert len(statuses) == sum(map(len, document["paths"].values()))
    assert accepted > 0.6 * len(statuses)
