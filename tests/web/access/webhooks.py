from tests.lms.webhooks.receiver import Sender
from tests.service.classroom import RIGHT, ok
from tests.web.access import COURSE, PAGES, Call

WEBHOOK, SENDER = f"{COURSE}/webhooks/{{webhook_id}}", f"{COURSE}/senders/{{sender_id}}"


def prepare(scene):
    """The address is the site's own, which it refuses to call."""
    path = f"{scene.path}/webhooks"
    webhook_id = ok(scene.teacher.post(path, json={"url": scene.site.url.replace("http:", "https:")}), 201)["id"]
    delivery_id = ok(scene.teacher.post(f"{path}/{webhook_id}/test"), 202)["id"]
    scene.sender = Sender(scene)
    scene.names |= {"webhook_id": webhook_id, "delivery_id": delivery_id, "sender_id": scene.sender.id}


def _signed(scene):
    return scene.sender.signed({"user": "s-17", "problem": scene.problem, "answer": RIGHT})


ROUTES = {
    f"GET {PAGES}/integrations": "teacher",
    "POST /api/v1/senders/{sender_id}/submissions": Call("stranger", request=_signed),
    f"POST {COURSE}/webhooks": Call("teacher", lambda scene: {"url": scene.site.url.replace("http:", "https:")}),
    f"GET {COURSE}/webhooks": "teacher",
    f"GET {WEBHOOK}": "teacher",
    f"PATCH {WEBHOOK}": "teacher",
    f"POST {WEBHOOK}/secret": "teacher",
    f"POST {WEBHOOK}/test": "teacher",
    f"POST {WEBHOOK}/replay": "teacher",
    f"POST {WEBHOOK}/grades": "teacher",
    f"GET {WEBHOOK}/deliveries": "teacher",
    f"GET {WEBHOOK}/deliveries/{{delivery_id}}": "teacher",
    f"POST {WEBHOOK}/deliveries/{{delivery_id}}/replay": "teacher",
    f"DELETE {WEBHOOK}": "teacher",
    f"POST {COURSE}/senders": Call("teacher", {"name": "Portal"}),
    f"GET {COURSE}/senders": "teacher",
    f"PATCH {SENDER}": "teacher",
    f"POST {SENDER}/secret": "teacher",
    f"DELETE {SENDER}": "teacher",
}
