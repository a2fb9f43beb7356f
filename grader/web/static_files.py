"""Each feature's `static/` folder, served at /static/FEATURE/."""

import mimetypes

from fastapi import FastAPI
from fastapi.staticfiles import StaticFiles
from starlette.responses import Response
from starlette.routing import Mount, Router
from starlette.types import Scope

from grader.service.pages.templates import folders


class _Revalidated(StaticFiles):
    """Static files that browsers check for changes on each use, so that an upgrade never meets an old script."""

    async def get_response(self, path: str, scope: Scope) -> Response:
        response = await super().get_response(path, scope)
        response.headers["Cache-Control"] = "no-cache"
        return response


def mount(app: FastAPI) -> None:
    mimetypes.add_type("text/javascript", ".js")  # Windows' registry may say text/plain, and then no module loads
    features = [Mount(f"/{feature}", _Revalidated(directory=folder)) for feature, folder in folders("static").items()]
    app.mount("/static", Router(features))
