from tests.web.access import COURSE, Call

ASSIGNMENT = f"{COURSE}/assignments/{{assignment}}"

ROUTES = {
    f"GET {COURSE}/assignments": "student",
    f"GET {ASSIGNMENT}": "student",
    f"PUT {ASSIGNMENT}": Call("teacher", lambda scene: {"title": "T", "problems": [{"slug": scene.problem}]}),
    f"GET {ASSIGNMENT}/extensions": "assistant",
    f"PUT {ASSIGNMENT}/extensions/{{user_id}}": "teacher",
    f"DELETE {ASSIGNMENT}/extensions/{{user_id}}": "teacher",
}
