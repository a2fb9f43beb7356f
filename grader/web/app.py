from importlib import import_module
from importlib.metadata import version

from fastapi import APIRouter, Depends, FastAPI

from grader.accounts.guards import identify
from grader.monitoring import api as monitoring
from grader.notation.source import decode
from grader.service.http.runtime import Runtime
from grader.web import api_reference, failures, health, static_files
from grader.web.bodies import WholeBody
from grader.web.error_pages import mark_as_page
from grader.web.headers import SecurityHeaders
from grader.web.rate_limit import RateLimit
from grader.web.request_log import RequestLog


def _routers(*modules: str) -> tuple[APIRouter, ...]:
    """The `router` of each of these modules of `grader`."""
    return tuple(import_module(f"grader.{module}").router for module in modules)


API_PREFIX = "/api/v1"
API_ROUTERS = _routers(
    "submissions.api",  # routes are tried in order, and these are the busiest
    "accounts.api",
    "accounts.api_session",
    "accounts.api_admin",
    "privacy.api",
    "monitoring.api",
    "authoring.courses.api",
    "courses.api",
    "courses.api_members",
    "courses.api_joining",
    "courses.api_resets",
    "authoring.problems.api",
    "authoring.problems.api_variants",
    "workbench.api_practice",
    "authoring.assignments.api",
    "grades.api",
    "review.api",
    "regrades.api",
    "uploads.api",
    "authoring.problems.api_bundled",
    "authoring.problems.api_preview",
    "authoring.problems.api_transfer",
    "authoring.courses.api_copy",
    "workbench.api",
    "workbench.api_standing",
    "workbench.api_drafts",
    "workbench.api_exercise",
    "lms.lti.api_admin",
    "lms.lti.api_course",
    "lms.webhooks.api",
    "lms.webhooks.api_senders",
    "lms.webhooks.api_intake",
)

PAGE_ROUTERS = _routers(
    "accounts.pages",
    "privacy.pages",
    "monitoring.pages",
    "courses.pages",
    "authoring.courses.pages",
    "authoring.problems.pages",
    "authoring.assignments.pages",
    "grades.pages",
    "review.pages",
    "regrades.pages",
    "uploads.pages",
    "workbench.pages",
    "lms.lti.pages",
    "lms.lti.pages_launch",
    "lms.lti.pages_linking",
    "lms.lti.pages_register",
    "lms.webhooks.pages",
)


def create_app(runtime: Runtime) -> FastAPI:
    decode(b"a")  # The decoder loads its tables on first use, and no request should wait for that.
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
    app.state.identify = identify
    static_files.mount(app)  # first: a page asks for dozens, and each would be tried against every route
    for router in API_ROUTERS:
        app.include_router(router, prefix=API_PREFIX, responses=failures.DOCUMENTED)
    for router in (health.router, monitoring.metrics_router, api_reference.router):
        app.include_router(router)
    for router in PAGE_ROUTERS:
        app.include_router(router, include_in_schema=False, dependencies=[Depends(mark_as_page)])
    routers = {API_PREFIX: API_ROUTERS, "": PAGE_ROUTERS}
    app.add_middleware(WholeBody, routers=routers, max_bytes=runtime.settings.max_body_bytes)
    app.add_middleware(RateLimit, settings=runtime.settings)
    app.add_middleware(SecurityHeaders)
    app.add_middleware(RequestLog)
    return app
