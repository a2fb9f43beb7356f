from tests.service.classroom import WRONG, ok
from tests.web.access import COURSE, PAGES, Call

_GROUPS, _SUBMISSION = f"{COURSE}/problems/{{slug}}/groups", "/api/v1/submissions/{submission_id}"

ROUTES = {
    f"GET {_GROUPS}": "assistant",
    f"GET {_GROUPS}/{{group}}/submissions": "assistant",
    f"PUT {_GROUPS}/{{group}}/comment": Call("assistant", {"comment": "Look again."}),
    f"PUT {_GROUPS}/{{group}}/mark": Call("assistant", {"score": 0.5}),
    f"GET {COURSE}/review": "assistant",
    f"POST {COURSE}/review/retries": "assistant",
    f"POST {_SUBMISSION}/retries": Call("assistant", also=(409,)),
    f"PUT {_SUBMISSION}/mark": Call("assistant", {"score": 0.5}),
    f"PUT {_SUBMISSION}/comment": Call("assistant", {"comment": "Look again."}),
    f"GET {_SUBMISSION}/results": "assistant",
    f"GET {PAGES}/problems/{{slug}}/answers": "assistant",
    f"GET {PAGES}/problems/{{slug}}/answers/{{group}}": "assistant",
    f"GET {PAGES}/review": "assistant",
    f"GET {PAGES}/review/{{submission_id}}": "assistant",
}


def prepare(scene):
    """The submission is the student's own here: they must not mark it, or read its hidden results."""
    scene.names["submission_id"] = scene.done(scene.submit(WRONG, scene.problem))["id"]
    scene.names["group"] = ok(scene.teacher.get(f"{scene.path}/problems/{scene.problem}/groups"))["items"][0]["id"]
