from tests.web.access import COURSE, Call

ROUTES = {
    "GET /": "outsider",
    "GET /api/v1/courses": "outsider",
    "POST /api/v1/courses": Call("teacher", lambda scene: {"slug": f"{scene.slug}-2", "title": "T"}),
    f"GET {COURSE}": "student",
    f"PATCH {COURSE}": "teacher",
    f"GET {COURSE}/members": "assistant",
    f"POST {COURSE}/members": Call("teacher", lambda scene: {"email": scene.other.email}),
    f"PATCH {COURSE}/members/{{user_id}}": Call("teacher", {"role": "student"}),
    f"DELETE {COURSE}/members/{{user_id}}": "teacher",
}
