"""Answering with a table for a spreadsheet."""

from collections.abc import Iterable, Sequence
from typing import Annotated, Any

from fastapi import Query, Response

from grader.service import sheets

Separator = Annotated[sheets.Separator, Query(description="`semicolon` also writes numbers with a decimal comma.")]

CSV_ROUTE: dict[str, Any] = {"response_class": Response, "responses": {200: {"content": {"text/csv": {}}}}}


def csv_file(name: str, rows: Iterable[Sequence[sheets.Cell]], separator: sheets.Separator) -> Response:
    """A response that downloads the rows as CSV. The name must be made of slugs, since it is not quoted."""
    headers = {"Content-Disposition": f'attachment; filename="{name}.csv"'}
    return Response(sheets.write(rows, separator), media_type="text/csv", headers=headers)
