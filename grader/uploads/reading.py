"""From an archive to its answers, each with its student and its problem."""

from collections.abc import Sequence
from dataclasses import dataclass

from grader.service.folding import folded
from grader.service.settings import Settings
from grader.uploads.archive import Entry, NameEncoding, unpack
from grader.uploads.layouts import Origin, origins
from grader.uploads.matching import Match, NamedFile, checked_together, match_name
from grader.uploads.typed import typed_into_blackboard, typed_text


@dataclass(frozen=True)
class Target:
    """The problems that the files may answer."""

    slugs: Sequence[str]
    is_assignment: bool


@dataclass(frozen=True)
class HandedIn:
    entry: Entry
    """Of an answer that was typed into an LMS, it holds the text alone."""
    origin: Origin
    match: Match


def read_archive(
    data: bytes, settings: Settings, target: Target, encoding: NameEncoding | None = None
) -> list[HandedIn]:
    """The archive's files, by student and then by path."""
    entries = unpack(data, settings, encoding)
    found = origins([entry.path for entry in entries], target.slugs)
    named = [NamedFile((each.student, each.number), each.name, _match(each, target)) for each in found]
    files = map(_handed_in, entries, found, checked_together(named))
    return sorted(files, key=lambda file: (folded(file.origin.student[:100]), file.entry.path))


def _match(origin: Origin, target: Target) -> Match:
    if not target.is_assignment:
        return Match("only-problem", target.slugs[0])
    student = "" if origin.layout == "file" else origin.student
    match = match_name(origin.name, target.slugs, student=student, from_canvas=origin.layout == "canvas")
    if len(target.slugs) == 1 and match.reason in ("unnamed", "other-number"):
        return Match("only-problem", target.slugs[0])
    return match


def _handed_in(entry: Entry, origin: Origin, match: Match) -> HandedIn:
    if not origin.typed or entry.fault:
        return HandedIn(entry, origin, match)
    if origin.layout != "blackboard":
        return HandedIn(Entry.of(entry.path, typed_text(entry.content)), origin, match)
    typed = typed_into_blackboard(entry.content)
    return HandedIn(Entry.of(entry.path, typed), origin, match if typed else Match("receipt"))
