import secrets

from tests.service.classroom import ENDS_IN_A, RIGHT, ok
from tests.web.access import COURSE, PAGES, Call

FILES = {"files": {"files": ("loose.toml", b"")}}
ASSIGNMENT = f"{COURSE}/assignments/{{assignment}}"

ROUTES = {
    f"GET {PAGES}/problems": "assistant",
    f"GET {PAGES}/new-problem": "teacher",
    f"GET {PAGES}/problems/{{slug}}/edit": "assistant",
    f"GET {PAGES}/library": "teacher",
    f"GET {PAGES}/library/{{slug}}": "teacher",
    f"GET {PAGES}/import": "teacher",
    f"GET {PAGES}/imports/{{import_id}}": "teacher",
    f"GET {PAGES}/assignments": "assistant",
    f"GET {PAGES}/new-assignment": "teacher",
    f"GET {PAGES}/assignments/{{assignment}}": "assistant",
    f"GET {PAGES}/copy": "teacher",
    f"POST {COURSE}/previews/source": Call("assistant", {"problem": ENDS_IN_A}),
    f"POST {COURSE}/previews/reference": Call("assistant", {"problem": ENDS_IN_A}),
    f"POST {COURSE}/previews/answer": Call("assistant", {"problem": ENDS_IN_A, "answer": RIGHT}),
    f"GET {COURSE}/bank/export": "assistant",
    f"GET {COURSE}/bank/imports": "teacher",
    f"GET {COURSE}/bank/imports/{{import_id}}": "teacher",
    f"POST {COURSE}/bank/imports": Call("teacher", request=FILES),
    f"POST {COURSE}/bank/additions": Call("teacher", {"slugs": ["contains-aba"]}),
    f"POST {COURSE}/copies": Call("teacher", lambda _: {"slug": secrets.token_hex(8), "title": "Copy"}),
    f"GET {ASSIGNMENT}/cautions": "assistant",
    f"PATCH {ASSIGNMENT}": Call("teacher", {"draft": False}),
    f"DELETE {ASSIGNMENT}": Call("teacher", also=(409,)),
    f"DELETE {COURSE}/problems/{{slug}}": Call("teacher", also=(409,)),
}


def prepare(scene):
    scene.names["import_id"] = ok(scene.teacher.post(f"{scene.path}/bank/imports", **FILES), 202)["id"]
