from datetime import datetime
from typing import Annotated, Self

from fastapi import APIRouter
from pydantic import AfterValidator, Field, StringConstraints
from sqlalchemy import select
from sqlalchemy.orm import Session

from grader.accounts.guards import Admin
from grader.lms.lti import keys, people, platforms, registration, tickets
from grader.lms.lti.addresses import Tool, origin_of
from grader.lms.lti.frames import ThisTool
from grader.lms.lti.tables import Platform, Product
from grader.messages import Message
from grader.service.columns import now
from grader.service.http.editing import Editing
from grader.service.http.runtime import CurrentRuntime
from grader.service.http.schemas import ONE_LINE, In, Line, Listing, Out, Paging, listing, rejected
from grader.service.http.transaction import Db
from grader.service.paging import page
from grader.service.views import view_of

router = APIRouter(prefix="/lti", tags=["LTI administration"])


def _origin(url: str) -> str:
    if (origin := origin_of(url)) is None:
        raise rejected(Message.of("bad-value.lti-address"))
    return origin


Id = Annotated[str, StringConstraints(strip_whitespace=True, min_length=1, max_length=255, pattern=ONE_LINE)]
Address = Annotated[str, StringConstraints(strip_whitespace=True, min_length=1, max_length=2000, pattern=ONE_LINE)]
Origin = Annotated[Address, AfterValidator(_origin)]
Origins = Annotated[list[Origin], Field(max_length=20, description="Other sites of the LMS that frame its links.")]


class RegistrationIn(In):
    client_id: Id
    authorization_url: Address
    token_url: Address
    jwks_url: Address
    token_audience: Address | None = Field(None, description="The `aud` of token requests, if not `token_url`.")
    deployments: list[Id] = Field([], max_length=1000)
    any_deployment: bool = Field(False, description="Take every deployment that the platform signs for.")

    def client(self) -> platforms.Client:
        return platforms.Client(**self.model_dump(include=set(RegistrationIn.model_fields)))


class PlatformIn(RegistrationIn):
    name: Line
    issuer: Id
    product: Product = "other"
    teaching_accounts: bool = Field(False, description="Its instructors may make courses and read the bundled bank.")
    frame_origins: Origins = Field([])


class PlatformChange(In):
    name: Line | None = None
    product: Product | None = None
    active: bool | None = None
    teaching_accounts: bool | None = None
    frame_origins: Origins | None = None


class RegistrationOut(Out):
    id: str
    client_id: str
    authorization_url: str
    token_url: str
    jwks_url: str
    token_audience: str | None
    deployments: list[str]
    any_deployment: bool


class PlatformOut(Out):
    id: str
    name: str
    issuer: str
    product: Product
    active: bool
    teaching_accounts: bool
    frame_origins: list[str]
    registrations: list[RegistrationOut]


class KeyOut(Out):
    id: str
    signs_from: datetime
    retires_at: datetime | None


class ToolOut(Out):
    login_url: str
    launch_url: str
    jwks_url: str
    keys: list[KeyOut]

    @classmethod
    def of(cls, db: Session, tool: Tool) -> Self:
        return view_of(cls, tool, keys=keys.published(db))


class Rotation(In):
    at_once: bool = Field(False, description="For a key that has leaked: withdraw the others now.")


class InvitationIn(In):
    name: Line
    teaching_accounts: bool = False
    lms_url: Origin | None = Field(None, description="Only the LMS at this address may take it up.")


class InvitationOut(Out):
    url: str = Field(description="Shown only this once. It works once.")
    expires_at: datetime


@router.get("/tool")
def read_lti_tool(_: Admin, tool: ThisTool, db: Db) -> ToolOut:
    """The addresses to give an LMS, and the published keys."""
    return ToolOut.of(db, tool)


