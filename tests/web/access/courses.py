import secrets

from tests.service.classroom import Classroom, ok
from tests.web.access import COURSE, PAGES, Call

PASSWORD = "a pumping lemma"


def registration(scene):
    return {"code": scene.code, "email": f"{secrets.token_hex(4)}@example.org", "name": "N", "password": PASSWORD}


def new_link(scene):
    made = ok(scene.teacher.post(f"{scene.path}/members/{scene.names['user_id']}/password-link"), 201)
    return made["url"].rpartition("/")[2]


ROUTES = {
    "GET /": "outsider",
    "GET /new-course": "teacher",
    f"GET {PAGES}/people": "assistant",
    f"GET {PAGES}/people/import": "teacher",
    f"GET {PAGES}/settings": "teacher",
    "GET /join": "stranger",
    "POST /api/v1/join": Call("outsider", lambda scene: {"code": scene.code}),
    "POST /api/v1/register": Call("stranger", registration),
    "GET /password/{secret}": "stranger",
    "POST /api/v1/password": Call("stranger", lambda scene: {"link": new_link(scene), "password": PASSWORD}),
    f"GET {COURSE}/join-code": "teacher",
    f"POST {COURSE}/join-code": "teacher",
    f"DELETE {COURSE}/join-code": "teacher",
    f"POST {COURSE}/roster": Call("teacher", request={"files": {"file": b"someone@example.org"}}),
    f"POST {COURSE}/password-links": "teacher",
    f"POST {COURSE}/members/{{user_id}}/password-link": "teacher",
    "GET /api/v1/courses": "outsider",
    "POST /api/v1/courses": Call("teacher", lambda scene: {"slug": f"{scene.slug}-2", "title": "T"}),
    f"GET {COURSE}": "student",
    f"PATCH {COURSE}": "teacher",
    f"GET {COURSE}/members": "assistant",
    f"POST {COURSE}/members": Call("teacher", lambda scene: {"email": scene.other.email}),
    f"PATCH {COURSE}/members/{{user_id}}": Call("teacher", {"role": "student"}),
    f"DELETE {COURSE}/members/{{user_id}}": "teacher",
}


def prepare(scene):
    elsewhere = Classroom(scene.site)  # so that the outsider, having joined, is still outside the scene's course
    scene.code = ok(elsewhere.teacher.post(f"{elsewhere.path}/join-code"), 201)["code"]
    listed = ok(scene.teacher.post(f"{scene.path}/members", json={"email": f"{scene.slug}@example.org"}), 201)
    scene.names["user_id"] = listed["user"]["id"]
    scene.names["secret"] = new_link(scene)
