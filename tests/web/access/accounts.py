from grader.accounts import passwords
from tests.service.classroom import ok
from tests.web.access import Call

PASSWORD = "a pumping lemma"

ROUTES = {
    "GET /sign-in": "stranger",
    "POST /api/v1/session": Call("stranger", lambda scene: {"email": scene.signer.email, "password": PASSWORD}),
    "DELETE /api/v1/session": "stranger",
    "PATCH /api/v1/preferences": "stranger",
    "GET /api/v1/me": "outsider",
    "PATCH /api/v1/me": Call("outsider", {"name": "N"}),
    "GET /api/v1/me/tokens": "outsider",
    "POST /api/v1/me/tokens": "outsider",
    "DELETE /api/v1/me/tokens/{token_id}": Call("teacher", only=True),
}


def prepare(scene):
    scene.signer = scene.site.person(password_hash=passwords.hashed(PASSWORD))
    scene.names["token_id"] = ok(scene.teacher.post("/me/tokens"), 201)["id"]
