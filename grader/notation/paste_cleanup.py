"""What PDFs, word processors, LaTeX and Markdown leave in a pasted text.

Every repair keeps the text's length, so a column of the repaired text is a column of the text as it was typed. Only a
letter and its separate accent become one character, as they look.
A character of one of the given symbols is never repaired.
"""

import re
import unicodedata
from collections.abc import Collection
from functools import cache

from grader.theory.words import Symbol

_LOOK_ALIKES = {
    " ": "\xa0\u1680\u2000\u2001\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200a\u202f\u205f\u3000"
    "\u200b\u200c\u200d\u200e\u200f\u2060\u2061\u2062\u2063\ufeff\ufe0e\ufe0f\xad\x1a",
    "\n": "\x0b\x0c\x85\u2028\u2029",
    "'": "‘’′´ʹʼ",
    '"': "“”„",
    "|": "∣│¦ǀ",
    "^": "ˆ",
    "Δ": "∆",
    "Σ": "∑Ʃ\uf053",
    "◁": "✁⊲",
    "▷": "✄⊳",
    "⟨": "\u2329\u3008",
    "⟩": "\u232a\u3009",
    # Word's Symbol font pastes as private characters.
    "ε": "ɛƐԑℇ\uf065",
    "λ": "\uf06c",
    "δ": "\uf064",
    "→": "\uf0ae\uf0e0",
    "∪": "⋃\uf0c8",
    "∅": "⌀\uf0c6",
}

_COMMANDS = {
    "→": "to rightarrow longrightarrow",
    "⇒": "Rightarrow Longrightarrow",
    "←": "leftarrow gets",
    "↦": "mapsto",
    "ε": "epsilon varepsilon eps",
    "λ": "lambda",
    "Λ": "Lambda",
    "∅": "emptyset varnothing empty",
    "Φ": "Phi",
    "φ": "phi varphi",
    "|": "mid vert",
    "∪": "cup",
    "∩": "cap",
    "·": "cdot",
    "∘": "circ",
    "∗": "ast star",
    "Σ": "Sigma",
    "Γ": "Gamma",
    "δ": "delta",
    "Δ": "Delta",
    "σ": "sigma",
    "⟨": "langle",
    "⟩": "rangle",
    "◁": "triangleleft lhd",
    "▷": "triangleright rhd",
    "⊔": "sqcup",
    "□": "Box square",
    "∈": "in",
    "∉": "notin",
    "≤": "le leq",
    "≥": "ge geq",
    "≠": "ne neq",
    "∧": "land wedge",
    "∨": "lor vee",
    "¬": "lnot neg",
    "∃": "exists",
    "∀": "forall",
    " ": "left right big Big bigl bigr Bigl Bigr quad qquad displaystyle newline , ; : ! \\",
    "{": "{ lbrace",
    "}": "} rbrace",
    "#": "#",
    "$": "$",
}
_MEANINGS = {name: meaning for meaning, names in _COMMANDS.items() for name in names.split()} | {" ": " "}

_NAMED = "|".join(name for name in _MEANINGS if name.isalpha())
_COMMAND = re.compile(rf"\\((?:{_NAMED})(?![A-Za-z])|[ ,;:!\\{{}}#$])")
_BEFORE_BRACE = re.compile(r"(?<=[\w)}*∗⋆⁺+])( {0,9})\\(?= {0,9}\{)")
_BETWEEN_SPACES = re.compile(r"(?<=\S )\\(?= )|(?<=[)}*∗⋆⁺])\\(?= )")
_FONT = re.compile(r"(\\(?:text|math)(?:tt|rm|it|bf|sf)?\{)([^{}\n]{0,200})\}")
_ENVIRONMENT = re.compile(r"\\begin\{\w{1,20}\*?\}(?:\{[lcr|]{1,40}\})?|\\end\{\w{1,20}\*?\}")
_TABLE_RULES = re.compile(r"\\(?:hline|toprule|midrule|bottomrule)|(?<!\\)\$")
_ACCENTED = re.compile("[A-Za-z][\u0300-\u0327]")
_FENCE = re.compile(r"(?:```|~~~)[\w-]*|\$\$|\\\[|\\\]")
_WRAPPERS = (("```", "```"), ("`", "`"), ("$$", "$$"), ("$", "$"), ("\\(", "\\)"), ("\\[", "\\]"))


@cache
def _repairs() -> dict[int, str]:
    """The plain character for each odd one, such as an equation editor's letters and full-width forms."""
    styled = (*range(0x1D400, 0x1D800), *range(0xFF01, 0xFF5F), 0x210E)
    table = {code: unicodedata.normalize("NFKC", chr(code)) for code in styled}
    return table | {ord(odd): plain for plain, odds in _LOOK_ALIKES.items() for odd in odds}


def repair(text: str, symbols: Collection[Symbol] = ()) -> str:
    """The text with plain characters in place of odd spaces, curly quotes, primes and look-alikes."""
    if text.isascii() and text.isprintable():
        return text
    if not any(map(_ACCENTED.search, symbols)):
        text = _ACCENTED.sub(lambda found: unicodedata.normalize("NFC", found[0]), text)
    table = _repairs()
    if kept := [code for code in map(ord, "".join(symbols)) if code in table]:
        table = table | {code: chr(code) for code in kept}
    return text.translate(table)


def unwrap(line: str, symbols: Collection[Symbol] = ()) -> str:
    """Blanks a code fence, and the backticks or dollars around a whole line."""
    body = line.strip()
    if not body.startswith(("`", "~", "$", "\\")) or any(symbol.startswith(body[0]) for symbol in symbols):
        return line
    if _FENCE.fullmatch(body):
        return ""
    for opening, closing in _WRAPPERS:
        inner = body[len(opening) : -len(closing)]
        if inner and body == opening + inner + closing and closing not in inner.replace("\\$", ""):
            return " " * (line.index(opening) + len(opening)) + inner
    return line


def unlatex(text: str, symbols: Collection[Symbol] = ()) -> str:
    """The text with each known LaTeX command as its character, after spaces that make up the length."""
    if "\\" not in text or any("\\" in symbol for symbol in symbols):
        return text
    text = _ENVIRONMENT.sub(lambda found: " " * len(found[0]), text)
    text = _FONT.sub(lambda found: f"{' ' * len(found[1])}{found[2]} ", text)
    return _COMMAND.sub(lambda found: _MEANINGS[found[1]].rjust(len(found[0])), text)


def untabulate(text: str, symbols: Collection[Symbol]) -> str:
    """A LaTeX table, with bars between its cells."""
    if "\\begin{tabular}" not in text or any("\\" in symbol for symbol in symbols):
        return text
    return re.sub(r"(?<!\\)&", "|", _TABLE_RULES.sub(lambda found: " " * len(found[0]), text))


def with_differences(text: str, symbols: Collection[Symbol]) -> str:
    """The text with `∖` for the backslash of `Σ* \\ {ε}`. Read as LaTeX it would be a space, and join the two sets."""
    if "\\" not in text or "\\}" in text or "\\rbrace" in text or any("\\" in symbol for symbol in symbols):
        return text
    text = _BEFORE_BRACE.sub(r"\1∖", text)
    typed = _BETWEEN_SPACES.sub("∖", text)
    return text if _COMMAND.search(typed) else typed
