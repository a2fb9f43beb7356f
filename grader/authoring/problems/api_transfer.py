"""Routes that import and export many problems at a time."""

from datetime import datetime
from typing import Annotated, Any, Self

from fastapi import APIRouter, Form, Query, Response, UploadFile
from fastapi.concurrency import run_in_threadpool
from pydantic import Field

from grader.authoring.problems import archive, importing
from grader.bank import problems
from grader.bank.tables import IfTaken, Import, ItemStatus
from grader.courses.guards import Staff, Teacher
from grader.grading.errors import Cause
from grader.service.http.language import Lang
from grader.service.http.runtime import CurrentRuntime
from grader.service.http.schemas import In, Listing, Out, Paging, Slug, listing
from grader.service.http.transaction import Db, Tx
from grader.service.paging import page
from grader.service.views import view_of

router = APIRouter(prefix="/courses/{course}/bank", tags=["Importing and exporting"])

_IF_TAKEN = "For a slug that names another problem: leave the file out, give it a new slug, or make it a new version."


class AdditionIn(In):
    slugs: list[Slug] = Field(min_length=1, max_length=archive.MAX_PROBLEMS)
    if_taken: IfTaken = Field("skip", description=_IF_TAKEN)


class ItemOut(Out):
    name: str
    slug: str | None
    status: ItemStatus
    causes: list[dict[str, Any]] = Field(description="Why it was left out, or what was assumed in taking it.")


class ImportOut(Out):
    id: str
    created_at: datetime
    waiting: int = Field(description="How many files are yet to be checked.")
    items: list[ItemOut]

    @classmethod
    def of(cls, batch: Import, lang: str) -> Self:
        items = [
            view_of(ItemOut, item, causes=[Cause.from_record(record).to_dict(lang) for record in item.causes])
            for item in batch.items
        ]
        waiting = sum(item.status == "waiting" for item in items)
        return cls(id=batch.id, created_at=batch.created_at, waiting=waiting, items=items)


@router.post("/imports", status_code=202)
async def import_problems(
    membership: Teacher,
    files: list[UploadFile],
    lang: Lang,
    tx: Tx,
    if_taken: Annotated[IfTaken, Form(description=_IF_TAKEN)] = "skip",
) -> ImportOut:
    """Import TOML or JSON files, or zips of them, as drafts. Workers check them afterwards. For teachers."""
    dialect = membership.course.dialect
    async with tx.paused():
        sent = [(file.filename or "", await file.read()) for file in files]
        entries = await run_in_threadpool(archive.read_upload, sent, dialect, tx.runtime.settings)
    batch = await tx.run(importing.begin, tx.runtime.settings, membership, entries, if_taken)
    return await run_in_threadpool(ImportOut.of, batch, lang)


@router.post("/additions", status_code=202)
def add_bundled_problems(
    membership: Teacher, wanted: AdditionIn, lang: Lang, runtime: CurrentRuntime, db: Db
) -> ImportOut:
    """Import problems of the bundled bank, as drafts. For teachers with a teaching account."""
    return ImportOut.of(importing.add_bundled(db, runtime.settings, membership, wanted.slugs, wanted.if_taken), lang)


@router.get("/imports")
def list_imports(membership: Teacher, window: Paging, lang: Lang, db: Db) -> Listing[ImportOut]:
    """The course's imports, the newest first. For teachers."""
    found = page(db, importing.of_course(membership.course), window, newest_first=True)
    return listing(found, lambda batch: ImportOut.of(batch, lang))


@router.get("/imports/{import_id}")
def read_import(import_id: str, membership: Teacher, lang: Lang, db: Db) -> ImportOut:
    """How far an import has come, and what became of each file. For teachers."""
    return ImportOut.of(importing.named(db, membership.course, import_id), lang)


@router.get("/export", response_class=Response, responses={200: {"content": {"application/zip": {}}}})
def export_problems(
    membership: Staff,
    db: Db,
    problem: Annotated[list[str] | None, Query(description="A slug; may be repeated. All if it is left out.")] = None,
) -> Response:
    """The current versions as a zip of TOML files, references and solutions included. For staff."""
    content = archive.write_zip(
        problems.as_written(db, membership.course, problem), problems.commented(db, membership.course)
    )
    headers = {"Content-Disposition": f'attachment; filename="{membership.course.slug}-problems.zip"'}
    return Response(content, media_type="application/zip", headers=headers)
