"""The checks on a function's output, where a letter outside the alphabet is a new symbol: so is prose, if unchecked."""

import re

from grader.messages import Message
from grader.notation.sets import phrases
from grader.notation.sets.builders import SetReader
from grader.notation.sets.names import CUSTOMARY
from grader.notation.sets.words import DOT
from grader.theory.sets import syntax as s

_ANSWERS = phrases.phrase("yes, no, sí, true, false", reserved=False)
"""The words that a machine may plainly be asked to write."""
_NUMBER_NAMES = "uvxyz"
"""The word variables that books also use for numbers."""
_FACTOR = re.compile(r"(?:[2-9]|[1-9][0-9]+)\s*+(?=[^\s0-9])")
_TWO_NAMES = re.compile(rf"([{_NUMBER_NAMES}])\s*+(?!\1)[{_NUMBER_NAMES}]")


def check_output(reader: SetReader, pattern: s.Expression, output: s.Expression, start: int) -> None:
    """Refuses the output that was just read, from `start` on, if it may be prose or arithmetic."""
    if reader.names.alphabet is not None:
        _refuse_prose(reader, pattern, start)
        _refuse_arithmetic(reader, pattern, output, start)


def _refuse_prose(reader: SetReader, pattern: s.Expression, start: int) -> None:
    text = reader.text[: reader.at].rstrip()
    if _ANSWERS.fullmatch(text[start:]):
        return
    of_words = any(isinstance(variable, s.WordVar) for variable in pattern.variables)
    for run in phrases.LETTERS.finditer(text, start):
        new = [at for at in range(*run.span()) if at in reader.new_symbols]
        letters = "".join(dict.fromkeys(text[at] for at in new))
        like_a_word = letters.islower() and len(run[0]) > 2 and reader.names.scope.keys().isdisjoint(run[0])
        if like_a_word or len(letters) > (2 if letters.isupper() else 1):
            raise reader.error(
                Message.of("ambiguous.function-prose", text=run[0], spaced=" ".join(run[0])), run.start()
            )
        for at in new:
            like_variable = of_words and text[at] in CUSTOMARY
            like_reversal = text[at] in "RTrt" and isinstance(
                reader.names.scope.get(text[start:at].rstrip()[-1:]), s.WordVar
            )
            if like_variable or like_reversal or text[start:] == "e":
                raise reader.error(Message.of("ambiguous.function-letter", letter=text[at]), at)


def _refuse_arithmetic(reader: SetReader, pattern: s.Expression, output: s.Expression, start: int) -> None:
    """Refuses what may be arithmetic: `2x` always; `x²` and `x · y` where words are numerals; `xy` and `0` in unary."""
    text = reader.text[start : reader.at]
    symbols = [symbol for symbol in reader.names.alphabet or () if symbol.isalnum()]
    unary = len(symbols) == 1 and any(_is_number(variable) for variable in pattern.variables)
    numbers = [node for node in output.walk() if _is_number(node)]
    powers = (node for node in output.walk() if isinstance(node, s.Repeat) and not node.times.free)
    dots = (found for found in DOT.finditer(text) if found[0] in "·⋅•∙" and found[0] not in reader.names.symbols)
    outside_brackets = any(text.count("(", 0, dot.start()) == text.count(")", 0, dot.start()) for dot in dots)
    if (
        (start in reader.new_symbols and output.free and _FACTOR.match(text))
        or (unary and (_TWO_NAMES.search(text) or any(reader.text[at].isdigit() for at in reader.new_symbols)))
        or (
            numbers
            and (unary or all(map(str.isdigit, symbols)))
            and (outside_brackets or any(power.inner in numbers for power in powers))
        )
    ):
        raise reader.error(Message.of("ambiguous.function-number", text=reader.since(start)), start)


def _is_number(node: s.Node) -> bool:
    return isinstance(node, s.Numeral) or (isinstance(node, s.WordVar) and node.name[0] in _NUMBER_NAMES)
