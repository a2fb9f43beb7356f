from grader.accounts import links, passwords
from grader.accounts.tables import User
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
    "GET /account": "outsider",
    "GET /demo/{secret}": "stranger",
    "POST /api/v1/session/demo": Call("stranger", lambda scene: {"link": scene.names["secret"]}),
    # Dead for everyone alike, since the site has an admin.
    "GET /set-up/{secret}": Call("stranger", also=(404,)),
    "POST /api/v1/set-up": Call(
        "stranger", {"link": "", "email": "a@b", "name": "N", "password": PASSWORD}, also=(404,)
    ),
    "GET /admin": "admin",
    "GET /api/v1/users": "admin",
    "POST /api/v1/users": Call("admin", lambda scene: {"email": f"{scene.slug}@example.org"}),
    "PATCH /api/v1/users/{user_id}": Call("admin", {"is_teacher": True}),
    "POST /api/v1/users/{user_id}/password-link": "admin",
    "PUT /api/v1/me/password": Call("outsider", {"password": PASSWORD}),  # last, since it ends sessions
}


def prepare(scene):
    scene.signer = scene.site.person(password_hash=passwords.hashed(PASSWORD))
    scene.names["token_id"] = ok(scene.teacher.post("/me/tokens"), 201)["id"]
    with scene.site.database.writing() as db:
        scene.names["secret"] = links.issue(db, "demo", db.get(User, scene.signer.id)).path.rpartition("/")[2]
