import json
import re

from tests.service.classroom import ENDS_IN_A, ok, refusal

AWKWARD = ["a\0b", "a\ud800b", "\udfff", "%s'\";--", "{x}", "é" * 3000]
JSON = {"Content-Type": "application/json"}


def test_the_frameworks_own_refusals_are_problem_details_too(site):
    client = site.client()
    assert refusal(client.get("/nowhere"), 404)["code"] == "not-found"
    response = client.post(f"{site.url}/healthz")
    assert (refusal(response, 405)["code"], response.headers["allow"]) == ("method-not-allowed", "GET")


def test_a_405_names_every_method_of_the_address(classroom):
    assert classroom.student.delete(classroom.path).headers["allow"] == "GET, PATCH"


def test_refusals_speak_the_best_language_that_the_client_asks_for(site):
    def title(header, **params):
        return site.client().get("/nowhere", headers={"Accept-Language": header}, params=params).json()["title"]

    assert title("fr, es-CL;q=0.9, en;q=0.8") == title("en", lang="es") == "No encontrado"
    assert title("es;q=0.1, en") == title("es;q=0") == title("es;q=x") == title("de") == "Not Found"


def test_each_mistake_in_a_body_is_named_with_its_field(classroom):
    body = {
        "title": "",
        "problems": [{"slug": "a b", "weight": -1}],
        "feedback": "all",
        "due": 1,
        "due_at": "2030-01-01",
    }
    details = refusal(classroom.teacher.put(f"{classroom.path}/assignments/hw?lang=es", json=body), 422)
    assert {cause["field"]: cause["text"][:24] for cause in details["causes"]} == {
        "title": "Esto no puede estar vací",
        "due_at": "Indica fecha y hora con ",
        "feedback": "Usa verdict, counterexam",
        "problems[1].slug": "Usa solo letras sin acen",
        "problems[1].weight": "El valor mínimo es 0.",
        "due": "Este campo no existe. ¿E",
    }


def test_a_body_that_cannot_be_read_is_the_clients_mistake(classroom):
    classroom.publish()
    routes = [("POST", "/members"), ("PUT", "/problems/p"), ("POST", "/problems/p/submissions")]
    bodies = [b"", b"{", b"\xff\xfe\xfd", b"[]", b"null", b'{"a":' * 30, b'{"answer": %s}' % (b"9" * 5000), b"NaN"]
    types = ["application/json", "text/plain", "multipart/form-data; boundary=x", "application/x-www-form-urlencoded"]
    for method, path in routes:
        for body in bodies:
            for kind in types:
                sent = {"content": body, "headers": {"Content-Type": kind}}
                response = classroom.teacher.request(method, classroom.path + path, **sent)
                assert response.status_code in (400, 422), (path, body[:20], kind)
                refusal(response, response.status_code)


def test_no_text_in_any_field_breaks_the_server(classroom):
    classroom.publish()
    bodies = {
        ("PATCH", "/me"): {"name": "N"},
        ("POST", "/me/tokens"): {"label": "L"},
        ("POST", "/courses"): {"slug": classroom.slug, "title": "T", "dialect": "sipser", "time_zone": "UTC"},
        ("POST", f"{classroom.path}/members"): {"email": "a@example.org", "name": "N", "role": "student"},
        ("PUT", f"{classroom.path}/problems/q"): {**ENDS_IN_A, "statement": "S", "tags": "t", "dialect": "sipser"},
        ("PUT", f"{classroom.path}/assignments/hw"): {"title": "T", "problems": [], "due_at": None},
        ("POST", f"{classroom.path}/problems/p/submissions"): {"answer": "a", "model": None, "assignment": None},
    }
    for (method, path), body in bodies.items():
        for text in AWKWARD:
            for change in [{text: 1}, *({field: text} for field in body)]:
                response = classroom.teacher.request(method, path, content=json.dumps(body | change), headers=JSON)
                assert response.status_code < 500, (path, change)
    for path in ("/me", "/me/tokens", "/courses", f"{classroom.path}/problems", f"{classroom.path}/submissions"):
        ok(classroom.teacher.get(path))


def test_no_text_in_an_address_breaks_the_server(classroom):
    places = ["/courses/{}", "/submissions/{}", "/bank/{}", "/bank?cursor={}", "/me?lang={}", "/courses?cursor={}"]
    places += [f"{classroom.path}/{rest}" for rest in ("problems/{}", "submissions?user={}", "submissions?problem={}")]
    for place in [*places, "/submissions/x?wait={}", f"{classroom.site.url}/static/web/{{}}"]:
        for text in ("%00", "%ED%A0%80", "%FF", "%7Bx%7D", "nan", "x" * 3000):
            assert classroom.teacher.get(place.format(text)).status_code < 500, (place, text)


def test_an_answer_with_a_nul_or_half_a_character_is_kept_exactly_and_is_invalid(classroom):
    classroom.publish()
    for answer, kept in (("a\0b", b"a\0b"), ("a\ud800", b"a\xed\xa0\x80")):
        path = f"{classroom.path}/problems/p/submissions"
        submission = classroom.done(classroom.student.post(path, content=json.dumps({"answer": answer}), headers=JSON))
        assert submission["result"]["verdict"] == "invalid"
        assert classroom.student.get(f"/submissions/{submission['id']}/answer").content == kept


def test_the_api_page_lists_every_route_and_needs_no_other_host(site):
    client = site.client()
    page = client.get(f"{site.url}/docs").text
    assert all(f"<code>{path}</code>" in page for path in ok(client.get(f"{site.url}/openapi.json"))["paths"])
    links = set(re.findall(r'(?:href|src)="([^"]*)"', page))
    assert "/static/web/reference.css" in links
    for link in links:
        assert f'id="{link[1:]}"' in page if link.startswith("#") else client.get(site.url + link).status_code == 200
