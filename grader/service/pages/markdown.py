"""Markdown with mathematics, as HTML that is safe to show. HTML in the source stays text.

Mathematics becomes MathML, which browsers set with no script. The sanitiser is a second guard behind the renderer.
"""

import html
import re
from collections.abc import Mapping, Sequence
from functools import cache
from typing import Any
from xml.etree.ElementTree import Element, SubElement, tostring

import nh3
from latex2mathml.converter import convert_to_element
from markdown_it import MarkdownIt
from markdown_it.token import Token
from markupsafe import Markup
from mdit_py_plugins.dollarmath import dollarmath_plugin

from grader.service.pages.emphasis import kleene_plugin

_MAX_CHARACTERS, _MAX_CELLS, _MAX_COPIED = 50_000, 20_000, 5_000_000
_PICTURE = re.compile(r"\]\(data:image/[a-z]+;base64,[A-Za-z0-9+/=]+")
_LONGEST_FORMULA = 5000
_DEFINES_A_MACRO = re.compile(r"\\(def|(re)?new(command|environment)|DeclareMathOperator)(?![A-Za-z])")
"""Finds a definition of a LaTeX macro. Those are refused, since a few nested ones can expand to any size."""
_LONGEST_UNBROKEN = 20
"""The longest formula that is kept on one line, in characters as they are set. A phone's line holds little more."""
_RELATIONS = frozenset("=≠≡≤≥<>∣⊆⊂⇒⟹⇔⟺→⊢∪∩")
_BEFORE_A_STOP = re.compile(r"(<math(?:(?!<math).)*?</math>)</span>([,.;:?!)]+)")

_HTML = "a blockquote br code div em h2 h3 h4 h5 h6 hr img li ol p pre s span strong table tbody td th thead tr ul"
_MATHML = (
    "math menclose mfrac mi mn mo mover mpadded mphantom mroot mrow mspace msqrt mstyle msub msubsup msup mtable mtd "
    "mtext mtr munder munderover"
)
_MATHML_ATTRIBUTES = (
    "accent columnalign depth display displaystyle fence form height linethickness lspace mathvariant maxsize minsize "
    "movablelimits notation rspace scriptlevel stretchy width"
)
_CLEANER = nh3.Cleaner(
    tags={*_HTML.split(), *_MATHML.split()},
    attributes={
        "a": {"href", "title"},
        "img": {"src", "alt"},
        "ol": {"start"},
        **{tag: set(_MATHML_ATTRIBUTES.split()) for tag in _MATHML.split()},
    },
    tag_attribute_values={"span": {"class": {"unbroken"}}},
    url_schemes={"http", "https", "mailto", "data"},
)


def markdown(text: str | None) -> Markup:
    """The text as safe HTML. Punctuation stays with its formula, and a text too costly to set is shown as typed."""
    if text and _is_too_costly(text):
        return Markup("<pre>{}</pre>").format(text)
    rendered = _BEFORE_A_STOP.sub(r'<span class="unbroken">\1\2</span></span>', _parser().render(text or ""))
    return Markup(_CLEANER.clean(rendered))


def _is_too_costly(text: str) -> bool:
    """Whether the text's HTML could be far larger than the text.

    A character can become hundreds of bytes, a short row gets all its table's cells, and a link's definition is copied
    to each use. An embedded picture is long but cheap.
    """
    written = _PICTURE.sub("](", text)
    if len(written) > _MAX_CHARACTERS:
        return True
    blocks = (block.split("\n") for block in re.split(r"\n[ \t]*\n", re.sub(r"\r\n?", "\n", written)))
    cells = sum(len(lines) * max(line.count("|") for line in lines) for lines in blocks)
    return cells > _MAX_CELLS or ("]:" in written and written.count("[") * len(text) > _MAX_COPIED)


@cache
def _parser() -> MarkdownIt:
    parser = MarkdownIt("commonmark", {"html": False}).enable(["table", "strikethrough"])
    parser.use(dollarmath_plugin, allow_labels=False, double_inline=True, renderer=_formula)
    parser.use(kleene_plugin)
    parser.add_render_rule("image", _image)
    for rule in ("heading_open", "heading_close"):
        parser.add_render_rule(rule, _heading)
    return parser


def _formula(latex: str, options: Mapping[str, Any]) -> str:
    """A LaTeX formula as MathML. One that cannot be converted is shown as it was typed."""
    as_typed = f"<code>{html.escape(latex)}</code>"
    if len(latex) > _LONGEST_FORMULA or _DEFINES_A_MACRO.search(latex):
        return as_typed
    try:
        math = convert_to_element(latex, display="block" if options["display_mode"] else "inline")
        for element in math.iter():  # the converter writes symbols as character references, inside the text
            element.text = element.text and html.unescape(element.text)
            if element.tag == "mo" and element.text == "*":  # as in TeX: this one is raised already
                element.text = "∗"
            if element.tag == "mo" and element.text in ("|", "∅"):  # as in TeX, or they would be spaced as relations
                element.attrib.update(lspace="0", rspace="0")
        pieces = [math] if options["display_mode"] else _breakable(math)
        return "".join(tostring(piece, encoding="unicode", short_empty_elements=False) for piece in pieces)
    except Exception:  # the converter's errors have no common base
        return as_typed


def _breakable(math: Element) -> list[Element]:
    """A long formula in pieces, cut after each relation as TeX would, since a browser breaks no line inside one."""
    if len("".join(math.itertext())) <= _LONGEST_UNBROKEN:
        return [math]
    pieces: list[Element] = []
    row = None
    for part in math[0]:
        if row is None:
            pieces.append(Element(math.tag, math.attrib))
            row = SubElement(pieces[-1], "mrow")
        row.append(part)
        if part.tag == "mo" and part.text in _RELATIONS:
            part.set("form", "infix")
            row = None
    return pieces


def _image(_: object, tokens: Sequence[Token], index: int, *__: object) -> str:
    """A picture as HTML. Pages load nothing from other hosts, so one that is not embedded becomes a link."""
    source, words = html.escape(str(tokens[index].attrs["src"])), html.escape(tokens[index].content)
    if source.startswith("data:"):
        return f'<img src="{source}" alt="{words}">'
    return f'<a href="{source}">{words or source}</a>'


def _heading(_: object, tokens: Sequence[Token], index: int, *__: object) -> str:
    """A heading's tag, one level lower than was written, since the page has its own title."""
    token = tokens[index]
    return f"<{'/' if token.nesting < 0 else ''}h{min(int(token.tag[1]) + 1, 6)}>"
