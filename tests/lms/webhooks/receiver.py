"""The other side: a receiver on loopback, a course's webhook to it, and a sender. Signatures are made by hand."""

import base64
import hmac
import json
import secrets
import threading
import time
from contextlib import suppress
from dataclasses import dataclass
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

from tests.service.classroom import ok
from tests.service.programs import eventually


def signature(secret, message_id, timestamp, body):
    key = base64.b64decode(secret.removeprefix("whsec_"))
    return "v1," + base64.b64encode(hmac.digest(key, f"{message_id}.{timestamp}.".encode() + body, "sha256")).decode()


@dataclass
class Call:
    path: str
    headers: dict
    body: bytes

    def __post_init__(self):
        self.id, self.event = self.headers["webhook-id"], json.loads(self.body)
        self.data = self.event["data"]

    def is_signed_with(self, *keys):
        due = [signature(key, self.id, self.headers["webhook-timestamp"], self.body) for key in keys]
        return self.headers["webhook-signature"].split() == due


class Receiver(ThreadingHTTPServer):
    """`answer(call)` gives a status, a status and headers, or None to drop the connection."""

    request_queue_size = 128

    def __init__(self):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.url = f"http://127.0.0.1:{self.server_port}/hook?token=private"
        self.calls = []
        self.answer = lambda call: 200
        self.released = threading.Event()
        threading.Thread(target=self.serve_forever, args=[0.01], daemon=True).start()

    def hang(self, call):
        self.released.wait()
        return 200

    def got(self, kind, count=1):
        """The calls with events of this type, once there are so many."""

        def enough():
            calls = [call for call in self.calls if call.event["type"] == kind]
            return len(calls) >= count and calls

        return eventually(enough, f"{count} of {kind}")

    def __exit__(self, *_):
        self.released.set()
        self.shutdown()
        self.server_close()


class _Handler(BaseHTTPRequestHandler):
    def do_POST(self):
        size = int(self.headers["Content-Length"])
        if len(body := self.rfile.read(size)) < size:
            return
        call = Call(self.path, {name.lower(): value for name, value in self.headers.items()}, body)
        self.server.calls.append(call)
        if answer := self.server.answer(call):
            status, headers = answer if isinstance(answer, tuple) else (answer, {})
            with suppress(OSError):
                self.send_response(status)
                for name, value in headers.items():
                    self.send_header(name, value)
                self.end_headers()
                self.wfile.write(b"<b>noted</b>")

    def log_message(self, *_):
        pass


class Webhook:
    def __init__(self, room, receiver, **fields):
        self.teacher = room.teacher
        made = ok(self.teacher.post(f"{room.path}/webhooks", json={"url": receiver.url, **fields}), 201)
        self.id, self.secret, self.path = made["id"], made["secret"], f"{room.path}/webhooks/{made['id']}"

    def read(self):
        return ok(self.teacher.get(self.path))

    def change(self, **fields):
        return ok(self.teacher.patch(self.path, json=fields))

    def do(self, action):
        return ok(self.teacher.post(f"{self.path}/{action}"), 202)

    def deliveries(self, *states):
        """Oldest first."""
        return ok(self.teacher.get(f"{self.path}/deliveries", params={"state": states, "limit": 500}))["items"][::-1]

    def reaches(self, state, count=1):
        return eventually(lambda: len(found := self.deliveries(state)) >= count and found, f"{count} {state}")

    def settled(self):
        eventually(lambda: not self.deliveries("waiting", "retrying"), "nothing on its way")
        return self.deliveries()


class Sender:
    def __init__(self, room, name="Portal"):
        made = ok(room.teacher.post(f"{room.path}/senders", json={"name": name}), 201)
        self.id, self.secret, self.url = made["id"], made["secret"], made["url"]
        self.path, self.client = f"{room.path}/senders/{self.id}", room.site.client()

    def signed(self, fields, message_id=None, secret=None, age=0):
        body = fields if isinstance(fields, bytes) else json.dumps(fields).encode()
        message_id, timestamp = message_id or secrets.token_hex(8), str(int(time.time() - age))
        headers = {"webhook-id": message_id, "webhook-timestamp": timestamp}
        headers["webhook-signature"] = signature(secret or self.secret, message_id, timestamp, body)
        return {"content": body, "headers": headers}

    def post(self, fields, *args, **options):
        return self.client.post(self.url, **self.signed(fields, *args, **options))


def override(room, student, score, **params):
    path = f"{room.path}/assignments/hw/overrides/{student.id}"
    ok(room.teacher.put(path, json={"score": score, "reason": "Appeal"}, params=params))
