import pytest
from sqlalchemy import select

from grader.review import marks, queue
from grader.service.errors import Conflict
from grader.submissions.tables import Submission
from tests.service.classroom import RIGHT, WRONG


def failed(office, user_id, text=RIGHT):
    submission_id = office.submit(user_id, text, graded=False)
    office.lose(office.claim())
    return submission_id


def waiting(office):
    with office.acting() as (db, membership):
        return set(db.scalars(select(Submission.id).where(*queue.waiting(membership))))


def retry(office):
    with office.acting() as (db, membership):
        return queue.retry(db, office.settings, membership, *queue.waiting(membership))


def mark(office, submission_id, score):
    with office.acting() as (db, membership):
        marks.mark(db, membership, db.get(Submission, submission_id), score, None)


def test_an_error_waits_as_no_zero_until_a_retry_grades_it(office):
    lost = failed(office, office.ana)
    failed(office, office.teacher)
    office.submit(office.ben, WRONG)
    assert (waiting(office), office.grade(office.ana).score, office.grade(office.ana).pending) == ({lost}, None, True)
    assert (retry(office), retry(office)) == (1, 0)
    office.lose(office.claim())
    assert retry(office) == 1
    office.work()
    assert (waiting(office), office.grade(office.ana).score, office.history(lost)) == (
        set(),
        1,
        ["error", "error", "correct"],
    )


def test_a_mark_stands_over_a_retry_that_was_on_its_way(office):
    lost = failed(office, office.ana)
    retry(office)
    mark(office, lost, 0.5)
    mark(office, lost, 0.5)
    office.work()
    assert (waiting(office), office.grade(office.ana).score, office.history(lost)) == (
        set(),
        0.5,
        ["error", "incorrect by hand"],
    )


def test_an_answer_cannot_be_marked_before_it_has_a_result(office):
    with pytest.raises(Conflict, match="not-graded-yet"):
        mark(office, office.submit(office.ana, RIGHT, graded=False), 1)
