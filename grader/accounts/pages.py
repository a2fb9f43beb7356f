import re

from fastapi import APIRouter, Response
from fastapi.responses import RedirectResponse

from grader.service.pages import OpenPage

router = APIRouter()

_OWN_PATH = re.compile(r"/(?![/\\])[!-~]*")


@router.get("/sign-in")
def sign_in_page(page: OpenPage, next: str = "/") -> Response:
    then = next if _OWN_PATH.fullmatch(next) else "/"
    return RedirectResponse(then, 303) if page.visitor else page.render("accounts/sign-in.html", then=then)
