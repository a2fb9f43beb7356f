"""Sends the worst bodies to every route that takes one, and reports how much the web process grew. For Linux.

It fails if the process grows by 100 MB, if any answer is a 5xx, or if a body past a limit is not refused. The routes
are read from the app, so a new one is tried without being listed here. Growth is the kernel's peak of resident memory,
less that of the idle server, which is started again whenever it has kept more than a little.
"""

import argparse
import base64
import json
import re
import sys
import time
from collections.abc import Iterator
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from fastapi.routing import APIRoute
from sqlalchemy import delete

from benchmarks import worst_bodies as worst
from grader.service.http.body_limits import limit_of
from grader.service.jobs import Job
from grader.web.app import API_PREFIX, API_ROUTERS, PAGE_ROUTERS
from tests.lms.webhooks.receiver import Sender
from tests.service.classroom import WRONG, Classroom, ok
from tests.service.sites import Site

MAX_GROWTH_MB, KEPT_MB = 100, 12
JSON, FORM, MULTIPART = "application/json", "application/x-www-form-urlencoded", "multipart/form-data; boundary=b"


@dataclass(frozen=True)
class Case:
    name: str
    request: dict[str, Any]
    """The arguments of `httpx.request`."""
    must_be_refused: bool = False


def sent_as(kind: str, body: bytes) -> dict[str, Any]:
    return {"content": body, "headers": {"Content-Type": kind}}


def routes_with_a_body() -> Iterator[tuple[str, str, APIRoute]]:
    for prefix, routers in ((API_PREFIX, API_ROUTERS), ("", PAGE_ROUTERS)):
        for route in (route for router in routers for route in router.routes):
            if route.dependant.body_params or "requestBody" in (route.openapi_extra or {}):
                yield min(route.methods), prefix + route.path, route


def general_cases(route: APIRoute, max_body_bytes: int) -> Iterator[Case]:
    limit = limit_of(route)
    size = limit.max_bytes or max_body_bytes
    models = [parameter.field_info.annotation for parameter in route.dependant.body_params]
    fields = [name for model in models for name in getattr(model, "model_fields", ())] if models else ["answer"]
    yield Case("660,000 keys", sent_as(JSON, worst.MANY_KEYS), must_be_refused=True)
    for kind, bodies in (
        (JSON, worst.json_bodies(size, limit.max_values, fields)),
        (FORM, worst.urlencoded_bodies(size)),
        (MULTIPART, worst.multipart_bodies(size)),
    ):
        yield from (Case(name, sent_as(kind, body)) for name, body in bodies)


def own_cases(route: str, site: Site, sender: Sender) -> Iterator[Case]:
    """Bodies that get past the route's fields, to the readers behind them."""
    size, settings = site.settings.max_body_bytes - 1000, site.settings
    match route:
        case "publish_problem":
            for name, text in worst.problems():
                yield Case(name, {"content": text}, must_be_refused=text == worst.DOTTED_KEY)
        case "preview_source" | "preview_reference" | "preview_answer":
            more = {"answer": "a"} if route == "preview_answer" else {}
            yield from (Case(name, {"json": {"problem": text.decode(), **more}}) for name, text in worst.problems())
            for name, text in worst.problems() if route == "preview_source" else ():
                yield Case(f"earlier: {name}", {"json": {"problem": worst.PROBLEM.decode(), "toml": text.decode()}})
        case "import_problems":
            yield from (Case(name, {"files": {"files": ("p.toml", text)}}) for name, text in worst.problems())
            most = settings.max_import_bytes
            for name, data in (*worst.zips(size, most), *worst.zips_of_problems(most)):
                yield Case(name, {"files": {"files": ("p.zip", data)}})
        case "upload_archive":
            most = settings.max_zip_bytes
            for name, data in (*worst.zips(size, most), *worst.zips_of_answers(most)):
                yield Case(name, {"files": {"file": ("a.zip", data)}, "data": {"problem": "p"}})
        case "import_roster":
            for name, data in worst.rosters():
                yield Case(name, {"files": {"file": ("a.xlsx" if name.startswith("xlsx") else "a.csv", data)}})
        case "submit":
            yield from (Case(name, {"files": {"file": ("a.jff", data)}}) for name, data in worst.answers())
        case "hand_in_for_a_user":
            for name, data in worst.answers():
                yield Case(name, sender.signed({"user": "u", "problem": "p", "file": base64.b64encode(data).decode()}))
        case "read_answer" | "run_word" | "export_answer":
            more = {"run_word": {"word": "a" * 1000}, "export_answer": {"format": "jff"}}.get(route, {})
            for name, data in worst.answers():
                yield Case(name, sent_as(JSON, json.dumps({"problem": "p", "answer": data.decode(), **more}).encode()))


