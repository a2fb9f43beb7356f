"""One request for a page: who reads it, and in which language and theme."""

from dataclasses import dataclass
from typing import Annotated, Any

from fastapi import Depends, Request
from fastapi.responses import HTMLResponse

from grader.messages import Message
from grader.service.columns import storable
from grader.service.errors import Unauthenticated
from grader.service.http import cookies
from grader.service.http.language import language
from grader.service.http.transaction import Db
from grader.service.pages import templates
from grader.service.pages.wording import Locale


@dataclass(frozen=True)
class Visitor:
    """What the frame of a page shows of an account. It outlives the transaction, so an error page can show it too."""

    id: str
    name: str
    is_admin: bool
    is_teacher: bool
    csrf_token: str


@dataclass(frozen=True)
class Renderer:
    request: Request

    @property
    def lang(self) -> str:
        return language(self.request)

    @property
    def visitor(self) -> Visitor | None:
        return getattr(self.request.state, "visitor", None)

    def render(self, template: str, /, *, status_code: int = 200, **context: Any) -> HTMLResponse:
        """Renders a template. It also gets `request`, `lang`, `visitor`, and the `membership` that a guard found."""
        request, lang = self.request, self.lang
        context = {
            "request": request,
            "lang": lang,
            "theme": cookies.read(request, "theme"),
            "visitor": self.visitor,
            "membership": getattr(request.state, "membership", None),
            **context,
        }
        reader = Locale(lang, context["membership"].course.time_zone if context["membership"] else "UTC")
        html = storable(templates.render(template, reader, context))
        response = HTMLResponse(html, status_code, {"Content-Language": lang})
        if "lang" in request.query_params:
            cookies.write(request, response, "language", lang)
        return response


def _open_page(request: Request, db: Db) -> Renderer:
    """Recognises the visitor, and returns a renderer. The app supplies `identify`, since accounts are a feature."""
    request.app.state.identify(request, db)
    return Renderer(request)


OpenPage = Annotated[Renderer, Depends(_open_page)]
"""The parameter of a page that may be seen without signing in."""


async def _page(page: OpenPage) -> Renderer:
    if page.visitor is None:
        raise Unauthenticated(Message.of("unauthenticated.signed-out"))
    return page


Page = Annotated[Renderer, Depends(_page)]
"""The parameter of a page that needs an account. Others are sent to sign in, and then back here."""
