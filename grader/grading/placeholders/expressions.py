"""The expression between `{{` and `}}`. Python's parser reads it, and nothing is ever passed to `eval`."""

import ast
import operator
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, Self

from grader.messages import Message
from grader.notation.errors import NotationError

Value = int | str | list[str]
Scope = Mapping[str, Value]
"""The values that an expression may use, by name. A field of a choice is under `choice.field`."""

_MAX_LENGTH = 200
_MAX_NUMBER = 1_000_000
_MAX_REPEATED = 1_000


def _symbols(word: str) -> Sequence[str]:
    """The symbols of a word. A word has spaces between its symbols where one of them has several characters."""
    return word.split() if " " in word else word


def _spelled(symbols: Sequence[str]) -> str:
    return symbols if isinstance(symbols, str) else " ".join(symbols)


def _times(left: Any, right: Any) -> Any:
    sizes = [side if isinstance(side, int) else len(side) for side in (left, right)]
    if not (isinstance(left, int) and isinstance(right, int)) and sizes[0] * sizes[1] > _MAX_REPEATED:
        raise OverflowError
    return left * right


def _power(base: int, exponent: int) -> Any:
    if not 0 <= exponent <= 20:
        raise OverflowError
    return operator.index(base) ** exponent


FUNCTIONS: dict[str, Callable[..., Any]] = {
    "len": lambda value: len(_symbols(value) if isinstance(value, str) else value),
    "reverse": lambda word: _spelled(_symbols(word)[::-1]),
    "count": lambda word, symbol: list(_symbols(word)).count(symbol),
    "bin": lambda number: format(operator.index(number), "b"),
    "min": min,
    "max": max,
}
_OPERATORS: dict[type[ast.AST], Callable[..., Any]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: _times,
    ast.FloorDiv: operator.floordiv,
    ast.Mod: lambda left, right: operator.index(left) % right,
    ast.Pow: _power,
    ast.USub: operator.neg,
    ast.Not: operator.not_,
    ast.Eq: operator.eq,
    ast.NotEq: operator.ne,
    ast.Lt: operator.lt,
    ast.LtE: operator.le,
    ast.Gt: operator.gt,
    ast.GtE: operator.ge,
    ast.In: lambda part, whole: part in whole,
    ast.NotIn: lambda part, whole: part not in whole,
}
_PLAIN = (
    ast.BinOp,
    ast.UnaryOp,
    ast.Compare,
    ast.BoolOp,
    ast.And,
    ast.Or,
    ast.IfExp,
    ast.Subscript,
    ast.Slice,
    ast.Load,
)


@dataclass(frozen=True)
class Expression:
    text: str
    tree: ast.expr
    names: frozenset[str]

    @classmethod
    @lru_cache(maxsize=256)
    def read(cls, text: str) -> Self:
        """Parses an expression. Raises NotationError."""
        text = text.strip()
        try:
            if len(text) > _MAX_LENGTH or "\\" in text or "#" in text.replace("'#'", ""):
                raise SyntaxError
            tree = ast.parse(text, mode="eval").body
            return cls(text, tree, frozenset(_names(tree)))
        except (SyntaxError, ValueError):
            raise NotationError(Message.of("problem-template.expression", text=text[:60])) from None

    def value(self, scope: Scope) -> Value:
        """Evaluates it with the values in `scope`. Raises NotationError."""
        try:
            found: Value = _value(self.tree, scope)
        except NotationError:
            raise
        except (ArithmeticError, LookupError, TypeError, ValueError, AttributeError):
            raise NotationError(Message.of("problem-template.no-value", text=self.text[:60])) from None
        return found


def _names(node: ast.AST) -> Iterator[str]:
    """The names that an expression uses. Raises SyntaxError for Python that a placeholder may not hold."""
    match node:
        case ast.Name(name):
            yield name
        case ast.Attribute(ast.Name(name), field):
            yield f"{name}.{field}"
        case ast.Call(ast.Name(name), arguments, []) if name in FUNCTIONS:
            yield from (found for argument in arguments for found in _names(argument))
        case ast.Constant(int() | str()):
            pass
        case _ if isinstance(node, _PLAIN) or type(node) in _OPERATORS:
            yield from (found for child in ast.iter_child_nodes(node) for found in _names(child))
        case _:
            raise SyntaxError


def _value(node: ast.expr | None, scope: Scope) -> Any:
    found = _unbounded(node, scope)
    if isinstance(found, int) and abs(found) > _MAX_NUMBER:
        raise OverflowError
    return found


def _unbounded(node: ast.expr | None, scope: Scope) -> Any:
    match node:
        case ast.Constant(value):
            return value
        case ast.Name(name):
            return scope[name]
        case ast.Attribute(ast.Name(name), field):
            return scope[f"{name}.{field}"]
        case ast.Call(ast.Name(name), arguments):
            return FUNCTIONS[name](*(_value(argument, scope) for argument in arguments))
        case ast.BinOp(left, sign, right):
            return _OPERATORS[type(sign)](_value(left, scope), _value(right, scope))
        case ast.UnaryOp(sign, operand):
            return _OPERATORS[type(sign)](_value(operand, scope))
        case ast.BoolOp(sign, operands):
            return (all if isinstance(sign, ast.And) else any)(_value(operand, scope) for operand in operands)
        case ast.Compare(first, signs, others):
            sides = [_value(side, scope) for side in (first, *others)]
            return all(_OPERATORS[type(sign)](*sides[at : at + 2]) for at, sign in enumerate(signs))
        case ast.IfExp(condition, then, otherwise):
            return _value(then if _value(condition, scope) else otherwise, scope)
        case ast.Slice(start, stop, step):
            return slice(*(_value(part, scope) for part in (start, stop, step)))
        case ast.Subscript(whole, index):
            items, place = _value(whole, scope), _value(index, scope)
            return _spelled(_symbols(items)[place]) if isinstance(items, str) else items[place]
    return None
