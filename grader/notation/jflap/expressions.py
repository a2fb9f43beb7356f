"""Regular expressions: `+` is union, `!` and `λ` are the empty word, and all but `* ( )` is a symbol."""

from dataclasses import dataclass, field

from grader.messages import Message
from grader.notation import limits
from grader.notation.jflap.document import Element
from grader.notation.jflap.labels import Labels, visible
from grader.notation.lexicon import excerpt
from grader.theory.regular.regex import Concat, Epsilon, Letter, Regex, Star, Union
from grader.theory.words import Word

OPERATORS = ("+", "*", "(", ")", "!", "λ")
_FOREIGN = "?.^{}\\·∘∗⁺∅ΦφØøΣ"

_Sized = tuple[Regex, int]
"""A tree and its depth."""


@dataclass
class _Group:
    """What has been read since a bracket opened."""

    terms: list[_Sized] = field(default_factory=list)
    factors: list[_Sized] = field(default_factory=list)


def read_expression(element: Element, labels: Labels) -> Regex:
    limits.check(len(element.text), limits.MAX_REGEX_LETTERS + limits.MAX_REGEX_OPERATORS, "letters")
    if not element.text.strip():
        raise element.error(Message.of("jflap-empty.regex"))
    tokens = labels.split(element.text)
    letters = tuple(token for token in tokens if token not in OPERATORS)
    limits.check(len(letters) + tokens.count("!") + tokens.count("λ"), limits.MAX_REGEX_LETTERS, "letters")
    if "[" in letters and "[" not in labels.alphabet:
        raise element.error(Message.of("jflap-regex.class"))
    for letter in dict.fromkeys(letters):
        labels.check((letter,), _slip(letter, element.text), element)
    for operator in OPERATORS:
        if operator in labels.alphabet and operator in tokens:
            labels.note(element.place(Message.of("jflap-regex.operator", symbol=operator)))
    return _parse(tokens, element)


def _slip(letter: str, text: str) -> Message | None:
    if letter in ("|", "∪"):
        return Message.of("jflap-bar.regex", symbol=letter)
    if letter in ("ε", "ϵ", "Λ"):
        return Message.of("jflap-regex.epsilon", symbol=letter)
    if letter.isspace():
        return Message.of("jflap-space", label=visible(text), where=excerpt(text))
    return Message.of("jflap-regex.literal", symbol=letter) if letter in _FOREIGN else None


def _parse(tokens: Word, element: Element) -> Regex:
    def close_term(index: int) -> None:
        group = groups[-1]
        if not group.factors:
            raise element.error(Message.of("jflap-regex.operand", before=_ending(tokens, index)))
        group.terms.append(_joined(Concat, group.factors))
        group.factors = []

    groups = [_Group()]
    for index, token in enumerate(tokens):
        factors = groups[-1].factors
        if token == "(":
            groups.append(_Group())
            limits.check(len(groups), limits.MAX_DEPTH, "levels", element.line, element.column)
        elif token == ")":
            if len(groups) == 1:
                raise element.error(Message.of("jflap-regex.brackets"))
            close_term(index)
            inner = _joined(Union, groups.pop().terms)
            groups[-1].factors.append(inner)
        elif token == "+":
            close_term(index)
        elif token == "*":
            if not factors:
                raise element.error(Message.of("jflap-regex.operand", before=_ending(tokens, index)))
            factors[-1] = _checked(Star(factors[-1][0]), factors[-1][1] + 1)
        elif token == "!" and index and (factors or "".join(tokens[index + 1 : index + 2]) not in ("", ")", "+", "*")):
            raise element.error(Message.of("jflap-regex.glued-empty", before=_ending(tokens, index + 1)))
        else:
            factors.append((Epsilon() if token in OPERATORS else Letter(token), 1))
    if len(groups) > 1:
        raise element.error(Message.of("jflap-regex.brackets"))
    close_term(len(tokens) - 1)
    return _joined(Union, groups[0].terms)[0]


def _ending(tokens: Word, index: int) -> str:
    return "".join(tokens[max(0, index - 15) : index + 1])


def _joined(kind: type[Concat] | type[Union], parts: list[_Sized]) -> _Sized:
    if len(parts) == 1:
        return parts[0]
    return _checked(kind(tuple(tree for tree, _ in parts)), 1 + max(depth for _, depth in parts))


def _checked(tree: Regex, depth: int) -> _Sized:
    limits.check(depth, limits.MAX_DEPTH, "levels")
    return tree, depth
