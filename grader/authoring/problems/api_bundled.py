from typing import Annotated, Any, Self

from fastapi import APIRouter, Query
from pydantic import Field

from grader.accounts.guards import TeachingAccount
from grader.authoring.problems.api import Searching
from grader.bank import bundled
from grader.messages import Message
from grader.service.errors import Invalid
from grader.service.http.language import Lang
from grader.service.http.schemas import Limit, Listing, Out
from grader.service.paging import Window
from grader.service.views import view_of

router = APIRouter(prefix="/bank", tags=["Bundled bank"])


class BankEntryOut(Out):
    slug: str
    title: str
    topic: str
    tags: list[str]
    difficulty: int | None
    answer: list[str]

    @classmethod
    def of(cls, slug: str, lang: str, **more: Any) -> Self:
        problem = bundled.problem(slug)
        return view_of(cls, problem, slug=slug, title=problem.title_in(lang), **more)


class BankProblemOut(BankEntryOut):
    source: dict[str, Any] = Field(description="The whole problem. Publish it in a course as it is.")


@router.get("")
def list_bank(
    _: TeachingAccount,
    search: Searching,
    lang: Lang,
    cursor: Annotated[str | None, Query(description="A page's `next_cursor`.")] = None,
    limit: Limit = Window.limit,
) -> Listing[BankEntryOut]:
    """The problems that ship with the grader. For accounts that an operator made teachers or admins."""
    slugs = list(bundled.files())
    if cursor is not None and cursor not in slugs:
        raise Invalid.field("cursor", Message.of("bad-value.cursor"))
    rest = slugs if cursor is None else slugs[slugs.index(cursor) + 1 :]
    rest = [slug for slug in rest if search.finds(slug, bundled.problem(slug))]
    items = [BankEntryOut.of(slug, lang) for slug in rest[:limit]]
    return Listing(items=items, next_cursor=items[-1].slug if len(rest) > limit else None)


@router.get("/{slug}")
def read_bank_problem(slug: str, _: TeachingAccount, lang: Lang) -> BankProblemOut:
    """One of them, with its reference and solutions."""
    return BankProblemOut.of(slug, lang, source=bundled.problem(slug).source_mapping())
