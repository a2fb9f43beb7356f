"""All that is stored of one person, as a zip: `data.json`, and each answer as a file."""

import json
import re
from typing import IO, Any
from zipfile import ZIP_DEFLATED, ZipFile

from pydantic_core import to_jsonable_python
from sqlalchemy import select
from sqlalchemy.orm import Session

from grader.accounts.tables import User
from grader.assignments.tables import Assignment
from grader.bank.tables import CourseProblem
from grader.courses.tables import Course
from grader.privacy.personal_data import PersonalRows, rows_of
from grader.service.audit import AuditEntry
from grader.service.columns import Row, now, storable
from grader.submissions.results import restored
from grader.submissions.tables import StoredResult

_FORMAT = 1
_NAMED: dict[str, type[Course | CourseProblem | Assignment]] = {
    "course": Course,
    "problem": CourseProblem,
    "assignment": Assignment,
}


def export(db: Session, user: User, file: IO[bytes], lang: str) -> None:
    """Writes the zip. It holds what staff see, hidden feedback and the reasons for overrides included."""
    with ZipFile(file, "w", ZIP_DEFLATED) as archive:
        tables = {}
        for personal in rows_of(db, user):
            rows = db.scalars(select(personal.table).where(personal.theirs).order_by(personal.table.id)).all()
            tables[personal.table.__tablename__] = [_record(db, personal, row, archive, lang) for row in rows]
        data = {"format": _FORMAT, "account": user.id, "exported_at": now(), "tables": tables}
        archive.writestr("data.json", storable(json.dumps(to_jsonable_python(data), ensure_ascii=False, indent=2)))


def _record(db: Session, personal: PersonalRows, row: Row, archive: ZipFile, lang: str) -> dict[str, Any]:
    """The row's columns, and in words what they only point at."""
    record = {
        column.name: getattr(row, column.name) for column in row.__table__.c if column.name not in personal.secret
    }
    for column, value in record.items():
        if isinstance(value, bytes):
            record[column] = f"{row.__tablename__}/{row.id}{_suffix(record.get('filename') or record.get('path'))}"
            archive.writestr(record[column], value)
    for name, table in _NAMED.items():
        if named := record.get(f"{name}_id"):
            record[name] = db.scalar(select(table.slug).where(table.id == named))
    if isinstance(row, StoredResult):
        record["messages"] = [message.text(lang) for message in restored(row, lang).messages]
    if isinstance(row, AuditEntry):
        record["text"] = row.message.text(lang)
    return record


def _suffix(filename: str | None) -> str:
    found = re.search(r"\.[A-Za-z0-9]{1,8}\Z", filename or "")
    return found[0] if found else ".txt"
