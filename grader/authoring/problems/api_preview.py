"""Previews of a problem that is not saved. Its mistakes are what a preview is for, so they come with a 200."""

from typing import Any

from fastapi import APIRouter
from fastapi.concurrency import run_in_threadpool
from pydantic import BaseModel, Field

from grader.authoring.problems import previewing
from grader.authoring.problems.comments import rewritten
from grader.authoring.problems.toml_writing import is_plain
from grader.bank.variant_views import VariantNumber
from grader.courses.guards import Staff
from grader.courses.membership import Membership
from grader.grading.errors import Cause, ProblemError
from grader.grading.loading import parse_fields, parse_problem
from grader.grading.preview import Method
from grader.messages import LANGUAGES, Message
from grader.notation.limits import MAX_ANSWER_BYTES
from grader.service.http.body_limits import PROBLEM, takes
from grader.service.http.language import Lang
from grader.service.http.schemas import In, Line
from grader.service.http.transaction import Transaction, Tx
from grader.service.jobs import Payload, require_room
from grader.service.pages import markdown

router = APIRouter(prefix="/courses/{course}/previews", tags=["Previews"])

_MAX_WAITING = 4

Causes = list[dict[str, Any]]


class PreviewIn(In):
    problem: dict[str, Any] | str = Field(description="Its fields, or its TOML.")
    variant: VariantNumber = Field(1, description="If it has variants, the first fit one from this number on is used.")


class SourceIn(PreviewIn):
    toml: str | None = Field(None, description="An earlier text of the problem, whose comments and layout are kept.")


class TrialIn(PreviewIn):
    answer: str = Field(max_length=MAX_ANSWER_BYTES)
    model: Line | None = None


class SourceOut(BaseModel):
    causes: Causes = Field(description="What is wrong with its shape.")
    problem: dict[str, Any] | None = Field(
        default=None, description="All its fields, known or not. Null if it is not TOML."
    )
    toml: str | None = None
    statement_html: dict[str, str] = Field(default={}, description="By language, sanitised.")


class SampleOut(BaseModel):
    number: int
    values: dict[str, Any]
    statement_html: dict[str, str]


class ReferenceOut(BaseModel):
    causes: Causes = Field(description="What is wrong with all but its solutions.")
    notes: Causes = []
    model: str | None = None
    understood: str | None = Field(None, description="The reference, or the solution computed for an exercise.")
    methods: dict[str, Method] = Field({}, description="How an answer in each model is compared.")
    members: list[str] = Field([], description="Words of the language, or inputs of the function.")
    outputs: list[str] = Field([], description="For a function, one for each input.")
    others: list[str] = Field([], description="Words outside the language.")
    variant: SampleOut | None = Field(None, description="The variant that all this is about, if it has variants.")


class TrialOut(BaseModel):
    causes: Causes = []
    result: dict[str, Any] | None = None


@router.post("/source")
@takes(PROBLEM)
async def preview_source(membership: Staff, sent: SourceIn, lang: Lang, tx: Tx) -> SourceOut:
    """A problem both as fields and as TOML, with its statement rendered. For staff."""
    dialect = membership.course.dialect
    async with tx.paused():
        return await run_in_threadpool(_source, sent.problem, sent.toml, dialect, lang)


@router.post("/reference")
@takes(PROBLEM)
async def preview_reference(membership: Staff, sent: PreviewIn, lang: Lang, tx: Tx) -> ReferenceOut:
    """The reference as understood, sample words, how answers will be checked, and the examples checked. For staff."""
    found = await _ask(tx, membership, sent, lang)
    if variant := found.get("variant"):
        html = await run_in_threadpool(_rendered, variant["statement"])
        found = found | {"variant": variant | {"statement_html": html}}
    return ReferenceOut(**found)


@router.post("/answer")
@takes(PROBLEM)
async def preview_answer(membership: Staff, sent: TrialIn, lang: Lang, tx: Tx) -> TrialOut:
    """Grade a trial answer, or one of the solutions. For staff."""
    return TrialOut(**await _ask(tx, membership, sent, lang, answer=sent.answer, model=sent.model))


async def _ask(tx: Transaction, membership: Membership, sent: PreviewIn, lang: str, **more: Any) -> Payload:
    dialect, owner = membership.course.dialect, membership.user.id
    try:
        async with tx.paused():
            problem = await run_in_threadpool(parse_problem, sent.problem, dialect=dialect)
    except ProblemError as error:
        return {"causes": [cause.to_dict(lang) for cause in error.causes]}
    await tx.run(require_room, previewing.PREVIEW, owner, _MAX_WAITING, Message.of("previews-busy"))
    asked = {"problem": problem.to_mapping(), "lang": lang, "variant": sent.variant, **more}
    lane = previewing.lane_for(problem)
    return await tx.ask(previewing.PREVIEW, asked, owner=owner, lane=lane, effort=problem.effort)


def _source(sent: dict[str, Any] | str, earlier: str | None, dialect: str | None, lang: str) -> SourceOut:
    fields: dict[str, Any] | None = None
    causes: tuple[Cause, ...] = ()
    try:
        fields = parse_fields(sent, "toml") if isinstance(sent, str) else sent
        fields = parse_problem(fields, dialect=dialect).source_mapping()
    except ProblemError as error:
        causes = error.causes
    told = [cause.to_dict(lang) for cause in causes]
    if fields is None or not is_plain(fields):
        return SourceOut(causes=told)
    toml = rewritten(earlier, fields)
    return SourceOut(causes=told, problem=fields, toml=toml, statement_html=_rendered(fields.get("statement")))


def _rendered(written: object) -> dict[str, str]:
    texts = {name: written.get(name) for name in LANGUAGES} if isinstance(written, dict) else {"en": written}
    return {name: str(markdown(text)) for name, text in texts.items() if isinstance(text, str)}
