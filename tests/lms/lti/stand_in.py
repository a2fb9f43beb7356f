"""An LMS on a loopback port, with the habits of Moodle, Canvas or Open edX."""

import base64
import json
import secrets
import threading
import time
from contextlib import suppress
from datetime import datetime
from functools import cache
from html import escape
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from types import SimpleNamespace
from urllib.parse import parse_qsl, urlencode, urlsplit

import httpx
from joserfc import jwt
from joserfc.jwk import KeySet, RSAKey

LTI = "https://purl.imsglobal.org/spec/lti/claim/"
DL = "https://purl.imsglobal.org/spec/lti-dl/claim/"
AGS = "https://purl.imsglobal.org/spec/lti-ags/"
NRPS = "https://purl.imsglobal.org/spec/lti-nrps/"
TOOL = "https://purl.imsglobal.org/spec/lti-tool-configuration"
MEMBERSHIP = "http://purl.imsglobal.org/vocab/lis/v2/membership"
LEARNER, INSTRUCTOR = f"{MEMBERSHIP}#Learner", f"{MEMBERSHIP}#Instructor"
ASSISTANT = f"{MEMBERSHIP}/Instructor#TeachingAssistant"
SCOPES = {f"{AGS}scope/{name}" for name in ("score", "lineitem", "lineitem.readonly", "result.readonly")}
SCOPES.add(f"{NRPS}scope/contextmembership.readonly")
PAGE = 2
POINTS = 4

STORAGE_SCRIPT = """<script>
const kept = new Map();
let missed = 0;
addEventListener("message", ({data, origin, source}) => {
  if (missed++ < MISSES) return;
  if (data.subject === "lti.put_data") kept.set(origin + data.key, data.value);
  const value = kept.get(origin + data.key);
  source.postMessage({subject: data.subject + ".response", message_id: data.message_id, key: data.key, value}, origin);
});
</script>"""


@cache
def rsa_key(kid):
    return RSAKey.generate_key(2048, {"kid": kid})


def unsigned(header, claims):
    return (
        ".".join(base64.urlsafe_b64encode(json.dumps(part).encode()).decode().rstrip("=") for part in (header, claims))
        + "."
    )


class Refused(Exception):
    pass


