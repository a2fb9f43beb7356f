from tests.service.classroom import RIGHT
from tests.web.access import COURSE, Call

ROUTES = {
    f"POST {COURSE}/problems/{{slug}}/submissions": Call("student", {"answer": RIGHT}),
    f"GET {COURSE}/submissions": "student",
    "GET /api/v1/submissions/{submission_id}": "assistant",
    "GET /api/v1/submissions/{submission_id}/answer": "assistant",
}
