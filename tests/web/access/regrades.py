from tests.service.classroom import ok
from tests.web.access import COURSE, PAGES, Call

ROUTES = {
    f"POST {COURSE}/problems/{{slug}}/regrades": "teacher",
    f"GET {COURSE}/problems/{{slug}}/regrades": "assistant",
    f"GET {COURSE}/regrades/{{regrade_id}}": "assistant",
    f"GET {PAGES}/regrades/{{regrade_id}}": "assistant",
    f"POST {COURSE}/regrades/{{regrade_id}}/discard": "teacher",
    f"POST {COURSE}/regrades/{{regrade_id}}/apply": Call("teacher", also=(409,)),
}


def prepare(scene):
    scene.names["regrade_id"] = ok(scene.teacher.post(f"{scene.path}/problems/{scene.problem}/regrades"), 202)["id"]
