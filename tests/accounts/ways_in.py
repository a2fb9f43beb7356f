"""Getting into accounts as people do."""

import secrets

from grader.accounts import passwords
from tests.service.classroom import ok

PASSWORD, OTHER_PASSWORD = "a pumping lemma", "la señal del cabezal"


def new_address():
    return f"{secrets.token_hex(4)}@example.org"


def with_password(site, **columns):
    return site.person(password_hash=passwords.hashed(PASSWORD), **columns)


def sign_in(site, email, password=PASSWORD, client_address=None, **more):
    """The server trusts X-Forwarded-For from loopback, as it would from a proxy there."""
    headers = {"X-Forwarded-For": client_address} if client_address else {}
    return site.client().post("/session", json={"email": email, "password": password, **more}, headers=headers)


def browser_of(site, response):
    """A client with the session that the response began."""
    session, client = ok(response, 201), site.client()
    client.headers["Cookie"] = f"grader-session={response.cookies['grader-session']}"
    client.headers["X-CSRF-Token"] = session["csrf_token"]
    client.id, client.email = session["user"]["id"], session["user"]["email"]
    return client


def use_link(site, url, password=PASSWORD):
    return site.client().post("/password", json={"link": url.rpartition("/")[2], "password": password})


def join_code(classroom):
    return ok(classroom.teacher.post(f"{classroom.path}/join-code"), 201)["code"]


def register(site, code, email, name="Eve"):
    return site.client().post("/register", json={"code": code, "email": email, "name": name, "password": PASSWORD})


def listed(classroom, **more):
    """The account that the course's roster makes for a new address."""
    return ok(classroom.teacher.post(f"{classroom.path}/members", json={"email": new_address(), **more}), 201)["user"]
