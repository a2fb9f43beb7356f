"""The bundled bank as a term's course, from alphabets to computability."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from grader.grading.spec import ProblemSpec
from grader.messages import Message


class Share(NamedTuple):
    """A selection of a folder's problems for one week: those still left, up to a difficulty and perhaps of one kind."""

    folder: str
    hardest: int = 5
    kind: str | None = None


WEEKS: dict[str, tuple[Share, ...]] = {
    "words": (Share("words-and-languages"),),
    "automata": (Share("finite-automata", 2),),
    "harder-automata": (Share("finite-automata"),),
    "expressions": (Share("regular-expressions"),),
    "constructions": (Share("regular-languages", 2),),
    "harder-constructions": (Share("regular-languages"),),
    "limits": (Share("transducers"), Share("pumping", kind="regular-pumping")),
    "grammars": (Share("grammars", 3),),
    "normal-forms": (Share("normal-forms"),),
    "parsing": (Share("parsing"),),
    "pushdown": (Share("pushdown-automata"),),
    "beyond": (Share("grammars"), Share("pumping")),
    "turing": (Share("turing-machines"),),
    "models": (Share("more-machines"),),
    "computability": (Share("computability"),),
}
"""The problems of each week, by its subject, whose name is the catalogue's `term.week.SUBJECT`."""

TOPICS = tuple(dict.fromkeys(share.folder for shares in WEEKS.values() for share in shares))
"""The topics in the order in which the term meets them. Each has the folder of its name."""


@dataclass(frozen=True)
class Week:
    number: int
    subject: str
    slugs: tuple[str, ...]

    @property
    def title(self) -> Message:
        return Message.of("outline-week.title", number=self.number, subject=f"week.{self.subject}")


def arranged(problems: Mapping[tuple[str, str], ProblemSpec]) -> list[Week]:
    """Sorts problems, given by folder and slug, into weeks, and each week from easy to hard. No week is empty."""
    left = dict(sorted(problems.items(), key=lambda item: (item[1].difficulty or 0, item[0])))
    weeks: list[Week] = []
    for subject, shares in WEEKS.items():
        slugs = []
        for share in shares:
            for (folder, slug), problem in list(left.items()):
                is_easy = (problem.difficulty or 0) <= share.hardest
                if folder == share.folder and is_easy and share.kind in (None, problem.kind):
                    slugs.append(slug)
                    del left[folder, slug]
        if slugs:
            weeks.append(Week(len(weeks) + 1, subject, tuple(slugs)))
    if left:
        raise LookupError(f"No week of the outline takes {', '.join(map('/'.join, left))}. Add its folder to WEEKS.")
    return weeks
