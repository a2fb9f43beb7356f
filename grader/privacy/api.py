from io import BytesIO

import structlog
from fastapi import APIRouter, Request, Response

from grader.accounts import administration
from grader.accounts.guards import Admin
from grader.privacy import erasing, exporting
from grader.service.http.language import language
from grader.service.http.transaction import Db

router = APIRouter(prefix="/users", tags=["Administration"])

log = structlog.get_logger(__name__)


@router.get("/{user_id}/export", response_class=Response, responses={200: {"content": {"application/zip": {}}}})
def export_user(user_id: str, admin: Admin, request: Request, db: Db) -> Response:
    """All that is stored of one person, as a zip. It includes feedback that is hidden from them. For admins."""
    user, archive = administration.account(db, user_id), BytesIO()
    exporting.export(db, user, archive, user.language or language(request))
    log.info("account exported", account=user.id, by=admin.id)
    headers = {"Content-Disposition": f'attachment; filename="account-{user.id}.zip"'}
    return Response(archive.getvalue(), headers=headers, media_type="application/zip")


@router.delete("/{user_id}", status_code=204)
def erase_user(user_id: str, admin: Admin, db: Db) -> None:
    """Delete an account with its submissions, grades and every other record of it, for good. For admins."""
    erasing.erase(db, administration.account(db, user_id), admin)
