"""The bundled bank as a term's course, from alphabets to computability."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from grader.grading.spec import ProblemSpec
from grader.messages import Message


class Selection(NamedTuple):
    """A selection of a folder's problems for one week: those still left, up to a difficulty and perhaps of one kind."""

    folder: str
    hardest: int = 5
    kind: str | None = None


WEEKS: dict[str, tuple[Selection, ...]] = {
    "words": (Selection("words-and-languages"),),
    "automata": (Selection("finite-automata", 2),),
    "harder-automata": (Selection("finite-automata"),),
    "expressions": (Selection("regular-expressions"),),
    "constructions": (Selection("regular-languages", 2),),
    "harder-constructions": (Selection("regular-languages"),),
    "limits": (Selection("transducers"), Selection("pumping", kind="regular-pumping")),
    "grammars": (Selection("grammars", 3),),
    "normal-forms": (Selection("normal-forms"),),
    "parsing": (Selection("parsing"),),
    "pushdown": (Selection("pushdown-automata"),),
    "beyond": (Selection("grammars"), Selection("pumping")),
    "turing": (Selection("turing-machines"),),
    "models": (Selection("more-machines"),),
    "computability": (Selection("computability"),),
}
"""The problems of each week, by its subject, whose name is the catalogue's `term.week.SUBJECT`."""

TOPICS = tuple(dict.fromkeys(selection.folder for selections in WEEKS.values() for selection in selections))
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
    for subject, selections in WEEKS.items():
        slugs = []
        for selection in selections:
            for (folder, slug), problem in list(left.items()):
                is_easy = (problem.difficulty or 0) <= selection.hardest
                if folder == selection.folder and is_easy and selection.kind in (None, problem.kind):
                    slugs.append(slug)
                    del left[folder, slug]
        if slugs:
            weeks.append(Week(len(weeks) + 1, subject, tuple(slugs)))
    if left:
        raise LookupError(f"No week of the outline takes {', '.join(map('/'.join, left))}. Add its folder to WEEKS.")
    return weeks
