from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

import pytest
from sqlalchemy import select

from grader.bank.tables import CourseProblem
from grader.grades.events import GradeChanged, RegradeApplied
from grader.regrades import lifecycle, progress
from grader.regrades.tables import Regrade
from grader.regrades.views import RegradeOut
from grader.review import marks
from grader.service.errors import Conflict
from grader.service.jobs import Lane
from grader.submissions import results
from grader.submissions.tables import Submission
from tests.service.classroom import ENDS_IN_A, RIGHT, WRONG
from tests.service.office import STARTS_WITH_A


@pytest.fixture
def office(office):
    """Against a mistaken reference Ana was failed and Ben passed. It has just been fixed."""
    office.publish(STARTS_WITH_A)
    office.right, office.wrong = office.submit(office.ana, RIGHT), office.submit(office.ben, WRONG)
    office.publish(ENDS_IN_A)
    office.heard.clear()
    return office


def start(office):
    with office.acting() as (db, membership):
        return lifecycle.start(db, office.settings, membership, db.scalar(select(CourseProblem)))[0].id


def end(office, how, regrade_id, **options):
    with office.acting() as (db, membership):
        how(db, membership, db.get(Regrade, regrade_id), **options)


def look(office, regrade_id, **options):
    with office.database.reading() as db:
        return RegradeOut.of(db, db.get(Regrade, regrade_id), **options)


def moves(regrade):
    return [(each.user.name, each.before.problem_score, each.after.problem_score) for each in regrade.effects.changes]


def mark(office, submission_id, score):
    with office.acting() as (db, membership):
        marks.mark(db, membership, db.get(Submission, submission_id), score, None)


def outdated(office):
    with office.database.reading() as db:
        return progress.outdated(db, db.scalar(select(CourseProblem))).graded


def test_a_preview_changes_nothing_and_applying_adds_results(office):
    regrade = start(office)
    assert start(office) == regrade
    office.do(office.claim())
    halfway = look(office, regrade)
    assert (halfway.status, halfway.done, halfway.total, halfway.effects) == ("grading", 1, 2, None)
    with pytest.raises(Conflict, match="regrade-not-ready"):
        end(office, lifecycle.apply, regrade)
    office.work()
    preview = look(office, regrade)
    assert moves(preview) == [("Ben", 1, 0), ("Ana", 0, 1)]
    assert (office.grade(office.ana).score, office.history(office.right), office.heard, outdated(office)) == (
        0,
        ["incorrect"],
        [],
        2,
    )

    end(office, lifecycle.apply, regrade)
    assert (office.grade(office.ana).score, office.grade(office.ben).score, outdated(office)) == (1, 0, 0)
    assert (office.history(office.right), office.history(office.wrong)) == (
        ["incorrect", "correct"],
        ["correct", "incorrect"],
    )
    assert look(office, regrade).effects == preview.effects
    changed, applied = office.heard
    assert isinstance(changed, GradeChanged) and set(changed.user_ids) == {office.ana, office.ben}
    assert set(applied.changed_submission_ids) == {office.right, office.wrong}
    with office.database.reading() as db:
        assert [found.word for found in db.get(Submission, office.wrong).result.counterexamples] == ["ab", "ba"]
    with pytest.raises(Conflict, match=r"regrade-ended\.applied"):
        end(office, lifecycle.discard, regrade)


def test_equal_answers_are_graded_once_and_after_every_students_own(office):
    office.publish(STARTS_WITH_A)
    for _ in range(3):
        office.submit(office.ben, RIGHT)
    office.publish(ENDS_IN_A)
    regrade = start(office)
    office.submit(office.ana, "a", graded=False)
    assert [job.lane for job in office.work()] == [Lane.LIGHT, Lane.BULK, Lane.BULK]
    assert look(office, regrade).effects.regraded == 5
    assert moves(look(office, regrade)) == [("Ana", 0, 1)]


def test_an_answer_that_arrives_meanwhile_is_allowed_for_and_left_alone(office):
    regrade = start(office)
    office.work()
    later = office.submit(office.ben, RIGHT)
    assert moves(look(office, regrade)) == [("Ana", 0, 1)]
    end(office, lifecycle.apply, regrade)
    assert (office.history(later), office.grade(office.ben).score) == (["correct"], 1)


