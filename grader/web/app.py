from importlib.metadata import version
from pathlib import Path

from fastapi import APIRouter, FastAPI
from fastapi.staticfiles import StaticFiles

from grader.accounts import api as accounts
from grader.assignments import api as assignments
from grader.bank import api as bank
from grader.bank import api_bundled as bundled_bank
from grader.courses import api as courses
from grader.service.http.runtime import Runtime
from grader.submissions import api as submissions
from grader.web import failures, health, reference
from grader.web.middleware import SecurityHeaders, WholeBody

API_ROUTERS = (
    accounts.router,
    courses.router,
    bank.router,
    assignments.router,
    submissions.router,
    bundled_bank.router,
)


def create_app(runtime: Runtime) -> FastAPI:
    app = FastAPI(
        title="automata-grader",
        version=version("automata-grader"),
        description="Grades theory-of-computation homework.",
        docs_url=None,
        redoc_url=None,
        exception_handlers=failures.HANDLERS,
        generate_unique_id_function=lambda route: route.name,
    )
    app.state.runtime = runtime
    api = APIRouter(prefix="/api/v1", responses=failures.DOCUMENTED)
    for router in API_ROUTERS:
        api.include_router(router)
    for router in (api, health.router, reference.router):
        app.include_router(router)
    app.mount("/static", StaticFiles(directory=Path(__file__).with_name("static")), name="static")
    app.add_middleware(WholeBody, most_bytes=runtime.settings.max_body_bytes)
    app.add_middleware(SecurityHeaders)
    return app
