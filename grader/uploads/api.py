from typing import Annotated

from fastapi import APIRouter, Depends, Form, Response, UploadFile
from fastapi.concurrency import run_in_threadpool
from pydantic import Field

from grader.courses.guards import Staff, Teacher
from grader.service.http.body_limits import BodyLimit, takes
from grader.service.http.csv_files import CSV_ROUTE, Separator, csv_file
from grader.service.http.language import Lang
from grader.service.http.runtime import CurrentRuntime
from grader.service.http.schemas import In, Line, Listing, Paging, Slug
from grader.service.http.transaction import Db, Tx
from grader.service.paging import Window, page, page_of_list
from grader.submissions.request_body import bare_name
from grader.uploads import corrections, intake, views
from grader.uploads.archive import NameEncoding
from grader.uploads.reading import read_archive
from grader.uploads.views import FileOut, NameOut, UploadOut

router = APIRouter(prefix="/courses/{course}/uploads", tags=["Uploads"])


class NamesChange(In):
    names: dict[str, Slug | None] = Field(
        min_length=1,
        max_length=500,
        description="The problem of each name that is to change. Null leaves its files out.",
    )


class FileChange(In):
    student: Line | None = None
    problem: Slug | None = Field(None, description="Null leaves the file out. Omit it to keep the problem.")


def _upload(upload_id: str, membership: Staff, db: Db) -> UploadOut:
    return views.show(db, [views.upload_in(db, membership.course, upload_id)])[0]


Uploaded = Annotated[UploadOut, Depends(_upload)]


@router.post("", status_code=202)
async def upload_archive(
    membership: Staff,
    file: UploadFile,
    response: Response,
    tx: Tx,
    problem: Annotated[str | None, Form(description="The slug of the problem that every file answers.")] = None,
    assignment: Annotated[str | None, Form(description="Or an assignment, whose problems the files name.")] = None,
    encoding: Annotated[
        NameEncoding | None, Form(description="Of file names that the archive states none for.")
    ] = None,
) -> UploadOut:
    """Grade a zip archive of answers that were collected elsewhere. No grade in the course changes. For staff.

    A file whose name leaves its problem in doubt is kept, and graded once its name has been matched.
    """
    location = f"/api/v1/courses/{membership.course.slug}/uploads"
    among = await tx.run(intake.target, membership, problem, assignment)
    async with tx.paused():
        files = await run_in_threadpool(read_archive, await file.read(), tx.runtime.settings, among, encoding)
    upload = await tx.run(intake.take, tx.runtime.settings, membership, bare_name(file.filename), files, among)
    [shown] = await tx.run(views.show, [upload])
    response.headers["Location"] = f"{location}/{shown.id}"
    return shown


@router.get("")
def list_uploads(membership: Staff, window: Paging, db: Db) -> Listing[UploadOut]:
    """The course's uploads, newest first. For staff."""
    found = page(db, views.of_course(membership.course), window, newest_first=True)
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
def export_upload(membership: Staff, upload: Uploaded, lang: Lang, db: Db, separator: Separator = "comma") -> Response:
    """The same as a sheet. For staff."""
    listed, _ = views.files(db, upload, Window(limit=upload.total), lang)
    return csv_file(
        f"{membership.course.slug}-upload-{upload.created_at:%Y%m%d-%H%M}", views.sheet(listed, lang), separator
    )


@router.patch("/{upload_id}/files/{file_id}")
def correct_uploaded_file(
    upload_id: str, file_id: str, membership: Staff, change: FileChange, runtime: CurrentRuntime, lang: Lang, db: Db
) -> FileOut:
    """Give one file to another student, or grade it as another problem's answer. For staff."""
    upload = views.upload_in(db, membership.course, upload_id)
    file = views.file_in(db, upload, file_id)
    corrections.correct_file(db, runtime.settings, membership, upload, file, change.model_dump(exclude_unset=True))
    return views.show_file(db, file, lang)


@router.get("/{upload_id}/names")
def list_uploaded_names(upload: Uploaded, window: Paging, lang: Lang, db: Db) -> Listing[NameOut]:
    """How each distinct file name was matched to a problem, with those that wait first. For staff."""
    items, next_cursor = page_of_list(views.names(db, upload, lang), window)
    return Listing(items=list(items), next_cursor=next_cursor)


@router.patch("/{upload_id}/names")
@takes(BodyLimit(1_000_000))
def match_uploaded_names(
    upload_id: str, membership: Staff, change: NamesChange, runtime: CurrentRuntime, db: Db
) -> UploadOut:
    """Say which problem the files of some names answer, and grade them so. For staff."""
    upload = views.upload_in(db, membership.course, upload_id)
    corrections.match_names(db, runtime.settings, membership, upload, change.names)
    return views.show(db, [upload])[0]


@router.post("/{upload_id}/regrade", status_code=202)
def regrade_upload(upload_id: str, membership: Staff, runtime: CurrentRuntime, db: Db) -> UploadOut:
    """Grade its files again, against the current versions of their problems. For staff."""
    upload = views.upload_in(db, membership.course, upload_id)
    corrections.grade_again(db, runtime.settings, membership, upload)
    return views.show(db, [upload])[0]


@router.delete("/{upload_id}", status_code=204)
def delete_upload(upload_id: str, membership: Teacher, db: Db) -> None:
    """Delete it with its files and results. For teachers."""
    intake.remove(db, membership, views.upload_in(db, membership.course, upload_id))
