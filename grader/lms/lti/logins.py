"""The OpenID Connect login that begins a launch. It stores nothing on our side.

The browser keeps a secret, and the nonce is the digest of that secret and the state. So a token is of use only to the
browser that asked for it, and the state, which names the registration, cannot be swapped.
"""

import re
import secrets
from dataclasses import dataclass
from urllib.parse import urlencode

from sqlalchemy.orm import Session

from grader.accounts.secrets import digest, new_secret
from grader.lms.lti.addresses import Tool
from grader.lms.lti.tables import Registration
from grader.messages import Message
from grader.service.errors import Forbidden

_STATE = re.compile("([0-9a-f]{32})-[0-9a-f]{16}")


@dataclass(frozen=True)
class Login:
    state: str
    secret: str

    @property
    def nonce(self) -> str:
        return digest(f"{self.state} {self.secret}")


def begin(registration: Registration) -> Login:
    return Login(f"{registration.id}-{secrets.token_hex(8)}", new_secret())


def authorization_url(of: Registration, tool: Tool, login: Login, login_hint: str, message_hint: str | None) -> str:
    query = {
        "scope": "openid",
        "response_type": "id_token",
        "response_mode": "form_post",
        "prompt": "none",
        "client_id": of.client_id,
        "redirect_uri": tool.launch_url,
        "state": login.state,
        "nonce": login.nonce,
        "login_hint": login_hint,
        **({} if message_hint is None else {"lti_message_hint": message_hint}),
    }
    return f"{of.authorization_url}{'&' if '?' in of.authorization_url else '?'}{urlencode(query)}"


def registration_of(db: Session, state: str) -> Registration:
    parts = _STATE.fullmatch(state)
    if parts is None or (found := db.get(Registration, parts[1], populate_existing=True)) is None:
        raise Forbidden(Message.of("lti-wrong-state"))
    return found
