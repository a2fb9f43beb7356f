from base64 import b64encode
from collections.abc import Callable
from functools import partial
from typing import Annotated, Any, Self

from fastapi import APIRouter
from pydantic import Base64Bytes, BaseModel, Field, model_validator
from sqlalchemy.orm import Session

from grader.courses.guards import AnyMember
from grader.courses.membership import Membership
from grader.grading.result import Got
from grader.messages import Message
from grader.models.export import Format
from grader.notation.conventions import resolve
from grader.notation.errors import NotationError
from grader.notation.limits import MAX_ANSWER_BYTES
from grader.notation.parsed import MODELS, ModelName
from grader.service.errors import Invalid, Refusal, TooLarge
from grader.service.http.body_limits import ANSWER, takes
from grader.service.http.language import Lang
from grader.service.http.schemas import In, Line, Slug, rejected
from grader.service.http.transaction import Transaction, Tx
from grader.service.jobs import Payload, require_room
from grader.workbench.jobs import WORKBENCH
from grader.workbench.shown_problems import Which, shown_problem

router = APIRouter(prefix="/courses/{course}/workbench", tags=["Workbench"])

LONGEST_WORD = 1000
_MAX_WAITING = 6

_EXTENSIONS: dict[Format, str] = {"jff": "jff", "dot": "dot", "tikz": "tex", "text": "txt"}

Symbol = Annotated[str, Field(min_length=1, max_length=100, pattern=r"^\S+$")]
Coordinate = Annotated[float, Field(ge=-1e6, le=1e6)]


class SettingIn(In):
    alphabet: list[Symbol] = Field(min_length=1, max_length=128)
    models: list[ModelName] = Field(list(MODELS), min_length=1, max_length=len(MODELS))
    dialect: Line | None = Field(None, description="The course's if it is left out.")
    conventions: dict[Line, Annotated[str, Field(max_length=100)] | None] = Field({}, max_length=50)


class WorkIn(In, Which):
    problem: Slug | None = Field(None, description="The problem that the answer is for.")
    setting: SettingIn | None = Field(None, description="In place of a problem. For staff.")
    answer: str | None = None
    file: Base64Bytes | None = Field(None, description="In place of `answer`: a JFLAP or text file, in base64.")
    model: ModelName | None = Field(None, description="Told from the answer if it is left out.")

    @model_validator(mode="after")
    def _one_of_each(self) -> Self:
        for first, second in (("problem", "setting"), ("answer", "file")):
            if (getattr(self, first) is None) == (getattr(self, second) is None):
                raise rejected(Message.of("one-of-two", first=first, second=second))
        return self


class RunIn(WorkIn):
    word: str = Field(max_length=LONGEST_WORD)


class ExportIn(WorkIn):
    format: Format
    positions: dict[str, tuple[Coordinate, Coordinate]] = Field(
        {}, max_length=1000, description="The centre of each state, in pixels from the top left."
    )


class ReadingOut(BaseModel):
    model: ModelName | None
    understood: str | None = Field(description="The canonical text. Null if nothing could be read.")
    notes: list[dict[str, Any]]
    error: dict[str, Any] | None = Field(description="Why the answer would be `invalid`, with line and column.")
    reads_as: ModelName | None = Field(
        description="Another allowed model, if the answer is that and not the one named."
    )
    drawing: dict[str, Any] | None = Field(description="States with positions, and edges. Null if there is none.")
    conventions: dict[str, str]


class RunOut(BaseModel):
    error: dict[str, Any] | None = Field(None, description="Why the answer or the word cannot be read.")
    symbols: list[str] = []
    outcome: Got | None = None
    output: str | None = None
    outputs: list[str] = Field([], description="Two of them, where a transducer or a grammar gives several.")
    steps: int = 0
    trace: dict[str, Any] | None = None


class ExportOut(BaseModel):
    filename: str
    content: str


@router.post("/read")
@takes(ANSWER)
async def read_answer(membership: AnyMember, work: WorkIn, lang: Lang, tx: Tx) -> ReadingOut:
    """How an answer is understood, or why it is not. Nothing is graded or stored."""
    return ReadingOut(**await _ask(tx, membership, work, task="read", lang=lang))


@router.post("/run")
@takes(ANSWER)
async def run_word(membership: AnyMember, work: RunIn, lang: Lang, tx: Tx) -> RunOut:
    """What an answer does on a word, step by step. It does not say whether that is right."""
    return RunOut(**await _ask(tx, membership, work, task="run", word=work.word, lang=lang))


@router.post("/export")
@takes(ANSWER)
async def export_answer(membership: AnyMember, work: ExportIn, lang: Lang, tx: Tx) -> ExportOut:
    """An answer as a JFLAP file, DOT, TikZ or canonical text."""
    done = await _ask(tx, membership, work, task="export", format=work.format, positions=work.positions, lang=lang)
    name = (work.problem or "answer") + (f"-variant-{work.variant}" if work.variant else "")
    return ExportOut(filename=f"{name}.{_EXTENSIONS[work.format]}", content=done["content"])


async def _ask(tx: Transaction, membership: Membership, work: WorkIn, **task: Any) -> Payload:
    content = (work.answer or "").encode(errors="surrogatepass") if work.file is None else work.file
    if len(content) > MAX_ANSWER_BYTES:
        raise TooLarge(Message.of("request-too-large.answer", most=MAX_ANSWER_BYTES))
    answer = {"content": b64encode(content).decode(), "is_file": work.file is not None, "model": work.model}
    owner, setting = membership.user.id, await tx.run(_setting, membership, work)
    asked = {"setting": setting, **answer, **task}
    return await ask_workbench(tx, asked, owner, partial(Invalid.field, "answer"))


def _setting(db: Session, membership: Membership, work: WorkIn) -> Payload:
    if (given := work.setting) is None:
        return shown_problem(db, membership, work.problem or "", work).setting
    membership.require_staff()
    try:
        conventions = resolve(given.dialect or membership.course.dialect, given.conventions).to_mapping()
    except NotationError as error:
        raise Invalid.field("setting", error.message) from None
    return {"alphabet": list(dict.fromkeys(given.alphabet)), "models": given.models, "conventions": conventions}


async def ask_workbench(tx: Transaction, asked: Payload, owner: str, refusal: Callable[[Message], Refusal]) -> Payload:
    """Has a worker do a task, and returns its output. If the worker refuses, it raises `refusal` with the reason."""
    await tx.run(require_room, WORKBENCH, owner, _MAX_WAITING, Message.of("workbench-busy"))
    done = await tx.ask(WORKBENCH, asked, owner=owner)
    if refused := done.get("refused"):
        await tx.commit()  # or the rollback would bring the collected job back
        raise refusal(Message.from_record(refused))
    return done
