"""`grader serve` as a newcomer meets it."""

import signal
import socket

import pytest

from grader import demo
from grader.accounts import tokens
from grader.bank import bundled
from tests.service.classroom import ok
from tests.service.fixtures import usually_on
from tests.service.programs import eventually, free_port

WRONG_GRAMMAR = {"answer": "S -> Sab | Sba | bSa | aSb | ε"}


@usually_on("embedded")
def test_the_demo_grades_stops_on_ctrl_c_and_starts_again_as_it_was(own_site):
    site = own_site
    server = site.serve("--demo", "--workers", "1")
    token = (site.folder / "data" / "demo-student.token").read_text().strip()
    assert token in server.output
    student = site.client(token)
    problems = ok(student.get("/courses/demo/problems?limit=500"))["items"]
    assert sorted(problem["slug"] for problem in problems) == sorted(bundled.files())
    accepted = ok(student.post("/courses/demo/problems/equal-counts/submissions", json=WRONG_GRAMMAR), 202)
    graded = ok(student.get(f"/submissions/{accepted['id']}?wait=60"))
    assert graded["result"]["counterexamples"][0]["word"] == "abbbaa"

    server.signal_group(signal.SIGINT)
    assert server.popen.wait(60) == 0
    eventually(lambda: not server.survivors(), "every process to end")
    assert "Traceback" not in server.output and "Warning" not in server.output, server.output

    assert token in site.serve("--demo", "--workers", "0").output
    assert ok(student.get(f"/submissions/{accepted['id']}")) == graded
    assert ok(student.get("/courses/demo/problems?limit=500"))["items"] == problems


def test_ctrl_c_while_the_pool_is_starting_is_as_clean(embedded_site):
    server = embedded_site.start("grader", "serve", "--port", "0", "--workers", "2")
    eventually(lambda: len(server.survivors()) > 2, "the pool's first process")
    server.signal_group(signal.SIGINT)
    assert server.popen.wait(60) == 0
    eventually(lambda: not server.survivors(), "every process to end")
    assert "Traceback" not in server.output, server.output


@pytest.mark.thorough
def test_demo_accounts_keep_the_server_on_loopback_until_they_are_closed(embedded_site):
    site = embedded_site
    with site.database.writing() as db:
        demo.set_up(db, site.folder)
    refused = site.run("grader", "serve", "--host", "0.0.0.0", "--port", "0")
    assert refused.returncode == 2 and "grader user close-demo" in refused.stderr

    assert site.run("grader", "user", "close-demo").returncode == 0
    with site.database.reading() as db:
        assert not demo.is_open(db)
        assert tokens.owner(db, (site.folder / "demo-teacher.token").read_text().strip()) is None


def test_a_taken_port_is_named(embedded_site):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        run = embedded_site.run("grader", "serve", "--port", str(port))
    assert (run.returncode, run.stderr.split(".")[0]) == (2, f"Port {port} is in use")


@pytest.mark.parametrize(
    ("setting", "value", "said"),
    [
        ("DATABASE_URL", "postgresql://me:hush@127.0.0.1:{port}/grader", "Cannot use the database postgresql"),
        ("DATABASE_URL", "mysql://me:hush@127.0.0.1:{port}/grader", "GRADER_DATABASE_URL must look like"),
        ("BROKER_URL", "amqp://me:hush@127.0.0.1:{port}", "GRADER_BROKER_URL"),
        ("DATA", "file/data", "Cannot make the data folder"),
    ],
)
def test_a_bad_setting_gets_one_plain_line_without_its_password(embedded_site, setting, value, said):
    (embedded_site.folder / "file").touch()
    run = embedded_site.run("grader", "worker", **{f"GRADER_{setting}": value.format(port=free_port())})
    [line] = run.stderr.splitlines()
    assert run.returncode == 2 and line.startswith(said) and "hush" not in line


def test_no_process_imports_from_the_working_folder(embedded_site):
    """Files there are named like modules that the server, Celery and a new process of the pool import."""
    for module in ("billiard", "pickle", "numpy", "uvicorn"):
        (embedded_site.folder / f"{module}.py").write_text(f"open('imported', 'a').write('{module} ')")
    server = embedded_site.serve("--workers", "1")
    imported, client = embedded_site.folder / "imported", embedded_site.client()
    eventually(lambda: imported.exists() or client.get(f"{embedded_site.url}/readyz").is_success, "the worker")
    assert not imported.exists(), imported.read_text()
    assert server.stop() == 0
