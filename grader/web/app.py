from importlib.metadata import version

from fastapi import Depends, FastAPI

from grader.accounts import api as accounts
from grader.accounts import api_admin as administration
from grader.accounts import api_session as session
from grader.accounts import pages as account_pages
from grader.accounts.guards import identify
from grader.authoring.assignments import api as assignments
from grader.authoring.assignments import pages as assignment_pages
from grader.authoring.courses import api as new_courses
from grader.authoring.courses import api_copy as course_copies
from grader.authoring.courses import pages as new_course_pages
from grader.authoring.problems import api as problems
from grader.authoring.problems import api_bundled as bundled_bank
from grader.authoring.problems import api_preview as previews
from grader.authoring.problems import api_transfer as problem_transfer
from grader.authoring.problems import api_variants as variants
from grader.authoring.problems import pages as problem_pages
from grader.courses import api as courses
from grader.courses import api_joining as joining
from grader.courses import api_members as members
from grader.courses import api_resets as resets
from grader.courses import pages as course_pages
from grader.grades import api as grades
from grader.grades import pages as grade_pages
from grader.lms.lti import api_admin as lti_administration
from grader.lms.lti import api_course as lti_courses
from grader.lms.lti import pages as lti_pages
from grader.lms.lti import pages_launch as lti_launches
from grader.lms.lti import pages_linking as lti_linking
from grader.lms.lti import pages_register as lti_registering
from grader.lms.webhooks import api as webhooks
from grader.lms.webhooks import api_intake as intake
from grader.lms.webhooks import api_senders as senders
from grader.lms.webhooks import pages as webhook_pages
from grader.monitoring import api as monitoring
from grader.monitoring import pages as status_page
from grader.privacy import api as privacy
from grader.privacy import pages as privacy_page
from grader.regrades import api as regrades
from grader.regrades import pages as regrade_pages
from grader.review import api as review
from grader.review import pages as review_pages
from grader.service.http.runtime import Runtime
from grader.submissions import api as submissions
from grader.uploads import api as uploads
from grader.uploads import pages as upload_pages
from grader.web import api_reference, failures, health, static_files
from grader.web.bodies import WholeBody
from grader.web.error_pages import mark_as_page
from grader.web.headers import SecurityHeaders
from grader.web.rate_limit import RateLimit
from grader.web.request_log import RequestLog
from grader.workbench import api as workbench
from grader.workbench import api_drafts as drafts
from grader.workbench import api_exercise as exercises
from grader.workbench import api_practice as practice
from grader.workbench import api_standing as standing
from grader.workbench import pages as workbench_pages

API_PREFIX = "/api/v1"
API_ROUTERS = (
    submissions.router,  # routes are tried in order, and these are the busiest
    accounts.router,
    session.router,
    administration.router,
    privacy.router,
    monitoring.router,
    new_courses.router,
    courses.router,
    members.router,
    joining.router,
    resets.router,
    problems.router,
    variants.router,
    practice.router,
    assignments.router,
    grades.router,
    review.router,
    regrades.router,
    uploads.router,
    bundled_bank.router,
    previews.router,
    problem_transfer.router,
    course_copies.router,
    workbench.router,
    standing.router,
    drafts.router,
    exercises.router,
    lti_administration.router,
    lti_courses.router,
    webhooks.router,
    senders.router,
    intake.router,
)

PAGE_ROUTERS = (
    account_pages.router,
    privacy_page.router,
    status_page.router,
    course_pages.router,
    new_course_pages.router,
    problem_pages.router,
    assignment_pages.router,
    grade_pages.router,
    review_pages.router,
    regrade_pages.router,
    upload_pages.router,
    workbench_pages.router,
    lti_pages.router,
    lti_launches.router,
    lti_linking.router,
    lti_registering.router,
    webhook_pages.router,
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