class Watched:
    """A web server alone in its process, with a course and a worker beside it."""

    def __init__(self, site: Site) -> None:
        self.site, self.server = site, site.serve("--workers", "0")
        site.start("grader", "worker", "--concurrency", "2")
        site.wait_until_ready()
        self.room = room = Classroom(site)
        room.publish()
        room.assign()
        self.sender, self.admin = Sender(room), site.person(is_admin=True, is_teacher=True)
        self.admin.timeout = 900
        self.places = {"course": room.slug, "slug": "p", "assignment": "hw", "user_id": room.student.id}
        self.places |= {"submission_id": ok(room.submit(WRONG), 202)["id"], "sender_id": self.sender.id}
        self.idle = self.megabytes("VmRSS")

    def megabytes(self, measure: str) -> float:
        status = Path(f"/proc/{self.server.popen.pid}/status").read_text()
        return int(re.search(rf"{measure}:\s+(\d+)", status)[1]) * 1024 / 1e6

    def send(self, method: str, path: str, route: str, case: Case) -> tuple[int, float, float]:
        """The status, the growth in megabytes, and the seconds."""
        if self.megabytes("VmRSS") > self.idle + KEPT_MB:
            self.server.kill()
            self.server = self.site.serve("--workers", "0")
            ok(self.admin.get(self.room.path))
            self.idle = self.megabytes("VmRSS")
        places = self.places | ({"slug": "other"} if route == "publish_problem" else {})
        url = self.site.url + re.sub(r"\{(\w+)\}", lambda found: places.get(found[1], "x"), path)
        Path(f"/proc/{self.server.popen.pid}/clear_refs").write_text("5")  # the peak starts again
        started = time.monotonic()
        status = self.admin.request(method, url, **case.request).status_code
        outcome = status, self.megabytes("VmHWM") - self.idle, time.monotonic() - started
        if status == 202:
            with self.site.database.writing() as db:
                db.execute(delete(Job))  # the workers' part is not measured here
        return outcome


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("routes", nargs="*", help="Names of routes' functions; all if none is given.")
    parser.add_argument("--each", action="store_true", help="Show every body, not only each route's worst.")
    arguments, sent, failures = parser.parse_args(), 0, 0
    with TemporaryDirectory() as folder, closing(Site(Path(folder), account_requests_per_minute=10**6)) as site:
        watched = Watched(site)
        print("| route | body | status | growth | time |\n| --- | --- | --- | --- | --- |")
        for method, path, route in routes_with_a_body():
            if arguments.routes and route.name not in arguments.routes:
                continue
            rows = []
            general = general_cases(route, site.settings.max_body_bytes)
            for case in (*general, *own_cases(route.name, site, watched.sender)):
                status, growth, seconds = watched.send(method, path, route.name, case)
                fails = growth >= MAX_GROWTH_MB or status >= 500 or (case.must_be_refused and status < 400)
                row = f"| {route.name} | {case.name} | {status} | {growth:.0f} MB | {seconds:.1f} s |"
                rows.append((growth, fails, row + " FAILS" * fails))
            for each in rows:
                if arguments.each or each[1] or each == max(rows):
                    print(each[2], flush=True)
            sent, failures = sent + len(rows), failures + sum(each[1] for each in rows)
    print(f"\n{failures} of {sent} bodies failed.")
    sys.exit(1 if failures or not sent else 0)


if __name__ == "__main__":
    main()
