"""The language in which a request is answered."""

from contextlib import suppress
from typing import Annotated

from fastapi import Depends, Query, Request

from grader.messages import LANGUAGES, language_of
from grader.service.http import cookies


def language(request: Request) -> str:
    """The request's language: that of `?lang=`, else of the cookie, else the best in Accept-Language, else English."""
    if asked := request.query_params.get("lang") or cookies.read(request, "language"):
        return language_of(asked)
    weights: dict[str, float] = {}
    for entry in request.headers.get("accept-language", "").lower().split(","):
        tag, _, weight = entry.replace(" ", "").partition(";q=")
        if (spoken := tag.partition("-")[0]) in LANGUAGES:
            with suppress(ValueError):
                weights[spoken] = max(weights.get(spoken, 0), float(weight or 1))
    return max((spoken for spoken in weights if weights[spoken] > 0), key=weights.__getitem__, default="en")


async def _language(
    request: Request, lang: Annotated[str | None, Query(description="`en` or `es`; overrides Accept-Language.")] = None
) -> str:
    return language(request)


Lang = Annotated[str, Depends(_language)]
