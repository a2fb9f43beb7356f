"""Dynamic Registration: an LMS's administrator opens our invitation, and the two sides exchange their addresses."""

from dataclasses import asdict, dataclass

import httpx
from pydantic import Field
from sqlalchemy import delete, select
from sqlalchemy.orm import Session

from grader.accounts.tables import User
from grader.grading.errors import Cause
from grader.lms.lti import constants, gradebooks, keys, platforms, tickets
from grader.lms.lti.addresses import Tool, is_safe, origin_of
from grader.lms.lti.calls import CALL_SECONDS, LmsError, fetch
from grader.lms.lti.claims import Claims, Id, Software
from grader.lms.lti.platforms import Client
from grader.lms.lti.tables import Platform, Product, Registration, Ticket
from grader.messages import Message
from grader.service import outbound
from grader.service.errors import Forbidden, Invalid
from grader.service.settings import Settings

_SCOPES = (constants.SCORE_SCOPE, constants.LINE_ITEM_SCOPE, constants.READ_LINE_ITEM_SCOPE, constants.ROSTER_SCOPE)


@dataclass(frozen=True)
class Invitation:
    name: str
    teaching_accounts: bool
    lms_origin: str | None
    """If it is set, the only origin whose LMS may take up the invitation, or hosted Canvas on its behalf."""


@dataclass(frozen=True)
class Agreement:
    issuer: str
    product: Product
    frame_origins: list[str]
    client: Client


class _Software(Software):
    school_host: str = Field(default="", validation_alias="https://canvas.instructure.com/lti/account_domain")


class _Configuration(Claims):
    issuer: Id
    authorization_endpoint: str
    token_endpoint: str
    jwks_uri: str
    registration_endpoint: str
    software: _Software = Field(_Software(), validation_alias=constants.PLATFORM_CONFIGURATION)


class _Deployed(Claims):
    deployment_id: Id | None = None


class _Registered(_Deployed):
    client_id: Id
    tool: _Deployed = Field(_Deployed(), validation_alias=constants.TOOL_CONFIGURATION)


def invite(db: Session, admin: User, invitation: Invitation) -> str:
    keys.ensure(db)
    return tickets.issue(db, "invitation", admin, **asdict(invitation))


def withdraw_invitations(db: Session) -> None:
    db.execute(delete(Ticket).filter_by(purpose="invitation"))


def invitation(db: Session, settings: Settings, secret: str, configuration_url: str) -> Invitation:
    """The invitation, if it holds for this LMS. It is void once whoever made it is no admin."""
    ticket = tickets.find(db, "invitation", secret)
    if not ticket.user.is_admin:
        raise tickets.expired_error("invitation")
    found = Invitation(**ticket.details)
    if not configuration_url:
        raise Invalid(Message.of("lti-open-from-lms"))
    if not is_safe(configuration_url, settings):
        raise Invalid.field("openid_configuration", Message.of("bad-value.lti-address"))
    origin = origin_of(configuration_url) or ""
    # Hosted Canvas serves every school's configuration from its issuer's host.
    if found.lms_origin not in (None, origin) and origin not in platforms.CANVAS_ISSUERS:
        raise Forbidden(Message.of("lti-other-lms", expected=found.lms_origin or "", got=origin))
    return found


def negotiate(settings: Settings, tool: Tool, invited: Invitation, configuration_url: str, token: str) -> Agreement:
    """Reads the LMS's configuration and registers with it. Canvas wants the token on both calls."""
    headers = {"Accept": "application/json", **({"Authorization": f"Bearer {token}"} if token else {})}
    try:
        with outbound.client(settings, seconds=CALL_SECONDS) as http:
            lms = fetch(http, "GET", configuration_url, _Configuration, headers=headers)
            _check(settings, lms, invited, configuration_url)
            is_canvas = lms.issuer in platforms.CANVAS_ISSUERS
            product = "canvas" if is_canvas else platforms.product_of(lms.software.product_family_code)
            body = _description(tool, product)
            made = fetch(http, "POST", lms.registration_endpoint, _Registered, headers=headers, json=body)
    except LmsError as error:
        raise Invalid(Message.of("lti-not-registered"), [Cause("", error.message)]) from None
    deployments = [each for each in [made.tool.deployment_id or made.deployment_id] if each]
    client = Client(made.client_id, lms.authorization_endpoint, lms.token_endpoint, lms.jwks_uri, None, deployments)
    framing = invited.lms_origin, origin_of(f"https://{lms.software.school_host}"), origin_of(configuration_url)
    return Agreement(lms.issuer, product, list(dict.fromkeys(filter(None, framing))), client)


def conclude(db: Session, settings: Settings, secret: str, agreed: Agreement) -> Platform:
    """The new platform, or the one that this very registration already belongs to, as after Moodle's *Update*.

    That one is left as it is. Its addresses must be the same: an invitation gives no right to replace its keys.
    """
    invited = Invitation(**tickets.spend(db, "invitation", secret).details)
    same = {name: getattr(agreed.client, name) for name in ("client_id", "authorization_url", "token_url", "jwks_url")}
    if known := db.scalar(select(Registration).filter_by(issuer=agreed.issuer, **same)):
        return known.platform
    platform = Platform(name=invited.name, issuer=agreed.issuer, product=agreed.product)
    platform.teaching_accounts, platform.frame_origins = invited.teaching_accounts, agreed.frame_origins
    platforms.register(db, settings, platform, agreed.client)
    return platform


def _check(settings: Settings, lms: _Configuration, invited: Invitation, configuration_url: str) -> None:
    """Refuses an LMS that speaks for another host. A Canvas that states Instructure's issuer must have been named."""
    host = httpx.URL(configuration_url).host
    is_own = origin_of(lms.issuer) is not None and httpx.URL(lms.issuer).host == host
    is_canvas = lms.issuer in platforms.CANVAS_ISSUERS and (
        host.endswith(".instructure.com") or invited.lms_origin is not None
    )
    if not (is_own or is_canvas):
        raise Forbidden(Message.of("lti-foreign-issuer", host=host, issuer=lms.issuer))
    for name in ("authorization_endpoint", "token_endpoint", "jwks_uri", "registration_endpoint"):
        if not is_safe(getattr(lms, name), settings):
            raise Invalid.field(name, Message.of("bad-value.lti-address"))


def _description(tool: Tool, product: Product) -> dict[str, object]:
    linking: dict[str, object] = {
        "type": "LtiDeepLinkingRequest",
        "target_link_uri": tool.launch_url,
        "label": constants.TOOL,
    }
    if product == "canvas":
        linking["placements"] = ["assignment_selection", "link_selection"]
    return {
        "application_type": "web",
        "response_types": ["id_token"],
        "grant_types": ["implicit", "client_credentials"],
        "token_endpoint_auth_method": "private_key_jwt",
        "initiate_login_uri": tool.login_url,
        "redirect_uris": [tool.launch_url],
        "jwks_uri": tool.jwks_url,
        "client_name": constants.TOOL,
        "scope": " ".join((*_SCOPES, constants.RESULT_SCOPE) if gradebooks.may_keep_edits(product) else _SCOPES),
        constants.TOOL_CONFIGURATION: {
            "domain": tool.origin.partition("://")[2],
            "target_link_uri": tool.launch_url,
            "claims": ["iss", "sub", "name", "given_name", "family_name"],
            "messages": [linking],
            **({"https://canvas.instructure.com/lti/privacy_level": "name_only"} if product == "canvas" else {}),
        },
    }
