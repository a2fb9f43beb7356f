"""An installation of the grader, run as an operator would run it: real commands, real processes."""

import os
import re
import secrets
import signal
import subprocess
import sys
from contextlib import suppress
from functools import cached_property
from pathlib import Path

import httpx

from grader.accounts import tokens, users
from grader.features import open_database
from grader.service.schema import migrate
from grader.service.settings import Settings
from tests.service.programs import eventually

BIN = Path(sys.executable).parent
ROOT = Path(__file__).parents[2]


class Process:
    """A command in a process group of its own, as in a terminal."""

    def __init__(self, command, env, folder):
        self._log = folder / f"{secrets.token_hex(4)}.log"
        with self._log.open("w") as log:
            self.popen = subprocess.Popen(
                command, env=env, cwd=folder, stdout=log, stderr=log, stdin=subprocess.DEVNULL, process_group=0
            )

    @property
    def output(self):
        return self._log.read_text()

    def wait_to_print(self, pattern):
        def printed():
            assert self.popen.poll() is None, self.output
            return re.search(pattern, self.output)

        return eventually(printed, pattern)

    def signal_group(self, number):
        with suppress(ProcessLookupError):
            os.killpg(self.popen.pid, number)

    def survivors(self):
        listed = subprocess.run(["ps", "-A", "-o", "pgid=,stat=,args="], capture_output=True, text=True, check=True)
        rows = [line.split(maxsplit=2) for line in listed.stdout.splitlines()]
        return [row[2] for row in rows if int(row[0]) == self.popen.pid and not row[1].startswith("Z")]

    def stop(self):
        self.popen.terminate()
        return self.popen.wait(60)

    def kill(self):
        self.signal_group(signal.SIGKILL)
        self.popen.wait()


class Site:
    def __init__(self, folder, programs=BIN, redis=None, **settings):
        self.folder = folder
        self.redis = redis
        self.settings = Settings(**{"data": folder / "data", "database_url": None, "broker_url": None, **settings})
        self.env = {name: value for name, value in os.environ.items() if not name.startswith(("GRADER_", "PYTHONPATH"))}
        self.env |= {f"GRADER_{name.upper()}": str(value) for name, value in settings.items()}
        self.env["PATH"] = f"{programs}{os.pathsep}{os.environ['PATH']}"
        if programs == BIN:  # the environment may have been installed from another checkout
            self.env["PYTHONPATH"] = str(ROOT)
        self.url = None
        self._processes = []
        self._clients = []

    @cached_property
    def database(self):
        database = open_database(self.settings)
        migrate(database)
        return database

    def run(self, *command, **env):
        return subprocess.run(command, env=self.env | env, cwd=self.folder, capture_output=True, text=True, timeout=120)

    def start(self, *command, **env):
        self._processes.append(Process(command, self.env | env, self.folder))
        return self._processes[-1]

    def serve(self, *flags, **env):
        """Start `grader serve`: on a free port the first time, and on the same one after that."""
        port = self.url.rpartition(":")[2] if self.url else "0"
        server = self.start("grader", "serve", "--port", port, *flags, **env)
        self.url = server.wait_to_print(r"http://127\.0\.0\.1:\d+")[0]
        assert self.client().get(f"{self.url}/healthz").status_code == 200
        return server

    def wait_until_ready(self):
        client = self.client()
        eventually(lambda: client.get(f"{self.url}/readyz").status_code == 200, "/readyz")

    def client(self, token=None):
        """Paths are relative to /api/v1."""
        headers = {"Authorization": f"Bearer {token}"} if token else {}
        client = httpx.Client(base_url=f"{self.url}/api/v1", headers=headers, timeout=90, trust_env=False, verify=False)
        self._clients.append(client)
        return client

    def person(self, **columns):
        """A client for a new account, which has the account's `id` and `email` too."""
        with self.database.writing() as db:
            user = users.find_or_create(db, f"{secrets.token_hex(4)}@example.org")
            for column, value in columns.items():
                setattr(user, column, value)
            client = self.client(tokens.issue(db, user)[1])
        client.id, client.email = user.id, user.email
        return client

    def close(self):
        for client in self._clients:
            client.close()
        for process in self._processes:
            process.kill()
        if "database" in vars(self):
            self.database.close()
