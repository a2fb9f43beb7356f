import csv
import io

from grader.service.jobs import Lane
from grader.service.settings import Settings
from grader.uploads import intake, views
from grader.uploads.reading import UploadTarget, read_archive
from tests.service.classroom import BALANCED, RIGHT, UNREADABLE, WRONG, ok, refusal
from tests.service.programs import eventually
from tests.uploads.zips import encrypted, zipped


def send(classroom, data, **fields):
    return classroom.teacher.post(f"{classroom.path}/uploads", files={"file": ("hw.zip", data)}, data=fields)


def test_an_assignments_archive_becomes_a_table_of_results_and_no_grade(classroom):
    classroom.publish()
    classroom.publish(BALANCED, "balanced")
    classroom.assign(problems=["p", "balanced"])
    files = {
        "Ana Díaz_7_assignsubmission_file/ex1.txt": RIGHT.encode("utf-16"),
        "Ana Díaz_7_assignsubmission_file/balanced.txt": "S -> aSb | ab",
        "=1+1_8_assignsubmission_file/ex1.txt": UNREADABLE,
        "Ben_9_assignsubmission_file/notes.txt": RIGHT,
    }
    teacher, accepted = classroom.teacher, send(classroom, zipped(files), assignment="hw")
    address = f"{classroom.path}/uploads/{ok(accepted, 202)['id']}"
    eventually(lambda: ok(teacher.get(address))["status"] == "done", "the upload's grading")
    assert ok(teacher.get(address))["counts"] == {"correct": 1, "incorrect": 1, "invalid": 1, "skipped": 1}
    listed = ok(teacher.get(f"{address}/files", params={"limit": 2}))
    assert listed["items"][1]["result"]["counterexamples"][0]["word"] == "" and listed["next_cursor"]

    _, *rows = csv.reader(io.StringIO(teacher.get(f"{address}/files.csv").content.decode("utf-8-sig")))
    assert [(row[0], row[2], row[4], row[6]) for row in rows] == [
        ("'=1+1", "p", "invalid", "0"),
        ("Ana Díaz", "balanced", "incorrect", "0"),
        ("Ana Díaz", "p", "correct", "1"),
        ("Ben", "", "skipped", ""),
    ]
    assert rows[0][-1].startswith("line 1, column 1: ") and "which problem" in rows[3][-1]
    assert ok(teacher.get(f"{classroom.path}/submissions"))["items"] == []
    ok(teacher.delete(address), 204)
    refusal(teacher.get(address), 404)


def test_what_cannot_be_graded_is_refused_at_once_and_leaves_nothing(classroom):
    classroom.publish()
    good = zipped({"ana.txt": RIGHT})
    assert "password" in refusal(send(classroom, encrypted(good), problem="p"), 422)["causes"][0]["text"]
    many = zipped({f"{number}.txt": "" for number in range(10_001)})
    assert "10,000 files" in refusal(send(classroom, many, problem="p"), 413)["detail"]
    assert refusal(send(classroom, good), 422)["causes"][0]["field"] == "problem"
    refusal(send(classroom, good, problem="none"), 404)
    refusal(classroom.teacher.post(f"{classroom.path}/uploads", data={"problem": "p", "file": "text"}), 422)
    assert ok(classroom.teacher.get(f"{classroom.path}/uploads"))["items"] == []


def test_equal_files_are_one_bulk_job_and_one_that_kills_its_worker_blocks_no_other(office):
    target = UploadTarget(["p"], is_assignment=False)
    files = read_archive(zipped({"a.txt": RIGHT, "b.txt": WRONG, "c.txt": WRONG}), Settings(), target)
    with office.acting() as (db, membership):
        upload = intake.take(db, office.settings, membership, "hw.zip", files, target)
    office.lose(office.claim())
    assert [job.lane for job in office.work()] == [Lane.BULK]
    with office.database.reading() as db:
        assert views.show(db, [upload])[0].counts == {"error": 1, "incorrect": 2}


def test_a_problem_is_not_deleted_from_under_its_uploaded_answers(classroom):
    classroom.publish()
    upload = ok(send(classroom, zipped({"ana.txt": RIGHT}), problem="p"), 202)
    assert refusal(classroom.teacher.delete(f"{classroom.path}/problems/p"), 409)["code"] == "in-use"
    address = f"{classroom.path}/uploads/{upload['id']}"
    eventually(lambda: ok(classroom.teacher.get(address))["counts"] == {"correct": 1}, "the upload's grading")
    ok(classroom.teacher.delete(address), 204)
    ok(classroom.teacher.delete(f"{classroom.path}/problems/p"), 204)