@router.post("/keys", status_code=201)
def rotate_lti_key(_: Admin, rotation: Rotation, tool: ThisTool, db: Db) -> ToolOut:
    """Publish a new key, which signs from a day later."""
    keys.rotate(db, at_once=rotation.at_once)
    return ToolOut.of(db, tool)


@router.post("/invitations", status_code=201)
def invite_lms(admin: Admin, wanted: InvitationIn, tool: ThisTool, db: Db) -> InvitationOut:
    """An address for Dynamic Registration."""
    secret = registration.invite(
        db, admin, registration.Invitation(wanted.name, wanted.teaching_accounts, wanted.lms_url)
    )
    until = now() + tickets.LIFETIMES["invitation"]
    return InvitationOut(url=f"{tool.origin}/lti/register?invitation={secret}", expires_at=until)


@router.delete("/invitations", status_code=204)
def withdraw_lms_invitations(_: Admin, db: Db) -> None:
    """Withdraw all that are unused."""
    registration.withdraw_invitations(db)


@router.get("/platforms")
def list_platforms(_: Admin, window: Paging, db: Db) -> Listing[PlatformOut]:
    return listing(page(db, select(Platform), window), PlatformOut.model_validate)


@router.post("/platforms", status_code=201)
def create_platform(_: Admin, wanted: PlatformIn, runtime: CurrentRuntime, db: Db) -> PlatformOut:
    """Register an LMS by hand, with its first client id."""
    platform = Platform(**wanted.model_dump(exclude=set(RegistrationIn.model_fields)))
    platforms.register(db, runtime.settings, platform, wanted.client())
    return PlatformOut.model_validate(platform)


@router.patch("/platforms/{platform_id}")
def change_platform(platform_id: str, _: Admin, change: PlatformChange, edit: Editing, db: Db) -> PlatformOut:
    platform = platforms.platform(db, platform_id)
    edit.check_columns(db, platform, "name", "product", "frame_origins", "teaching_accounts", "active")
    for name, value in change.model_dump(include={"name", "product", "frame_origins"}, exclude_none=True).items():
        setattr(platform, name, value)
    if change.active is not None:
        platforms.set_active(db, platform, change.active)
    if change.teaching_accounts is not None:
        platforms.set_teaching_accounts(db, platform, change.teaching_accounts)
    return PlatformOut.model_validate(platform)


@router.delete("/platforms/{platform_id}", status_code=204)
def delete_platform(platform_id: str, _: Admin, db: Db) -> None:
    """Accounts, courses and work stay, but its people can no longer reach them."""
    people.lock(db, platform_id)
    platforms.remove(db, platforms.platform(db, platform_id))


@router.post("/platforms/{platform_id}/registrations", status_code=201)
def add_registration(
    platform_id: str, _: Admin, wanted: RegistrationIn, runtime: CurrentRuntime, db: Db
) -> RegistrationOut:
    """Another client id of the same LMS, with the same users and courses."""
    platform = platforms.platform(db, platform_id)
    return RegistrationOut.model_validate(platforms.register(db, runtime.settings, platform, wanted.client()))


@router.put("/platforms/{platform_id}/registrations/{registration_id}")
def change_registration(
    platform_id: str,
    registration_id: str,
    _: Admin,
    wanted: RegistrationIn,
    edit: Editing,
    runtime: CurrentRuntime,
    db: Db,
) -> RegistrationOut:
    platform = platforms.platform(db, platform_id)
    former = platforms.registration(platform, registration_id)
    edit.check_columns(db, former, *RegistrationIn.model_fields)
    return RegistrationOut.model_validate(platforms.register(db, runtime.settings, platform, wanted.client(), former))


@router.delete("/platforms/{platform_id}/registrations/{registration_id}", status_code=204)
def delete_registration(platform_id: str, registration_id: str, _: Admin, db: Db) -> None:
    """Its launches are refused from now on, and its columns get no more grades."""
    db.delete(platforms.registration(platforms.platform(db, platform_id), registration_id))
