from tests.service.classroom import RIGHT
from tests.web.access import COURSE, PAGES, Call


def about(**more):
    return Call("student", lambda scene: {"problem": scene.problem, "answer": RIGHT, **more})


ROUTES = {
    f"POST {COURSE}/workbench/read": about(),
    f"POST {COURSE}/workbench/run": about(word="a"),
    f"POST {COURSE}/workbench/export": about(format="jff"),
    f"GET {COURSE}/problems/{{slug}}/standing": "student",
    f"GET {COURSE}/problems/{{slug}}/draft": "student",
    f"PUT {COURSE}/problems/{{slug}}/draft": Call("student", lambda scene: {"text": RIGHT}),
    f"POST {COURSE}/problems/{{slug}}/form": Call("student", also=(404,)),
    f"POST {COURSE}/problems/{{slug}}/turns": Call("student", lambda scene: {}, also=(404,)),
    f"GET {PAGES}": "student",
    f"GET {PAGES}/problems/{{slug}}": "student",
    "GET /submissions/{submission_id}": Call("assistant", also=(303,)),
}