class Lms:
    def __init__(self, tool_url, product="other", issuer=None):
        self.tool_url, self.product = tool_url, product
        self._server = ThreadingHTTPServer(("127.0.0.1", 0), _handler(self))
        self._server.daemon_threads = True
        self.url = f"http://127.0.0.1:{self._server.server_port}"
        self.site = f"http://localhost:{self._server.server_port}"
        """Where a browser finds it: to a browser, another site than the tool's."""
        self.issuer = issuer or ("https://canvas.instructure.com" if product == "canvas" else self.url)
        self.client_id, self.deployment, self.key = secrets.token_hex(6), "d1", rsa_key("first")
        self.granted, self.tokens, self.hints = set(SCOPES), {}, {}
        self.members, self.items, self.offers_roster = {}, {}, False
        self.requests, self.posted, self.refusals, self.linked, self.registered = [], [], [], [], []
        self.weather = lambda path: None
        """Called before each service call. It may wait, raise `Refused`, or give a function to call after it."""
        self.offers_grades, self.is_concluded, self.throttled, self.account_domain = True, False, False, None
        self.storage_misses = 0
        """How many messages the storage frame misses, as one does that is still loading."""
        self.lock = threading.Lock()
        threading.Thread(target=self._server.serve_forever, args=[0.01], daemon=True).start()

    def close(self):
        self._server.shutdown()
        self._server.server_close()

    @property
    def registration(self):
        addresses = {"authorization_url": f"{self.site}/auth", "token_url": f"{self.url}/token"}
        return {"client_id": self.client_id, "jwks_url": f"{self.url}/jwks", "deployments": ["d1"], **addresses}

    def item(self, link, **details):
        """The line item of a resource link, made if it is missing."""
        usual = {"published": True, "attempts": None, "scored": True, "resource_id": None, "link": link}
        fresh = SimpleNamespace(**usual | details, grades={}, stamps={}, used={}, overridden={})
        return self.items.setdefault(link, fresh)

    def grade(self, link, sub):
        """What the gradebook shows. In Moodle a cell that was edited by hand is overridden, whatever is sent later."""
        return (self.item(link).grades | self.item(link).overridden).get(sub)

    def claims(self, sub, roles=(LEARNER,), link="link", custom=None, context="c1", graded=True, **more):
        """Of a launch, but for its nonce and times. `link=None` asks for Deep Linking."""
        self.members.setdefault(sub, {"roles": list(roles)})
        if self.product == "moodle" and ASSISTANT in roles:  # a non-editing teacher
            roles = [INSTRUCTOR]
        endpoint = {"scope": sorted(SCOPES), "lineitems": f"{self.url}/items?type_id=7"}
        if link and custom and graded:
            self.item(link)
            endpoint["lineitem"] = f"{self.url}/items/{link}?type_id=7"
        linking = {"deep_link_return_url": f"{self.site}/linked", "accept_types": ["ltiResourceLink"]}
        return {
            "iss": self.issuer,
            "aud": self.client_id,
            "sub": sub,
            f"{LTI}version": "1.3.0",
            f"{LTI}message_type": "LtiResourceLinkRequest" if link else "LtiDeepLinkingRequest",
            f"{LTI}deployment_id": self.deployment,
            f"{LTI}roles": list(roles),
            f"{LTI}target_link_uri": f"{self.tool_url}/lti/launch",
            f"{LTI}context": {"id": context, "title": "Teoría de la computación", "label": "TC 101"},
            f"{LTI}custom": custom or [],
            f"{AGS}claim/endpoint": endpoint if self.offers_grades else None,
            f"{NRPS}claim/namesroleservice": {"context_memberships_url": f"{self.url}/members"}
            if self.offers_roster
            else None,
            f"{LTI}resource_link": link and {"id": link, "title": link.title()},
            f"{DL}deep_linking_settings": None if link else {**linking, "accept_multiple": True, "data": "x y"},
            **more,
        }

    def stamped(self, claims, nonce, age=0):
        at = int(time.time()) - age
        return {"nonce": nonce, "iat": at, "exp": at + (60 if self.product == "moodle" else 3600), **claims}

    def sign(self, claims, key=None):
        return jwt.encode({"alg": "RS256", "kid": (key or self.key).kid}, claims, key or self.key)

    def login_url(self, claims, **more):
        hint = f"{secrets.token_hex(4)} &ñ"
        self.hints[hint] = claims
        query = {"iss": self.issuer, "login_hint": "hint", "lti_message_hint": hint, "client_id": self.client_id}
        return f"{self.tool_url}/lti/login?{urlencode({**query, 'target_link_uri': self.tool_url, **more})}"

    def course_page(self, *addresses):
        """The address of a page that frames these."""
        return f"{self.site}/course?{urlencode({'frames': json.dumps(addresses)})}"

    def verified(self, token):
        keys = KeySet.import_key_set(httpx.get(f"{self.tool_url}/lti/jwks", trust_env=False, verify=False).json())
        decoded = jwt.decode(token, keys, algorithms=["RS256"])
        assert decoded.claims["iat"] <= time.time() < decoded.claims["exp"]
        return decoded.claims

    def answer(self, method, path, query, headers, body):
        """A body, or a body and a `Link` header."""
        name, *rest = path.strip("/").split("/")
        if name in ("course", "auth", "linked", "storage", "favicon.ico"):
            return getattr(self, f"_page_{name.partition('.')[0]}")(query, dict(parse_qsl(body.decode())))
        afterwards = self.weather(path)
        with self.lock:
            self.requests.append(path)
            if name == "items" and self.throttled:
                raise Refused(403, "403 Forbidden (Rate Limit Exceeded)")
            answer = getattr(self, f"_{name}")(method, rest, query, headers, body)
        if afterwards:
            afterwards()
        return answer

    def _page_favicon(self, query, form):
        return ""

    def _page_course(self, query, form):
        frames = "".join(
            f'<iframe name="tool{n}" width="1200" height="760" src="{escape(src)}"></iframe>'
            for n, src in enumerate(json.loads(query["frames"]))
        )
        listener = "<script>addEventListener('message', ({data}) => { document.title = data.subject })</script>"
        return f'{listener}<iframe name="storage" src="/storage" hidden></iframe>{frames}'

    def _page_storage(self, query, form):
        return STORAGE_SCRIPT.replace("MISSES", str(self.storage_misses))

    def _page_auth(self, query, form):
        fixed = {"scope": "openid", "response_type": "id_token", "response_mode": "form_post", "prompt": "none"}
        fixed |= {"client_id": self.client_id, "redirect_uri": f"{self.tool_url}/lti/launch", "login_hint": "hint"}
        assert fixed.items() <= query.items()
        token = self.sign(self.stamped(self.hints[query["lti_message_hint"]], query["nonce"]))
        fields = {"state": query["state"], "id_token": token}
        fields |= {"lti_storage_target": "storage"} if self.product == "canvas" else {}
        inputs = "".join(f'<input type="hidden" name="{name}" value="{value}">' for name, value in fields.items())
        form = f'<form method="post" action="{fixed["redirect_uri"]}">{inputs}</form>'
        return f"{form}<script>document.forms[0].submit()</script>"

    def _page_linked(self, query, form):
        self.linked.append(self.verified(form["JWT"]))
        return "<p>Saved</p>"

    def _jwks(self, *_):
        return {"keys": [{"kty": "EC", "kid": "other"}, self.key.as_dict(private=False)]}

    def _configuration(self, method, rest, query, headers, body):
        if self.product == "canvas" and headers["Authorization"] != "Bearer welcome":
            raise Refused(401, "no token")
        addresses = {"authorization_endpoint": f"{self.site}/auth", "token_endpoint": f"{self.url}/token"}
        addresses |= {"jwks_uri": f"{self.url}/jwks", "registration_endpoint": f"{self.url}/register"}
        about = {"product_family_code": self.product}
        about |= {"https://canvas.instructure.com/lti/account_domain": self.account_domain}
        return {"issuer": self.issuer, **addresses, "https://purl.imsglobal.org/spec/lti-platform-configuration": about}

    def _register(self, method, rest, query, headers, body):
        tool = json.loads(body)
        if headers["Authorization"] != "Bearer welcome":
            raise Refused(401, "no token")
        if self.product == "canvas" and "openid" in tool["scope"].split():
            raise Refused(422, "unknown scope")
        self.registered.append(tool)
        deployed = {} if self.product == "canvas" else {"deployment_id": self.deployment}
        return {**tool, "client_id": self.client_id, TOOL: tool[TOOL] | deployed}

    def _token(self, method, rest, query, headers, body):
        form = dict(parse_qsl(body.decode()))
        assert form["grant_type"] == "client_credentials"
        assert form["client_assertion_type"] == "urn:ietf:params:oauth:client-assertion-type:jwt-bearer"
        claims = self.verified(form["client_assertion"])
        if (claims["iss"], claims["sub"], claims["aud"]) != (self.client_id, self.client_id, f"{self.url}/token"):
            raise Refused(400, "the assertion's aud is wrong")
        assert claims["jti"] not in self.tokens
        self.tokens[claims["jti"]] = scopes = self.granted & set(form["scope"].split())
        return {"access_token": claims["jti"], "expires_in": 3600, "scope": " ".join(scopes)}

    def _allow(self, headers, *scopes):
        held = self.tokens.get(headers["Authorization"].removeprefix("Bearer "), ())
        if not any(scope.endswith(scopes) for scope in held):
            raise Refused(401, "bad token")

    def _paged(self, path, query, everything, curly):
        start, rel = int(query.get("from", 0)), "“next”" if curly else '"next"'
        links = f'<{self.url}/{path}>; rel="first"'
        if start + PAGE < len(everything):
            links += f", <{self.url}/{path}?from={start + PAGE}&a=b,c>; rel={rel}"
        return everything[start : start + PAGE], links

    def _members(self, method, rest, query, headers, body):
        self._allow(headers, "contextmembership.readonly")
        assert headers["Accept"] == "application/vnd.ims.lti-nrps.v2.membershipcontainer+json"
        members = [{"user_id": sub, **member} for sub, member in self.members.items()]
        if self.product == "moodle":
            members = [_as_moodle_lists(each) for each in members if each.get("status", "Active") == "Active"]
        shown, links = self._paged("members", query, members, curly=False)
        return {"members": shown}, links

    def _items(self, method, rest, query, headers, body):
        def shown(name):
            item = self.items[name]
            return {
                "id": f"{self.url}/items/{name}?type_id=7",
                "label": name.title(),
                "scoreMaximum": POINTS,
                "resourceId": item.resource_id,
                "resourceLinkId": item.link,
            }

        if rest[1:] == ["results"]:
            assert (method, headers["Accept"]) == ("GET", "application/vnd.ims.lis.v2.resultcontainer+json")
            self._allow(headers, "result.readonly")
            return self._results(rest[0], query)
        if rest:
            assert (method, rest[1:], query) == ("POST", ["scores"], {"type_id": "7"})
            assert headers["Content-Type"] == "application/vnd.ims.lis.v1.score+json"
            self._allow(headers, "score")
            return self._score(rest[0], json.loads(body))
        if method == "POST":
            self._allow(headers, "lineitem")
            wanted = json.loads(body)
            assert wanted["resourceLinkId"] not in self.items, "a twin"
            self.item(wanted["resourceLinkId"], resource_id=wanted["resourceId"])
            return shown(wanted["resourceLinkId"])
        self._allow(headers, "lineitem", "lineitem.readonly")
        return self._paged("items", query, list(map(shown, self.items)), curly=self.product == "moodle")

    def _results(self, name, query):
        if (item := self.items.get(name)) is None:
            raise Refused(404, "no such line item")
        results = [
            {"userId": sub}
            | ({} if grade is None else {"resultScore": round(grade * POINTS, 5), "resultMaximum": POINTS})
            for sub, grade in (item.grades | item.overridden).items()
            if query.get("user_id", sub) == sub
        ]
        return self._paged(f"items/{name}/results", query, results, curly=self.product == "moodle")

    def _score(self, name, score):
        if (item := self.items.get(name)) is None:
            raise Refused(404, "no such line item")
        sub, stamp = score["userId"], datetime.fromisoformat(score["timestamp"])
        at, before = stamp.timestamp(), item.stamps.get(sub, 0)
        is_student = LEARNER in self.members.get(sub, {"roles": []})["roles"]
        assert stamp.tzinfo and "." in score["timestamp"]
        if self.product == "moodle":
            if not is_student:
                raise Refused(400, "")
            if int(at) <= int(before):
                raise Refused(409, "")
        elif self.product == "canvas":
            self._canvas_rules(item, sub, score, is_student, at < before)
        elif at <= before:
            raise Refused(400, "the timestamp is not later")
        self.posted.append(score)
        item.stamps[sub] = at
        if "scoreGiven" in score and score["gradingProgress"] == "FullyGraded":
            if item.scored:
                item.grades[sub] = round(score["scoreGiven"] / score["scoreMaximum"], 9)
        elif self.product != "openedx":
            item.grades.pop(sub, None)
        return {}

    def _canvas_rules(self, item, sub, score, is_student, is_older):
        if self.is_concluded:
            raise Refused(422, "This course has concluded. AGS requests will no longer be accepted for this course.")
        if is_older:
            raise Refused(400, "Provided timestamp is before last updated timestamp")
        if not is_student or not item.published:
            raise Refused(422, "This assignment is still unpublished" if is_student else "User is not a student")
        if score.get("https://canvas.instructure.com/lti/submission", {}).get("new_submission", True):
            if item.used.get(sub, 0) == item.attempts:
                raise Refused(422, "The maximum number of allowed attempts has been reached")
            item.used[sub] = item.used.get(sub, 0) + 1


def _as_moodle_lists(member):
    """With bare roles, a non-editing teacher as a Learner, and the name as HTML."""
    roles = [LEARNER] if ASSISTANT in member["roles"] else member["roles"]
    name = escape(member.get("name", ""), quote=False)
    return {**member, "name": name, "roles": [role.rpartition("#")[2] for role in roles]}


def _handler(lms):
    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            address, status, links = urlsplit(self.path), 200, None
            length = int(self.headers.get("Content-Length", 0))
            if len(body := self.rfile.read(length)) < length:
                return
            try:
                answer = lms.answer(self.command, address.path, dict(parse_qsl(address.query)), self.headers, body)
            except Refused as refusal:
                status, answer = refusal.args[0], {"error": refusal.args[1]}
                lms.refusals.append(status)
            if isinstance(answer, tuple):
                answer, links = answer
            kind, text = ("text/html", answer) if isinstance(answer, str) else ("application/json", json.dumps(answer))
            head = f"HTTP/1.0 {status} -\r\nContent-Type: {kind}\r\n" + (f"Link: {links}\r\n" if links else "")
            with suppress(OSError):
                self.wfile.write(f"{head}Content-Length: {len(text.encode())}\r\n\r\n{text}".encode())

        do_POST = do_GET

    return Handler
