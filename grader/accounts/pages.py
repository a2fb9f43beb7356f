import re

from fastapi import APIRouter, Response
from fastapi.responses import RedirectResponse

from grader.accounts import administration, links, passwords, tokens
from grader.accounts.api_admin import Search
from grader.accounts.guards import Admin, Caller
from grader.accounts.tables import ApiToken, User
from grader.service import paging
from grader.service.http.schemas import Paging
from grader.service.http.transaction import Db
from grader.service.pages import OpenPage, Page

router = APIRouter()

_OWN_PATH = re.compile(r"/(?![/\\])[!-z|~]*")


@router.get("/sign-in")
def sign_in_page(page: OpenPage, next: str = "/") -> Response:
    then = next if _OWN_PATH.fullmatch(next) else "/"
    return RedirectResponse(then, 303) if page.visitor else page.render("accounts/sign-in.html", then=then)


@router.get("/set-up/{secret}")
def set_up_page(secret: str, page: OpenPage, db: Db) -> Response:
    administration.check_set_up(db, secret)
    return page.render("accounts/set-up.html", secret=secret, shortest=passwords.SHORTEST)


@router.get("/demo/{secret}")
def demo_page(secret: str, page: OpenPage, db: Db) -> Response:
    user = db.get_one(User, links.find(db, "demo", secret).user_id)
    return page.render("accounts/demo.html", secret=secret, user=user)


@router.get("/account")
def account_page(page: Page, user: Caller, db: Db) -> Response:
    own_tokens = db.scalars(tokens.of_user(user).order_by(ApiToken.id)).all()
    return page.render("accounts/account.html", user=user, tokens=own_tokens, shortest=passwords.SHORTEST)


@router.get("/admin")
def admin_page(page: Page, _: Admin, window: Paging, db: Db, q: Search = "") -> Response:
    accounts = paging.page(db, administration.search(q), window, newest_first=True)
    return page.render("accounts/admin.html", accounts=accounts, q=q, is_first=window.cursor is None)
