from datetime import UTC, datetime

from sqlalchemy import select

from grader.courses.tables import Course
from grader.lms.lti.tables import Column, Context
from tests.service.classroom import ok
from tests.web.access import COURSE, PAGES, Call

PLATFORM = "/api/v1/lti/platforms/{platform_id}"
CONTEXT = f"{COURSE}/lti/contexts/{{context_id}}"
FROM_AN_LMS = Call("stranger", also=(400, 403))
"""These ask for no account. What they do ask for is tested in `tests/lms/lti/`."""


def registration(client_id):
    addresses = dict.fromkeys(("authorization_url", "token_url", "jwks_url"), "https://lms.test/")
    return {"client_id": client_id, **addresses}


def platform(client_id):
    return {"name": "LMS", "issuer": "https://lms.test", **registration(client_id)}


ROUTES = {
    "GET /lti/jwks": "stranger",
    "GET /lti/login": FROM_AN_LMS,
    "POST /lti/login": FROM_AN_LMS,
    "POST /lti/launch": FROM_AN_LMS,
    "POST /lti/window": FROM_AN_LMS,
    "POST /lti/choose": FROM_AN_LMS,
    "GET /lti/register": FROM_AN_LMS,
    "POST /lti/register": FROM_AN_LMS,
    f"GET {PAGES}/lms": "teacher",
    f"GET {PAGES}/lms/missing": "student",
    f"GET {PAGES}/lms/copy": Call("teacher", also=(404,)),
    f"POST {COURSE}/lti/copies": Call("teacher", also=(422,)),
    f"GET {COURSE}/lti": "teacher",
    f"GET {COURSE}/lti/scores": "teacher",
    f"POST {COURSE}/lti/resend": "teacher",
    f"POST {COURSE}/lti/codes": "teacher",
    f"POST {CONTEXT}/link": Call("teacher", also=(422,)),
    f"POST {CONTEXT}/sync": Call("teacher", also=(409,)),
    f"DELETE {COURSE}/lti/columns/{{column_id}}": "teacher",
    f"DELETE {CONTEXT}": "teacher",
    "GET /admin/lms": "admin",
    "GET /api/v1/lti/tool": "admin",
    "POST /api/v1/lti/keys": "admin",
    "POST /api/v1/lti/invitations": Call("admin", {"name": "LMS"}),
    "DELETE /api/v1/lti/invitations": "admin",
    "GET /api/v1/lti/platforms": "admin",
    "POST /api/v1/lti/platforms": Call("admin", platform("second")),
    f"PATCH {PLATFORM}": "admin",
    f"POST {PLATFORM}/registrations": Call("admin", registration("third")),
    f"PUT {PLATFORM}/registrations/{{registration_id}}": Call("admin", registration("first")),
    f"DELETE {PLATFORM}/registrations/{{registration_id}}": "admin",
    f"DELETE {PLATFORM}": "admin",
}


def prepare(scene):
    """A context with no services and no students, so that nothing is ever called."""
    made = ok(scene.site.person(is_admin=True).post("/lti/platforms", json=platform("first")), 201)
    names = {"platform_id": made["id"], "registration_id": made["registrations"][0]["id"]}
    with scene.site.database.writing() as db:
        course = db.scalars(select(Course).filter_by(slug=scene.slug)).one()
        context = Context(platform_id=made["id"], deployment="1", external_id="1", title="T", course=course)
        context.made_course, context.services, context.launched_at = False, {}, datetime.now(UTC)
        db.add(column := Column(context=context, registration_id=names["registration_id"], label="L"))
    scene.names |= {**names, "context_id": context.id, "column_id": column.id}
