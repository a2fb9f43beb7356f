"""Registering platforms, and finding the registration that a login names."""

from dataclasses import asdict, dataclass, field

from sqlalchemy import ColumnElement, delete, select, update
from sqlalchemy.orm import Session

from grader.accounts.tables import ApiToken, BrowserSession, User
from grader.lms.lti import keys
from grader.lms.lti.addresses import is_safe, origin_of
from grader.lms.lti.tables import Identity, Platform, Product, Registration, Ticket
from grader.messages import Message
from grader.service.database import advisory_lock
from grader.service.errors import Conflict, Forbidden, Invalid, or_not_found
from grader.service.settings import Settings

CANVAS_ISSUERS = {f"https://canvas{stage}.instructure.com" for stage in ("", ".beta", ".test")}
"""The issuers of hosted Canvas, which all its schools share."""

_PRODUCTS: dict[str, Product] = {"moodle": "moodle", "canvas": "canvas", "openedx": "openedx"}
_OPEN_EDX_PATH = "/lti_consumer/v1/token/"
"""The part of a token URL by which Open edX is known, since its launches do not say what it is."""


@dataclass(frozen=True)
class Client:
    """What a platform tells us on registering."""

    client_id: str
    authorization_url: str
    token_url: str
    jwks_url: str
    token_audience: str | None = None
    deployments: list[str] = field(default_factory=list)
    any_deployment: bool = False


def product_of(family_code: str | None) -> Product:
    return _PRODUCTS.get((family_code or "").lower(), "other")


def platform(db: Session, platform_id: str) -> Platform:
    return or_not_found(db.get(Platform, platform_id), Message.of("not-found.lti-platform"))


def registration(of: Platform, registration_id: str) -> Registration:
    found = next((each for each in of.registrations if each.id == registration_id), None)
    return or_not_found(found, Message.of("not-found.lti-platform"))


def register(
    db: Session, settings: Settings, of: Platform, client: Client, replacing: Registration | None = None
) -> Registration:
    """Add a client id to a platform, which may be new, or change one."""
    for name in ("authorization_url", "token_url", "jwks_url"):
        if not is_safe(getattr(client, name), settings):
            raise Invalid.field(name, Message.of("bad-value.lti-address"))
    advisory_lock(db, "LTI registrations")
    same = select(Registration).where(Registration.issuer == of.issuer, Registration.client_id == client.client_id)
    if (taken := db.scalar(same)) not in (None, replacing):
        assert taken is not None
        raise Conflict(Message.of("lti-registered", name=taken.platform.name, client_id=client.client_id))
    keys.ensure(db)
    if of.product == "other" and _OPEN_EDX_PATH in client.token_url:
        of.product = "openedx"
    row = replacing or Registration(issuer=of.issuer, platform=of)
    for name, value in asdict(client).items():
        setattr(row, name, value)
    db.add(row)
    db.flush()
    return row


def set_active(db: Session, of: Platform, active: bool) -> None:
    """Switches a platform on or off. Switching it off also signs its people out, and revokes their API tokens."""
    of.active = active
    if not active:
        people = select(Identity.user_id).where(Identity.platform_id == of.id)
        db.execute(delete(BrowserSession).where(BrowserSession.user_id.in_(people)))
        db.execute(delete(ApiToken).where(ApiToken.user_id.in_(people)))
        db.execute(delete(Ticket).where(Ticket.user_id.in_(people), Ticket.purpose != "nonce"))


def set_teaching_accounts(db: Session, of: Platform, allowed: bool) -> None:
    """Sets whether instructors get teaching accounts at their next launch. Turning it off takes them back at once."""
    of.teaching_accounts = allowed
    if not allowed:
        withdraw_teaching_accounts(db, Identity.platform_id == of.id)


def withdraw_teaching_accounts(db: Session, identities: ColumnElement[bool]) -> None:
    """Takes back the teaching accounts that a platform's setting gave. One that an admin gave stays."""
    given = identities & Identity.made_teacher
    db.execute(update(User).where(User.id.in_(select(Identity.user_id).where(given))).values(is_teacher=False))
    db.execute(update(Identity).where(given).values(made_teacher=False))


def remove(db: Session, of: Platform) -> None:
    """Deletes a platform. Accounts, courses and work stay, but nothing leads to those accounts any more."""
    set_active(db, of, False)
    set_teaching_accounts(db, of, False)
    db.delete(of)


def for_login(db: Session, issuer: str, client_id: str | None, deployment: str | None) -> Registration:
    """The registration that a login means.

    It need not name its client id if the issuer or deployment leaves only one.
    """
    query = select(Registration).where(Registration.issuer == issuer)
    found = db.scalars(query.where(Registration.client_id == client_id) if client_id else query).all()
    if not found:
        raise Forbidden(Message.of("lti-unregistered", issuer=issuer, client_id=client_id or "—"))
    if len(found) > 1:
        found = [each for each in found if deployment in each.deployments]
    if len(found) != 1:
        raise Forbidden(Message.of("lti-which-client", issuer=issuer))
    return found[0]


def require_active(of: Platform) -> None:
    if not of.active:
        raise Forbidden(Message.of("lti-switched-off", name=of.name))


def lacks_school_address(of: Platform) -> bool:
    """Whether it is a hosted Canvas of which only the shared address is known, so that its frames are blocked."""
    return of.issuer in CANVAS_ISSUERS and set(of.frame_origins) <= CANVAS_ISSUERS


def frame_ancestors(of: Registration) -> str:
    """The origins that may show our pages in a frame after a launch through this registration."""
    named = map(origin_of, (of.issuer, of.authorization_url, *of.platform.frame_origins))
    return " ".join(dict.fromkeys(filter(None, named)))
