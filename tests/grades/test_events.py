from sqlalchemy import select

from grader.accounts.tables import User
from grader.assignments.tables import Assignment
from grader.grades import overrides
from grader.grades.events import GradeChanged, terms_changed
from grader.review import marks
from grader.submissions.tables import Submission
from tests.service.classroom import RIGHT, WRONG


def test_each_thing_that_can_move_a_students_grade_is_announced(office):
    submission_id = office.submit(office.ana, WRONG)
    office.submit(office.teacher, RIGHT)
    with office.acting() as (db, membership):
        assignment, ben = db.scalar(select(Assignment)), db.get(User, office.ben)
        marks.mark(db, membership, db.get(Submission, submission_id), 0.5, None)
        overrides.set_override(db, membership, assignment, ben, "p", 1, "Ill")
        overrides.withdraw_override(db, membership, assignment, ben, "p")
        overrides.withdraw_override(db, membership, assignment, ben, None)
        terms_changed(db, assignment)
    assert [(event.reason, set(event.user_ids)) for event in office.told(GradeChanged)] == [
        ("result", {office.ana}),
        ("mark", {office.ana}),
        ("override", {office.ben}),
        ("override", {office.ben}),
        ("terms", {office.ana, office.ben}),
    ]
    assert {event.assignment_id for event in office.told(GradeChanged)} == {assignment.id}
