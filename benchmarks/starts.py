"""Starts `grader serve` many times in a row, and fails if any start does not come up or does not stop cleanly.

A start has come up when /readyz answers 200, which takes the web server, the scheduler and a grading process. All
starts share one data folder, and each has one grading process: a second would only repeat the first.
"""

import argparse
import sys
import time
from contextlib import closing, suppress
from pathlib import Path
from tempfile import TemporaryDirectory

import httpx

from tests.service.programs import free_port
from tests.service.sites import Site

PATIENCE_SECONDS = 900
"""Only a guard against hanging: the run may be at a low priority on a busy machine."""


def fault_of_a_start(site: Site, client: httpx.Client) -> str | None:
    port, deadline = free_port(), time.monotonic() + PATIENCE_SECONDS
    server = site.start("grader", "serve", "--port", str(port), "--workers", "1")
    try:
        while not is_ready(client, port):
            if server.popen.poll() is not None or time.monotonic() > deadline:
                return f"did not come up:\n{server.output}"
            time.sleep(0.2)
        server.popen.terminate()
        if server.popen.wait(PATIENCE_SECONDS) != 0 or "Traceback" in server.output:
            return f"came up, but not cleanly:\n{server.output}"
        return None
    finally:
        if server.popen.poll() is None:
            server.kill()


def is_ready(client: httpx.Client, port: int) -> bool:
    with suppress(httpx.TransportError):
        return client.get(f"http://127.0.0.1:{port}/readyz").is_success
    return False


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--starts", type=int, default=300)
    starts, faults = parser.parse_args().starts, 0
    with TemporaryDirectory() as folder, httpx.Client(timeout=30, trust_env=False) as client:
        for number in range(1, starts + 1):
            with closing(Site(Path(folder))) as site:
                if fault := fault_of_a_start(site, client):
                    faults += 1
                    print(f"Start {number} {fault}")
            print(f"{number - faults} of {number} starts came up", flush=True)
    sys.exit(1 if faults else 0)


if __name__ == "__main__":
    main()
