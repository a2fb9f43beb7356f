"""Finding problems, in a course or in the bundled bank. Both are small enough to be read whole."""

from collections.abc import Iterable
from dataclasses import dataclass

from grader.grading.spec import ProblemSpec
from grader.messages import LANGUAGES, catalogue
from grader.service.folding import folded


@dataclass(frozen=True)
class Search:
    q: str | None = None
    """Words, each of which must occur, whatever its case, accents or language."""
    topic: str | None = None
    tag: str | None = None
    difficulty: int | None = None
    model: str | None = None

    def finds(self, slug: str, problem: ProblemSpec) -> bool:
        return (
            self.topic in (None, problem.topic)
            and self.tag in (None, *problem.tags)
            and self.difficulty in (None, problem.difficulty)
            and self.model in (None, *problem.answer)
            and (not self.q or all(map(_text_of(slug, problem).__contains__, folded(self.q).split())))
        )


@dataclass(frozen=True)
class Facets:
    """The values by which some problems can be told apart."""

    topics: list[str]
    tags: list[str]
    difficulties: list[int]
    models: list[str]


def facets(problems: Iterable[ProblemSpec]) -> Facets:
    found = list(problems)
    return Facets(
        sorted({problem.topic for problem in found if problem.topic}),
        sorted({tag for problem in found for tag in problem.tags}),
        sorted({problem.difficulty for problem in found if problem.difficulty}),
        sorted({model for problem in found for model in problem.answer}),
    )


def label(name: str, lang: str) -> str:
    """A topic or a tag in words. Those of the bundled bank are translated, and a teacher's own stay as written."""
    entry = catalogue().get(f"bank-label.{name}")
    return name if entry is None else str(entry[lang])


def _text_of(slug: str, problem: ProblemSpec) -> str:
    names = [problem.topic, *problem.tags]
    texts = [slug, problem.kind, *names, *problem.answer]
    for lang in LANGUAGES:
        texts += [problem.title_in(lang), problem.statement.in_language(lang), *(label(name, lang) for name in names)]
    return folded(" ".join(texts))
