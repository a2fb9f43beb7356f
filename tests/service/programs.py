"""PostgreSQL, PgBouncer and Redis, started by the tests on free loopback ports."""

import os
import secrets
import shutil
import socket
import subprocess
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import psycopg
import pytest
import redis


def missing(what):
    """Skip the test; in CI, fail it."""
    (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{what} is not installed")


def program(name):
    debian = sorted(Path("/usr/lib/postgresql").glob(f"*/bin/{name}"))
    return str(debian[-1]) if debian else shutil.which(name) or missing(name)


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def eventually(look, what, seconds=90):
    """The first true value of `look()`. The time is only a guard against hanging."""
    deadline = time.monotonic() + seconds
    while True:
        began = time.monotonic()
        if found := look():
            return found
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(min(0.02 + 8 * (time.monotonic() - began), 0.25))  # a dear look would slow what it waits for


class Departures:
    """Counts the requests that have left whole, of those that httpx was given with `extensions=departures.watch`."""

    def __init__(self):
        self._sent = []
        self.watch = {"trace": lambda event, _: self._sent.append(event)}

    def wait_for(self, count):
        eventually(lambda: self._sent.count("http11.send_request_body.complete") == count, "the requests to be sent")


def on_a_thread(function, *args, **kwargs):
    """For what starts an event loop: once a test has used the browser, Playwright's loop holds the main thread."""
    with ThreadPoolExecutor(1) as pool:
        return pool.submit(function, *args, **kwargs).result()


class Postgres:
    def __init__(self, *, durable=False):
        """Only a `durable` one waits for the disk at each commit."""
        self._fsync = "on" if durable else "off"
        self._initdb, self._pg_ctl = program("initdb"), program("pg_ctl")
        self.port = free_port()
        self._folder = Path(tempfile.mkdtemp(prefix="grader-postgres-"))
        self._user = "postgres" if os.geteuid() == 0 else None  # it refuses to run as root
        if self._user:
            shutil.chown(self._folder, self._user)
        self._run(self._initdb, "-U", "grader", "-A", "trust", "-E", "UTF8", "--no-locale", "--no-sync")
        self.start()

    @property
    def pid(self):
        return int((self._folder / "data" / "postmaster.pid").read_text().split()[0])

    def start(self):
        options = f"-p {self.port} -h 127.0.0.1 -k '' -c fsync={self._fsync} -c timezone=America/Santiago"
        self._run(self._pg_ctl, "start", "-w", "-l", self._folder / "log", "-o", options)

    def stop(self):
        self._run(self._pg_ctl, "stop", "-w", "-m", "immediate")

    def remove(self):
        self.stop()
        shutil.rmtree(self._folder)

    def new_database(self, template="template1"):
        name = f"test_{secrets.token_hex(4)}"
        with psycopg.connect(self.url("postgres"), autocommit=True) as connection:
            connection.execute(f"CREATE DATABASE {name} TEMPLATE {template}")
        return self.url(name)

    def url(self, name):
        return f"postgresql://grader@127.0.0.1:{self.port}/{name}"

    def _run(self, *command):
        command = [*command, "-D", self._folder / "data"]
        subprocess.run(command, user=self._user, cwd=self._folder, check=True, stdout=subprocess.DEVNULL)


class PgBouncer:
    """In transaction mode, with three server sessions a database, which it hands out in turn."""

    def __init__(self, postgres, folder):
        self.port = free_port()
        (folder / "pgbouncer.ini").write_text(
            f"[databases]\n* = host=127.0.0.1 port={postgres.port} user=grader\n[pgbouncer]\n"
            f"listen_addr = 127.0.0.1\nlisten_port = {self.port}\nunix_socket_dir =\nauth_type = any\n"
            "pool_mode = transaction\ndefault_pool_size = 3\nserver_round_robin = 1\n"
        )
        user = ["--user", "postgres"] if os.geteuid() == 0 else []  # it refuses to run as root
        command = [program("pgbouncer"), "--quiet", *user, folder / "pgbouncer.ini"]
        self._process = subprocess.Popen(command)
        eventually(self._listens, "PgBouncer")

    def url(self, direct_url):
        return f"postgresql://grader@127.0.0.1:{self.port}/{direct_url.rpartition('/')[2]}"

    def stop(self):
        self._process.kill()
        self._process.wait()

    def _listens(self):
        assert self._process.poll() is None
        with socket.socket() as probe:
            return probe.connect_ex(("127.0.0.1", self.port)) == 0


class Redis:
    def __init__(self):
        self._program = program("redis-server")
        self.port = free_port()
        self.url = f"redis://127.0.0.1:{self.port}/0"
        self.start()

    def start(self):
        """Always empty: nothing is saved."""
        command = [self._program, "--bind", "127.0.0.1", "--port", str(self.port), "--save", ""]
        self._process = subprocess.Popen(command, stdout=subprocess.DEVNULL, cwd=tempfile.gettempdir())
        eventually(self._answers, "Redis")

    def stop(self):
        self._process.kill()
        self._process.wait()

    def _answers(self):
        try:
            with redis.Redis.from_url(self.url) as client:
                return client.ping()
        except redis.ConnectionError:
            return False
