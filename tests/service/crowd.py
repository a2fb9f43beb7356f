"""A term's worth of students and graded submissions, written straight into a course's tables."""

import random
from datetime import timedelta
from itertools import product

from sqlalchemy import insert, select

from grader.accounts.tables import User
from grader.assignments.tables import Assignment, Extension
from grader.courses.tables import Course, Member
from grader.grades.tables import Override
from grader.grading.grade import grade
from grader.grading.result import Result
from grader.grading.verify import load_verified
from grader.service.columns import new_id, now
from grader.submissions import results
from grader.submissions.answers import Answer
from grader.submissions.grading import error_result
from grader.submissions.results import GradedResult
from grader.submissions.tables import Submission
from tests.service.classroom import ENDS_IN_A, RIGHT, UNREADABLE, in_days

PROBLEM = ENDS_IN_A | {"partial": True}
GIVEN = ("Ana", "Álvaro", "Ben", "Chloé", "Dev", "Elif", "Femi", "Hana", "Iñigo", "Jun")
FAMILY = ("Abara", "Bravo", "Chen", "Díaz", "Evans", "Haddad", "Ito", "Muñoz", "Novak", "Öztürk", "Singh")


def crowd(course, *, students, submissions, assignments, problems_each):
    """Assignments `hw1`, `hw2`, … hold problems `p1`, `p2`, …; a tenth of the answers go to `p1`, over its share.

    `course.student` is one of the students. Some work is late, undecided, extended or overridden.
    """
    rng, slugs = random.Random(0), [f"p{number + 1}" for number in range(assignments * problems_each)]
    for slug in slugs:
        course.publish(PROBLEM, slug)
    for index in range(assignments):
        terms = {"due_at": in_days(7 * (index - assignments + 1) + 1), "late_penalty": 0.1}
        terms |= {"title": f"Homework {index + 1}", "counted_attempt": "last" if index % 3 == 2 else "best"}
        course.assign(f"hw{index + 1}", slugs[index * problems_each :][:problems_each], **terms)
    with course.site.database.writing() as db:
        course_id = db.scalar(select(Course.id).filter_by(slug=course.slug))
        held = db.scalars(select(Assignment).filter_by(course_id=course_id).order_by(Assignment.id)).all()
        places = [(assignment, entry.problem) for assignment in held for entry in assignment.problems]
        user_ids = [course.student.id, *_enrol(db, course_id, students - 1)]
        for user_id in user_ids[::20]:
            db.add(Extension(assignment_id=held[0].id, user_id=user_id, due_at=now(), extra_attempts=1))
            db.add(Override(assignment_id=held[-1].id, user_id=user_id, score=0.8, reason="Oral exam"))
        answers, weights = _answers()
        rows, outcomes = [], {}
        for text, result in rng.choices(answers, weights, k=submissions):
            assignment, problem = places[0] if rng.random() < 0.1 else rng.choice(places)
            at = min(now(), assignment.due_at + timedelta(days=rng.uniform(-6, 0.3)))
            where = {"course_id": course_id, "assignment_id": assignment.id, "problem_id": problem.id}
            what = {"answer": text.encode(), "answer_digest": Answer.typed(text).digest(), "lane": 1, "job_id": ""}
            when = {"id": new_id(), "accepted_at": at, "version_id": problem.current.id}
            rows.append({"user_id": rng.choice(user_ids), **where, **what, **when})
            outcomes[when["id"]] = GradedResult(problem.current.id, result)
        db.connection().execute(insert(Submission), rows)
        results.supersede(db, outcomes)


def _enrol(db, course_id, count):
    names = (f"{GIVEN[number % len(GIVEN)]} {FAMILY[number % len(FAMILY)]}" for number in range(count))
    users = [{"id": (key := new_id()), "name": name, "email": f"{key[-8:]}@example.org"} for name in names]
    db.execute(insert(User), users)
    db.execute(insert(Member), [{"course_id": course_id, "user_id": user["id"], "role": "student"} for user in users])
    return [user["id"] for user in users]


def _answers():
    """With their real results, and how often each is handed in: a few mistakes are common, and many are rare."""
    problem = load_verified(PROBLEM)
    rare = ["(a|b)*" + "".join(word) for length in range(2, 6) for word in product("ab", repeat=length)]
    weighted = {RIGHT: 35, "a(a|b)*": 15, "(a|b)(a|b)*a": 10, "b*a": 5, UNREADABLE: 4} | dict.fromkeys(rare, 0.5)
    answers = [(text, grade(problem, text)) for text in weighted]
    unscored = [("(a|b)*a|a", Result("undecided")), ("a|(a|b)*a", error_result("time"))]
    return [*answers, *unscored], [*weighted.values(), 0.5, 0.5]
