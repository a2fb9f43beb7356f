"""Every route, of the API and of the pages, called by everyone. A new route fails until `access/` gives its rank."""

import pkgutil
from importlib import import_module

import pytest
from fastapi.routing import iter_route_contexts

from grader.service.http.runtime import Runtime
from grader.web.app import create_app
from tests.browser.visits import cookie_client
from tests.service.classroom import Classroom
from tests.web import access
from tests.web.access import RANKS, Call, Scene

FEATURES = {
    each.name: import_module(f"{access.__name__}.{each.name}") for each in pkgutil.iter_modules(access.__path__)
}


def test_every_route_has_its_rank_stated_once(web_site):
    app = create_app(Runtime(web_site.settings, web_site.database))
    routes = [f"{method} {route.path}" for route in iter_route_contexts(app.routes) for method in route.methods or ()]
    stated = [route for feature in FEATURES.values() for route in feature.ROUTES]
    assert set(routes) - set(stated) == set(), "add these to a module of tests/web/access/"
    assert sorted(stated) == sorted(routes)


@pytest.mark.parametrize("name", FEATURES)
def test_each_route_lets_in_its_least_rank_and_nobody_below(web_site, name):
    scene, feature = Scene(web_site), FEATURES[name]
    if hasattr(feature, "prepare"):
        feature.prepare(scene)
    outsider, admin = Classroom(web_site).student, web_site.person(is_admin=True)
    people = [web_site.client(), outsider, scene.student, scene.assistant, scene.teacher, admin]
    browsers = [web_site.client(), *(cookie_client(web_site, person) for person in people[1:])]
    faults = []
    for route, stated in feature.ROUTES.items():
        call = stated if isinstance(stated, Call) else Call(stated)
        method, path = route.split()
        for rank, caller in zip(RANKS, people if path.startswith("/api/") else browsers, strict=True):
            allowed = rank == call.least or (RANKS.index(rank) > RANKS.index(call.least) and not call.only)
            if rank == "admin" and allowed and call.least != "admin" and method != "GET":
                continue  # an admin is a teacher of every course, and what the teacher deleted is gone
            response = caller.request(
                method, web_site.url + path.format(**scene.names), **_request(call, method, scene)
            )
            if not (_let_in(response, call) if allowed else _turned_away(response)):
                faults.append(f"{route} as {rank}: {response.status_code} {response.text[:200]}")
            if caller in people:
                caller.cookies.clear()
    assert faults == []


def _request(call, method, scene):
    json, more = (part(scene) if callable(part) else part for part in (call.json, call.request or {}))
    if json is None and method not in ("GET", "HEAD", "DELETE") and not more.keys() & {"content", "data", "files"}:
        json = {}
    return {"json": json, **more}


def _let_in(response, call):
    return response.status_code in call.also or (response.status_code < 400 and not _turned_away(response))


def _turned_away(response):
    return response.status_code in (401, 403, 404) or response.headers.get("location", "").startswith("/sign-in")
