"""The route that imports a roster. `api_members` mounts it."""

from typing import Annotated, Self

from fastapi import Form, Query, UploadFile
from fastapi.concurrency import run_in_threadpool
from pydantic import Field

from grader.courses.guards import Teacher
from grader.courses.importing import plan
from grader.courses.importing.entries import Choices, RosterFile, heading, read_roster
from grader.courses.importing.sheet import MAX_BYTES, MAX_COLUMNS, Encoding
from grader.courses.tables import Role
from grader.service.http.language import Lang
from grader.service.http.schemas import Out
from grader.service.http.transaction import Tx

_LONGEST_SHOWN = 260

Number = Annotated[int, Field(ge=1, le=MAX_COLUMNS)]


class RosterRowOut(Out):
    line: int
    email: str
    name: str | None
    role: Role
    outcome: plan.Outcome = Field(description="Only `created` (with an account) and `added` change the roster.")
    code: str | None
    text: str | None = Field(description="Why the row is left out.")

    @classmethod
    def of(cls, step: plan.PlannedRow, lang: str) -> Self:
        entry, cause = step.entry, step.cause
        return cls(
            line=entry.line,
            email=entry.email[:_LONGEST_SHOWN],
            name=entry.name and entry.name[:_LONGEST_SHOWN],
            role=step.role,
            outcome=step.outcome,
            code=cause.code if cause else None,
            text=cause.text(lang) if cause else None,
        )


class RosterReadingOut(Out):
    """How the file was read. Sheets and columns count from 1."""

    encoding: str | None = Field(description="Null for a workbook.")
    sheets: list[str] = Field(description="The names of a workbook's visible sheets.")
    sheet: int | None
    headings: list[str] = Field(description="Empty if the file has no header.")
    address_column: int | None = Field(description="Null under a header means that you must choose it.")
    name_columns: list[int]

    @classmethod
    def of(cls, file: RosterFile) -> Self:
        sheet, columns = file.sheet, file.columns
        width = max(len(row.cells) for row in sheet.rows)
        return cls(
            encoding=sheet.encoding and sheet.encoding.removesuffix("-sig"),
            sheets=[name[:_LONGEST_SHOWN] for name in sheet.names],
            sheet=sheet.number,
            headings=[heading(columns, column) for column in range(width)] if columns else [],
            address_column=columns.address + 1 if columns and columns.address is not None else None,
            name_columns=[column + 1 for column in columns.name] if columns else [],
        )


class RosterOut(Out):
    notes: list[str] = Field(description="How the file was read.")
    reading: RosterReadingOut
    rows: list[RosterRowOut]


async def import_roster(
    membership: Teacher,
    file: UploadFile,
    lang: Lang,
    tx: Tx,
    domain: Annotated[str, Form(max_length=200, description="Completes logins that are not addresses.")] = "",
    vouch: Annotated[str, Form(description="Addresses of `unconfirmed` rows to add, between spaces.")] = "",
    encoding: Annotated[Encoding | None, Form(description="In place of the one that is detected.")] = None,
    sheet: Annotated[Number | None, Form(description="The number of the workbook's sheet to read.")] = None,
    address_column: Annotated[Number | None, Form(description="The number of the column of addresses.")] = None,
    name_columns: Annotated[list[Number] | None, Form(max_length=8, description="Those of the name, in order.")] = None,
    preview: Annotated[bool, Query(description="Change nothing.")] = False,
) -> RosterOut:
    """Add the people in a CSV or `.xlsx` file, and say what became of each row. For teachers."""
    choices = Choices(encoding, sheet, address_column, name_columns)
    async with tx.paused():
        listed = await run_in_threadpool(read_roster, await file.read(MAX_BYTES + 1), domain.strip(" @"), choices)
    steps = await tx.run(
        plan.plan if preview else plan.carry_out, membership, listed.entries, set(vouch.lower().split())
    )
    return RosterOut(
        notes=[note.text(lang) for note in listed.notes],
        reading=RosterReadingOut.of(listed),
        rows=[RosterRowOut.of(step, lang) for step in steps],
    )
