"""The text of an answer that a student typed into an LMS, which saves it as a web page."""

import re
from html.parser import HTMLParser

from grader.notation.errors import NotationError
from grader.notation.source import decode

_BLOCKS = frozenset({"p", "div", "br", "li", "tr", "pre"})
_UNSEEN = frozenset({"head", "script", "style", "h1"})
"""Canvas heads the page with the names of the assignment and the student."""
_AROUND = {"sup": ("^{", "}"), "td": ("", " "), "th": ("", " ")}


def typed_text(page: bytes) -> bytes:
    """The text of a saved web page. What is no text comes back as it is, for grading to say so."""
    reader = _Reader()
    try:
        reader.feed(decode(page))
    except NotationError:
        return page
    reader.close()
    lines = (line.strip() for line in "".join(reader.parts).splitlines())
    return "\n".join(filter(None, lines)).encode()


def typed_into_blackboard(receipt: bytes) -> bytes:
    """The answer in the text file that Blackboard adds to each attempt. Empty if it has none, or is not in English."""
    field = receipt.replace(b"\r\n", b"\n").partition(b"\nSubmission Field:\n")[2].rpartition(b"\nComments:\n")[0]
    if field.startswith(b"There is no student submission text"):
        return b""
    return typed_text(field) if field.startswith(b"<") else field.strip()


class _Reader(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.parts: list[str] = []
        self._open: set[str] = set()

    def handle_starttag(self, tag: str, attrs: object) -> None:
        self._open.add(tag)
        self.parts.append("\n" if tag in _BLOCKS else _AROUND.get(tag, ("", ""))[0])

    def handle_endtag(self, tag: str) -> None:
        self._open.discard(tag)
        self.parts.append("\n" if tag in _BLOCKS else _AROUND.get(tag, ("", ""))[1])

    def handle_data(self, data: str) -> None:
        if not self._open & _UNSEEN:
            self.parts.append(data if "pre" in self._open else re.sub(r"\s+", " ", data))

    def parse_marked_section(self, i: int, report: object = True) -> int:
        """Skips a marked section, as a browser does. The base class raises on some that Word leaves."""
        return self.rawdata.find(">", i) + 1 or -1
