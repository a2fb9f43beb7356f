"""A short form of `python -m benchmarks.faults`."""

import pytest

from benchmarks.faults import endure
from benchmarks.load.installation import FULL, installed
from tests.service.programs import on_a_thread


@pytest.mark.thorough
def test_through_every_fault_each_answer_ends_with_the_one_result_that_grader_check_gives():
    with installed(FULL, workers=2, lease_seconds=3) as installation:
        report = on_a_thread(endure, installation, {"regular": (1, ["from-a-to-b"])}, 175, a_second=20)
    assert (report.acknowledged, report.discrepancies) == (175, [])
    assert report.sent_again and report.taken_back, "the faults struck nothing"