def test_it_waits_for_an_answer_that_is_still_being_graded_against_the_old_version(office):
    office.publish(STARTS_WITH_A)
    slow, job = office.submit(office.ben, "(b|a)*a", graded=False), office.claim()
    office.publish(ENDS_IN_A)
    regrade = start(office)
    office.work()
    assert look(office, regrade).status == "grading"
    office.do(job)
    end(office, lifecycle.apply, regrade)
    assert office.history(slow) == ["incorrect", "correct"]


@pytest.mark.parametrize(("replace_marks", "anas"), [(False, 0.5), (True, 1)])
def test_an_earlier_mark_stays_unless_asked_and_one_made_meanwhile_always_does(office, replace_marks, anas):
    mark(office, office.right, 0.5)
    regrade = start(office)
    office.work()
    mark(office, office.wrong, 0.25)
    effects = look(office, regrade, replace_marks=replace_marks).effects
    assert (effects.kept_marks, effects.kept_marks_now_higher) == ((1, 0) if replace_marks else (2, 1))
    end(office, lifecycle.apply, regrade, replace_marks=replace_marks)
    assert (office.grade(office.ana).score, office.grade(office.ben).score) == (anas, 0.25)


def test_a_kept_mark_shows_what_the_new_version_finds_and_can_still_be_replaced(office):
    def regraded(**options):
        regrade = start(office)
        office.work()
        end(office, lifecycle.apply, regrade, **options)
        with office.database.reading() as db:
            found = [results.restored(db.get(Submission, each).result) for each in (office.right, office.wrong)]
        return [(each.certainty, each.score, [wrong.word for wrong in each.counterexamples]) for each in found]

    mark(office, office.right, 0.5)
    mark(office, office.wrong, 0.25)
    assert regraded() == regraded() == [("manual", 0.5, []), ("manual", 0.25, ["ab", "ba"])]
    assert office.history(office.right) == ["incorrect", "incorrect by hand", "incorrect by hand"]
    assert regraded(replace_marks=True) == [("proved", 1, []), ("proved", 0, ["ab", "ba"])]


def test_a_mark_does_not_hide_that_an_older_engine_found_its_counterexamples(office):
    answer = office.submit(office.ana, "b*")
    with office.database.writing() as db:
        db.get(Submission, answer).result.engine = "older"
    mark(office, answer, 0.5)
    with office.database.reading() as db:
        assert progress.outdated(db, db.scalar(select(CourseProblem))).marked == 1


def test_a_newer_version_supersedes_the_preview(office):
    regrade = start(office)
    office.work()
    office.publish(ENDS_IN_A | {"reference": {"model": "regex", "text": "a"}, "solutions": []})
    assert look(office, regrade).status == "superseded"
    with pytest.raises(Conflict, match="superseded"):
        end(office, lifecycle.apply, regrade)
    again = start(office)
    office.work()
    assert moves(look(office, again)) == [("Ben", 1, 0)]


def test_discarding_stops_the_work_and_leaves_every_result(office):
    regrade, running = start(office), office.claim()
    end(office, lifecycle.discard, regrade)
    office.do(running)
    assert (office.work(), office.history(office.right), office.heard) == ([], ["incorrect"], [])
    with pytest.raises(Conflict, match="discarded"):
        end(office, lifecycle.apply, regrade)
    assert start(office) != regrade


def test_our_failure_never_replaces_a_verdict(office):
    regrade = start(office)
    for _ in range(2):
        office.lose(office.claim())
    end(office, lifecycle.apply, regrade)
    assert (look(office, regrade).effects.failed, office.history(office.wrong), outdated(office)) == (2, ["correct"], 2)


def test_four_clicks_at_once_apply_it_once(office):
    regrade, together = start(office), Barrier(4)
    office.work()

    def click(_):
        together.wait()
        end(office, lifecycle.apply, regrade)

    with ThreadPoolExecutor(4) as pool:
        list(pool.map(click, range(4)))
    assert (office.history(office.right), len(office.told(RegradeApplied))) == (["incorrect", "correct"], 1)
    assert look(office, regrade).effects.regraded == 2
