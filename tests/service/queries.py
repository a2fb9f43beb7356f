"""Counting the statements that a request sends to the database."""

from fastapi.testclient import TestClient
from sqlalchemy import event

from grader.service.http.runtime import Runtime
from grader.web.app import create_app


def queries_of(site, requests):
    """For each pair of a person and an address. The app runs in this process, on the site's database."""
    sent, counts = [], []

    def note(connection, cursor, statement, *_):
        if not statement.startswith("BEGIN"):
            sent.append(statement)

    event.listen(site.database.engine, "before_cursor_execute", note)
    try:
        with TestClient(create_app(Runtime(site.settings, site.database))) as client:
            for person, address in requests:
                sent.clear()
                response = client.get(address, headers={"Authorization": person.headers["Authorization"]})
                assert response.status_code == 200, f"{address}: {response.text}"
                counts.append(len(sent))
    finally:
        event.remove(site.database.engine, "before_cursor_execute", note)
    return counts


def busy_pages(course):
    """By name, who asks for each page of a course that `crowd` filled, and where."""
    teacher, student, path = course.teacher, course.student, course.path
    return {
        "gradebook": (teacher, f"{path}/gradebook"),
        "gradebook of an assignment": (teacher, f"{path}/gradebook/hw1"),
        "one student's assignment": (teacher, f"{path}/gradebook/hw1/{student.id}"),
        "a problem's answers": (teacher, f"{path}/problems/p1/answers"),
        "review queue": (teacher, f"{path}/review"),
        "problem page, as a student": (student, f"{path}/problems/p1"),
        "course page, as a student": (student, path),
        "API: 100 students' grades": (teacher, f"/api/v1{path}/gradebook"),
        "CSV of the whole gradebook": (teacher, f"/api/v1{path}/gradebook.csv"),
    }
