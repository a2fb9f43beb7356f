from tests.service.classroom import ENDS_IN_A
from tests.web.access import COURSE, Call

ROUTES = {
    f"GET {COURSE}/problems/{{slug}}/variants": "assistant",
    f"POST {COURSE}/problems/{{slug}}/variants": Call("student", also=(409,)),
    "GET /api/v1/bank": "teacher",
    "GET /api/v1/bank/{slug}": "teacher",
    f"PUT {COURSE}/dialect": Call("teacher", {"dialect": None}),
    f"GET {COURSE}/problems": "student",
    f"GET {COURSE}/problems/{{slug}}": "student",
    f"PUT {COURSE}/problems/{{slug}}": Call("teacher", ENDS_IN_A),
    f"PATCH {COURSE}/problems/{{slug}}": Call("teacher", {"draft": False}),
    f"GET {COURSE}/problems/{{slug}}/versions": "assistant",
    f"GET {COURSE}/problems/{{slug}}/versions/{{number}}": "assistant",
}


def prepare(scene):
    scene.names["number"] = 1
