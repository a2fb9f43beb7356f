"""What the first release stored of an LMS's people means the same after the upgrade."""

import json
from contextlib import closing

import pytest
from alembic import command
from sqlalchemy import select

from grader.accounts.tables import User
from grader.features import open_database
from grader.grades.book import departed_ids
from grader.lms.lti import people
from grader.lms.lti.tables import Context, Enrolment
from grader.service.columns import new_id, now
from grader.service.schema import migrate, migrating, stored_tables
from grader.service.settings import Settings

LEFT = ("lti-left", None)
LOGS = {
    "student": [LEFT],
    "tutor": [("lti-role", "role-teacher"), LEFT],
    "demoted": [("lti-role", "role-teacher"), ("role-changed", "role-student"), LEFT],
    "removed": [LEFT, ("member-removed", None)],
    "back": [LEFT],
    "idle": [LEFT],
}


@pytest.fixture
def upgraded(backend, request, tmp_path):
    url = None if backend == "embedded" else request.getfixturevalue("postgres").new_database()
    with closing(open_database(Settings(data=tmp_path, database_url=url, broker_url=None))) as database:
        with migrating(database) as config:
            command.upgrade(config, "0001")
            store(config.attributes["connection"])
        migrate(database)
        yield database


def store(connection):
    tables = {table.name: table for table in stored_tables(connection)}

    def add(table, **values):
        connection.execute(tables[table].insert().values({"id": new_id(), "created_at": now()} | values))

    add("courses", id="c", slug="c", title="C", time_zone="UTC")
    terms = {"counted_attempt": "best", "feedback": "hints", "feedback_timing": "immediately"}
    add("assignments", id="a", course_id="c", slug="hw", title="H", draft=False, **terms)
    lms = {"product": "moodle", "active": True, "teaching_accounts": True, "frame_origins": "[]"}
    add("lti_platforms", id="p", name="M", issuer="https://lms.test", **lms)
    context = {"deployment": "d", "external_id": "e", "title": "C", "made_course": True, "services": "{}"}
    add(
        "lti_contexts",
        id="x",
        platform_id="p",
        course_id="c",
        launched_at=now(),
        surveyed_at=now(),
        failures=0,
        **context,
    )
    for who in (*LOGS, "tom", "ada"):
        add("users", id=who, name=who, is_admin=False, is_demo=False, is_teacher=who == "tom")
        add("lti_identities", platform_id="p", subject=who, user_id=who, made_teacher=who == "tom")
        if who != "idle":
            add("overrides", assignment_id="a", user_id=who, score=1, reason="r")
        for key, role in LOGS.get(who, ()):
            params = json.dumps({"name": who} | ({"role": role} if role else {}))
            add("audit_entries", course_id="c", subject_id=who, key=f"audit.{key}", params=params)
    for who, role, launched_at in (("back", "student", None), ("ada", "teacher", None), ("tom", "teacher", now())):
        add("members", course_id="c", user_id=who, role=role)
        add("lti_enrolments", context_id="x", user_id=who, role=role, launched_at=launched_at)


def test_students_who_had_left_come_back_to_the_gradebook_and_a_tutor_becomes_an_assistant(upgraded):
    with upgraded.writing() as db:
        assert set(db.scalars(departed_ids("c"))) == {"student", "demoted"}
        context = db.get(Context, "x")
        people.record_launch(db, context, db.get(User, "ada"), "student", is_linking=False)
        people.record_roster(db, context, {"tom": "student"})
        roles = dict(db.execute(select(Enrolment.user_id, Enrolment.role)).all())
        assert roles == {"student": None, "demoted": None, "back": "student", "ada": "teacher", "tom": "assistant"}
        assert not db.get(User, "tom").is_teacher
