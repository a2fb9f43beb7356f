from typing import Annotated

from fastapi import APIRouter, Depends, Form, Response, UploadFile
from fastapi.concurrency import run_in_threadpool

from grader.courses.guards import Staff, Teacher
from grader.service.http.csv_files import CSV_ROUTE, Separator, csv_file
from grader.service.http.language import Lang
from grader.service.http.shapes import Listing, Paging
from grader.service.http.transaction import Db, Tx
from grader.service.paging import Window, page
from grader.submissions.uploads import bare_name
from grader.uploads import intake, views
from grader.uploads.views import FileOut, UploadOut

router = APIRouter(prefix="/courses/{course}/uploads", tags=["Uploads"])


def _upload(upload_id: str, seat: Staff, db: Db) -> UploadOut:
    return views.show(db, [views.upload_in(db, seat.course, upload_id)])[0]


Uploaded = Annotated[UploadOut, Depends(_upload)]


@router.post("", status_code=202)
async def upload_archive(
    seat: Staff,
    file: UploadFile,
    response: Response,
    tx: Tx,
    problem: Annotated[str | None, Form(description="The slug of the problem that every file answers.")] = None,
    assignment: Annotated[str | None, Form(description="Or an assignment, whose problems the files name.")] = None,
) -> UploadOut:
    """Grade a zip archive of answers that were collected elsewhere. No grade in the course changes. For staff."""
    location = f"/api/v1/courses/{seat.course.slug}/uploads"
    async with tx.paused():
        files = await run_in_threadpool(intake.read_archive, await file.read(), tx.runtime.settings)
    among = await tx.run(intake.targets, seat, problem, assignment)
    upload = await tx.run(intake.take, tx.runtime.settings, seat, bare_name(file.filename), files, among)
    [shown] = await tx.run(views.show, [upload])
    response.headers["Location"] = f"{location}/{shown.id}"
    return shown


@router.get("")
def list_uploads(seat: Staff, window: Paging, db: Db) -> Listing[UploadOut]:
    """The course's uploads, newest first. For staff."""
    found = page(db, views.of_course(seat.course), window, newest_first=True)
    return Listing(items=views.show(db, found.rows), next_cursor=found.next_cursor)


@router.get("/{upload_id}")
def read_upload(upload: Uploaded) -> UploadOut:
    """How far its grading has got. For staff."""
    return upload


@router.get("/{upload_id}/files")
def list_uploaded_files(upload: Uploaded, window: Paging, lang: Lang, db: Db) -> Listing[FileOut]:
    """Its files with their results, in the order of students. For staff."""
    items, next_cursor = views.files(db, upload, window, lang)
    return Listing(items=items, next_cursor=next_cursor)


@router.get("/{upload_id}/files.csv", **CSV_ROUTE)
def export_upload(seat: Staff, upload: Uploaded, lang: Lang, db: Db, separator: Separator = "comma") -> Response:
    """The same as a sheet. For staff."""
    listed, _ = views.files(db, upload, Window(limit=upload.total), lang)
    return csv_file(f"{seat.course.slug}-upload-{upload.created_at:%Y%m%d-%H%M}", views.sheet(listed, lang), separator)


@router.delete("/{upload_id}", status_code=204)
def delete_upload(upload_id: str, seat: Teacher, db: Db) -> None:
    """Delete it with its files and results. For teachers."""
    intake.remove(db, seat, views.upload_in(db, seat.course, upload_id))
