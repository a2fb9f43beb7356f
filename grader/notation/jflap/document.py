"""From a file to a tree of XML elements that know their place."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from xml.parsers.expat import errors

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import DefusedXMLParser, ParseError

from grader.messages import Message
from grader.notation import limits
from grader.notation.errors import NotationError
from grader.notation.source import decode

_OPENING = re.compile(r"\s*<(?:\?xml|!--|!DOCTYPE|structure\b[^<>]*>(?:\s|&#13;)*<(?:type>|structure\b|!--))", re.I)
_CLOSING = re.compile(r"</(?:structure|automaton)\s*>", re.I)
_DECLARATION = re.compile(r"\A\s*<\?xml\b[^<>]*>", re.I)
_FENCE = re.compile(r"^ *```\w* *$|\x1a", re.M)
_TAG = re.compile(r"<[^<>]*>")
_TYPOGRAPHY = str.maketrans("“”„‘’\N{NO-BREAK SPACE}\N{NARROW NO-BREAK SPACE}", '"""\'\'  ')
_CUT_SHORT = {errors.codes[errors.XML_ERROR_NO_ELEMENTS], errors.codes[errors.XML_ERROR_UNCLOSED_TOKEN]}


@dataclass(slots=True, eq=False)
class Element:
    """An XML element with its place. Names are looked up in lower case, whatever case the file has."""

    tag: str
    attributes: dict[str, str]
    line: int
    column: int
    children: list["Element"] = field(default_factory=list)
    text: str = ""

    def all(self, *tags: str) -> list["Element"]:
        return [child for child in self.children if child.tag.lower() in tags]

    def first(self, tag: str) -> "Element | None":
        return next((child for child in self.children if child.tag.lower() == tag), None)

    def text_of(self, tag: str) -> str:
        """The untrimmed text of the first child with this tag; empty where there is none."""
        child = self.first(tag)
        return child.text if child else ""

    def descendants(self) -> Iterator["Element"]:
        """This element and all inside it, in the order of the file."""
        pending = [self]
        while pending:
            element = pending.pop()
            yield element
            pending += reversed(element.children)

    def place(self, message: Message) -> Message:
        return message.at(self.line, self.column)

    def error(self, message: Message) -> NotationError:
        return NotationError(self.place(message))


def is_jflap(source: bytes | str) -> bool:
    """Whether this is XML, and so no typed answer. `<structure> ::= …` is a grammar."""
    try:
        text = decode(source)
    except NotationError:
        return False
    return bool(_OPENING.match(text) or _CLOSING.search(text))


def parse(source: bytes | str) -> Element:
    """The root. The declaration is ignored, since editors change a file's encoding and leave it as it was."""
    limits.check(len(source), limits.MAX_ANSWER_BYTES, "bytes")
    text = _FENCE.sub(_blanked, decode(source))
    text = _DECLARATION.sub(_blanked, text)
    if not text.isascii():
        text = _TAG.sub(lambda tag: tag[0].translate(_TYPOGRAPHY), text)
    return _Builder().build(text.rstrip())


def _blanked(found: re.Match[str]) -> str:
    return re.sub(r"[^\n]", " ", found[0])


class _Builder:
    def __init__(self) -> None:
        self._parser = DefusedXMLParser(target=self, forbid_dtd=True)
        self._expat = self._parser.parser
        self._open: list[tuple[Element, list[str]]] = [(Element("", {}, 1, 1), [])]
        self._count = 0

    def build(self, text: str) -> Element:
        try:
            self._parser.feed(text)
            self._parser.close()
        except DefusedXmlException:
            raise NotationError(Message.of("jflap-xml.entities").at(*self._here())) from None
        except ParseError as error:
            line, index = error.position
            raise NotationError(self._cause(error.code).at(line, index + 1)) from None
        return self._open[0][0].children[0]

    def _cause(self, code: int) -> Message:
        if code in _CUT_SHORT:
            return Message.of("jflap-xml.cut-short")
        if code == errors.codes[errors.XML_ERROR_UNDEFINED_ENTITY]:
            return Message.of("jflap-xml.entities")
        if len(self._open) == 1:
            return Message.of("jflap-xml.outside")
        return Message.of("jflap-xml.malformed", tag=self._open[-1][0].tag[:40])

    def _here(self) -> tuple[int, int]:
        return self._expat.CurrentLineNumber, self._expat.CurrentColumnNumber + 1

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        place = self._here()
        self._count += 1
        limits.check(len(self._open), limits.MAX_DEPTH, "levels", *place)
        limits.check(self._count, limits.MAX_XML_ELEMENTS, "xml-elements", *place)
        element = Element(tag.rpartition("}")[2], {name.lower(): value for name, value in attributes.items()}, *place)
        self._open[-1][0].children.append(element)
        self._open.append((element, []))

    def data(self, text: str) -> None:
        self._open[-1][1].append(text)

    def end(self, tag: str) -> None:
        element, pieces = self._open.pop()
        element.text = "".join(pieces)

    def close(self) -> None:
        """The parser asks its target for this."""
