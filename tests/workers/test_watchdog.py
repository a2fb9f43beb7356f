"""The backstop, in a process of its own, since it ends the process. The watchdog's thread is not started."""

import subprocess
import sys

import pytest

SCRIPT = """
import sys, time
from datetime import timedelta
from grader.service.jobs import Job
from grader.service.leases import WorkerIdentity
from workers import watchdog

watchdog._BACKSTOP_SECONDS = 2
guard = watchdog.Watchdog(None, WorkerIdentity("w", 1, timedelta(seconds=30)))
with guard.guarding(Job(time_limit=0.01)):
    time.sleep(float(sys.argv[1]))
time.sleep(2.5)
"""


@pytest.mark.parametrize(("seconds", "status"), [(60, 1), (0, 0)])
def test_the_backstop_ends_a_job_that_runs_on_and_no_process_whose_job_has_ended(seconds, status):
    run = subprocess.run([sys.executable, "-c", SCRIPT, str(seconds)], capture_output=True, text=True, check=False)
    assert (run.returncode, run.stderr.startswith("Timeout")) == (status, bool(status)), run.stderr
