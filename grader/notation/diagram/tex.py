"""Any text as LaTeX that pdflatex sets with its default fonts, and in which no character is a command."""

import re
import unicodedata

_SPECIAL = {
    **{character: "\\" + character for character in "#$%&{}_"},
    **{character: f"{{{character}}}" for character in "[]-`!?*"},  # They would form ligatures, or arguments of \\.
    **{character: f"${character}$" for character in "<>|"},
    "\\": r"$\backslash$",
    "^": r"\^{}",
    "~": r"$\sim$",
    "'": "$'$",
    '"': "$''$",
    "␣": r"\textvisiblespace{}",
    "¢": r"\textcent{}",
    "¡": "{!`}",
    "¿": "{?`}",
    "Ø": r"\O{}",
    "ø": r"\o{}",
    "−": "$-$",
    "ß": r"\ss{}",
}
_COMMANDS = """
εvarepsilon ϵepsilon □square ⊔sqcup →to ←leftarrow ↑uparrow ↓downarrow ◁triangleleft ▷triangleright ⊢vdash ⊣dashv
⊥bot ⊤top ∅emptyset ·cdot ×times ÷div ±pm ¬neg ∧wedge ∨vee ≠neq ≤leq ≥geq ∗ast •bullet ⟨langle ⟩rangle …ldots ∞infty
∪cup ∩cap ∈in △triangle λlambda ΛLambda ∆Delta
"""
_MATH = {entry[0]: entry[1:] for entry in _COMMANDS.split()}
_GREEK = "αβγδζηθικμνξπρστυφχψωΓΔΘΞΠΣΥΦΨΩ"
_ACCENTS = {"\u0300": "`", "\u0301": "'", "\u0302": "^", "\u0303": "~", "\u0304": "=", "\u0308": '"', "\u0327": "c"}
_SCRIPTS = {"<sub>": "_", "<super>": "^"}
_NUMBERED = re.compile(r"([A-Za-z])([0-9]+)")


def tex(text: str) -> str:
    """The text as LaTeX. A character that the default fonts lack is shown by its code point."""
    return "".join(map(_character, text))


def tex_name(name: str) -> str:
    """A state's name as LaTeX, with the number of `q0` as a subscript."""
    found = _NUMBERED.match(name)
    return f"${found[1]}_{{{found[2]}}}${tex(name[found.end() :])}" if found else tex(name)


def _character(character: str) -> str:
    if character in _SPECIAL:
        return _SPECIAL[character]
    if character.isascii():
        return character
    if character in _MATH:
        return f"$\\{_MATH[character]}$"
    if character in _GREEK:
        name = unicodedata.name(character).split()[-1]
        return f"$\\{name.title() if character.isupper() else name.lower()}$"
    base, *marks = tuple(unicodedata.normalize("NFKD", character))
    if base.isascii() and base.isalnum():
        if len(marks) == 1 and marks[0] in _ACCENTS:
            return f"\\{_ACCENTS[marks[0]]}{{{base}}}"
        if not marks and (script := _SCRIPTS.get(unicodedata.decomposition(character).partition(" ")[0])):
            return f"${{}}{script}{base}$"
    return f"{{\\tiny U+{ord(character):04X}}}"
