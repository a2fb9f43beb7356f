from fastapi import APIRouter, Response

from grader.accounts.guards import Admin
from grader.monitoring.api import BrokerAnswers
from grader.monitoring.status import status
from grader.service.http.transaction import Db
from grader.service.pages import Page

router = APIRouter()


@router.get("/admin/status")
def status_page(page: Page, _: Admin, broker: BrokerAnswers, db: Db) -> Response:
    return page.render("monitoring/status.html", status=status(db, broker))
