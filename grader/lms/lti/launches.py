"""Reading the token of a launch. Nothing here writes, so a refusal changes nothing."""

import base64
import json
from collections.abc import Mapping, Sequence
from datetime import datetime
from hmac import compare_digest
from typing import Any, Literal

from joserfc import jws
from joserfc.errors import JoseError
from joserfc.jwk import RSAKey
from pydantic import Field, ValidationError

from grader.lms.lti.addresses import Tool, origin_of
from grader.lms.lti.claims import Claims, Id, Person, Software, one_line
from grader.lms.lti.constants import CLAIM, GRADES_CLAIM, LINKING_CLAIM, ROSTER_CLAIM
from grader.lms.lti.tables import Registration
from grader.messages import Message
from grader.service.errors import Forbidden

_LEEWAY_SECONDS = 30
_OLDEST_SECONDS = 600
_ONLY_RS256 = jws.JWSRegistry(algorithms=["RS256"], strict_check_header=False)


class Titled(Claims):
    id: Id
    title: str = ""
    label: str = ""


class Custom(Claims):
    assignment: str = ""
    problem: str = ""


class GradeService(Claims):
    scope: list[str] = Field(default=[])
    lineitems: str = ""
    lineitem: str = ""


class RosterService(Claims):
    context_memberships_url: str = ""


class LinkingSettings(Claims):
    deep_link_return_url: str
    accept_types: list[str]
    accept_multiple: bool = False
    accept_lineitem: bool = True
    data: Any = None


class Presentation(Claims):
    locale: str = ""


class Envelope(Claims):
    iss: str
    aud: str | list[str]
    azp: str | None = None
    exp: float
    iat: float
    nbf: float = 0
    nonce: str


class Launch(Person):
    sub: Id
    nonce: str
    locale: str = ""
    version: Literal["1.3.0"] = Field(validation_alias=f"{CLAIM}version")
    message_type: Literal["LtiResourceLinkRequest", "LtiDeepLinkingRequest"] = Field(
        validation_alias=f"{CLAIM}message_type"
    )
    deployment: Id = Field(validation_alias=f"{CLAIM}deployment_id")
    roles: list[str] = Field(validation_alias=f"{CLAIM}roles")
    target_link_uri: str = Field(validation_alias=f"{CLAIM}target_link_uri")
    context: Titled = Field(validation_alias=f"{CLAIM}context")
    link: Titled | None = Field(None, validation_alias=f"{CLAIM}resource_link")
    custom: Custom = Field(Custom(), validation_alias=f"{CLAIM}custom")
    presentation: Presentation = Field(Presentation(), validation_alias=f"{CLAIM}launch_presentation")
    software: Software = Field(Software(), validation_alias=f"{CLAIM}tool_platform")
    grades: GradeService = Field(GradeService(), validation_alias=GRADES_CLAIM)
    roster: RosterService = Field(RosterService(), validation_alias=ROSTER_CLAIM)
    linking: LinkingSettings | None = Field(None, validation_alias=f"{LINKING_CLAIM}deep_linking_settings")

    @property
    def is_linking(self) -> bool:
        return self.message_type == "LtiDeepLinkingRequest"


def key_id(token: str) -> str | None:
    """The key id in a token's header, which is not yet to be trusted. It refuses every algorithm but RS256."""
    try:
        head, _, _ = token.split(".")
        header = json.loads(base64.urlsafe_b64decode(head[:2000] + "=="))
        algorithm, kid = header["alg"], header.get("kid")
    except (ValueError, KeyError, TypeError, RecursionError):
        raise Forbidden(Message.of("lti-bad-token")) from None
    if algorithm != "RS256":
        raise Forbidden(Message.of("lti-wrong-algorithm", algorithm=one_line(str(algorithm))))
    return None if kid is None else str(kid)


def read(token: str, keys: Sequence[RSAKey], of: Registration, tool: Tool, nonce: str, at: datetime) -> Launch:
    """Verifies a token and returns its launch. `at` is when the request came, since Moodle's tokens last a minute."""
    claims = _signed_claims(token, keys)
    try:
        _check_envelope(Envelope.model_validate(claims), of, nonce, at.timestamp())
        launch = Launch.model_validate(claims)
    except ValidationError as error:
        raise Forbidden(_bad_claim(error)) from None
    if launch.deployment not in of.deployments and not of.any_deployment:
        raise Forbidden(Message.of("lti-wrong-deployment", deployment=launch.deployment, name=of.platform.name))
    if origin_of(launch.target_link_uri) != origin_of(tool.origin):
        raise Forbidden(Message.of("lti-wrong-target", target=launch.target_link_uri, origin=tool.origin))
    if not launch.is_linking and launch.link is None:
        raise Forbidden(Message.of("lti-bad-claim", claim="resource_link"))
    if launch.is_linking and not (launch.linking and origin_of(launch.linking.deep_link_return_url)):
        raise Forbidden(Message.of("lti-bad-claim", claim="deep_linking_settings"))
    return launch


def _signed_claims(token: str, keys: Sequence[RSAKey]) -> Mapping[str, Any]:
    for key in keys:
        try:
            claims = json.loads(jws.deserialize_compact(token, key, registry=_ONLY_RS256).payload)
        except (JoseError, ValueError, TypeError, RecursionError):
            continue
        if isinstance(claims, dict):
            return claims
    raise Forbidden(Message.of("lti-wrong-key"))


def _check_envelope(said: Envelope, of: Registration, nonce: str, at: float) -> None:
    audiences = {said.aud} if isinstance(said.aud, str) else set(said.aud)
    if said.iss != of.issuer:
        raise Forbidden(Message.of("lti-wrong-issuer", issuer=said.iss, expected=of.issuer))
    if audiences != {of.client_id} or said.azp not in (None, of.client_id):
        raise Forbidden(Message.of("lti-wrong-audience", client_id=of.client_id))
    if said.exp < at - _LEEWAY_SECONDS or said.iat < at - _OLDEST_SECONDS:
        raise Forbidden(Message.of("lti-expired.token"))
    if max(said.iat, said.nbf) > at + _LEEWAY_SECONDS:
        raise Forbidden(Message.of("lti-not-yet-valid"))
    if not compare_digest(said.nonce.encode(errors="replace"), nonce.encode()):
        raise Forbidden(Message.of("lti-wrong-nonce"))


def _bad_claim(error: ValidationError) -> Message:
    fault = error.errors()[0]
    claim = str(fault["loc"][0]).rpartition("/")[2] if fault["loc"] else "id_token"
    if fault["type"] == "missing" and claim in ("sub", "context"):
        return Message.of("lti-anonymous") if claim == "sub" else Message.of("lti-no-course")
    return Message.of("lti-bad-claim", claim=claim)
