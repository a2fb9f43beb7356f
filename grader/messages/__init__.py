"""What we tell students and teachers: a key with parameters, put into English or Spanish when it is read.

Each file of `catalogue/` holds the texts of one area, a table a key. A text names its parameters in braces, and may
say how to show one: `{x:word}` shows the empty word as ε, `{x:list}` joins with commas, `{x:and}` and `{x:or}` join
as a sentence would, `{x:term}` translates through the key `term.VALUE`, and `{x:number}` groups digits.
Stored results hold keys, so a released key stays in the catalogue.
"""

import decimal
import tomllib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from importlib.resources import files
from string import Formatter
from typing import Any, Literal, Self

from babel.lists import format_list
from babel.numbers import format_decimal

LANGUAGES = ("en", "es")

Param = str | int | float | Sequence[str]

Level = Literal["reading", "verdict", "counterexample", "trace", "hint"]
"""How much a message gives away. A file of the catalogue sets `level` at its top, and an entry may set its own."""


@dataclass(frozen=True)
class Message:
    key: str
    """The public code, and after a dot which of its texts this is: `require-cnf.unit-rule`."""
    params: Mapping[str, Param] = field(default_factory=dict)
    line: int | None = None
    column: int | None = None

    @classmethod
    def of(cls, key: str, /, **params: Param) -> Self:
        return cls(key, params)

    def at(self, line: int | None, column: int | None = None) -> Self:
        """The same message about a place in the text. Both count from 1."""
        return replace(self, line=line, column=column)

    @property
    def code(self) -> str:
        return self.key.partition(".")[0]

    @property
    def level(self) -> Level:
        level: Level = catalogue()[self.key]["level"]
        return level

    def text(self, lang: str = "en") -> str:
        language = language_of(lang)
        return _Wording(language).vformat(catalogue()[self.key][language], (), self.params)

    def place(self, lang: str = "en") -> str:
        """Such as `line 3, column 7`; empty if the message is about no one place."""
        parts = (("line", self.line), ("column", self.column))
        return ", ".join(f"{Message(f'term.{name}').text(lang)} {number}" for name, number in parts if number)

    def to_dict(self, lang: str = "en") -> dict[str, Any]:
        """As the public result shows it."""
        return {"code": self.code, "text": self.text(lang), "line": self.line, "column": self.column}

    def to_record(self) -> dict[str, Any]:
        """As it is stored: JSON, in no language."""
        params = {name: v if isinstance(v, str | int | float) else list(v) for name, v in self.params.items()}
        return {"key": self.key, "params": params, "line": self.line, "column": self.column}

    @classmethod
    def from_record(cls, record: Mapping[str, Any]) -> Self:
        return cls(record["key"], record["params"], record["line"], record["column"])


def language_of(tag: str) -> str:
    """Ours for a tag such as `es-CL`; English for any that we do not speak."""
    language = tag.replace("_", "-").partition("-")[0].lower()
    return language if language in LANGUAGES else "en"


@cache
def catalogue() -> dict[str, dict[str, Any]]:
    entries: dict[str, dict[str, Any]] = {}
    for file in files(__package__).joinpath("catalogue").iterdir():
        tables = tomllib.loads(file.read_text("utf-8"))
        level = tables.pop("level")
        if repeated := entries.keys() & tables.keys():
            raise ValueError(f"{file.name} repeats the message keys {sorted(repeated)}")
        entries.update({key: {"level": level, **entry} for key, entry in tables.items()})
    return entries


class _Wording(Formatter):
    def __init__(self, language: str) -> None:
        self.language = language

    def format_field(self, value: Any, format_spec: str) -> str:
        """Several ways of showing apply in turn, and those for one value apply to each of a list: `{x:term,or}`."""
        for way in filter(None, format_spec.split(",")):
            if way == "list":
                value = ", ".join(value)
            elif way in ("and", "or"):
                value = format_list(value, "or" if way == "or" else "standard", self.language)
            elif isinstance(value, list | tuple):
                value = [self._show(item, way) for item in value]
            else:
                value = self._show(value, way)
        return str(value)

    def _show(self, value: Any, way: str) -> str:
        if way == "word":
            return str(value) or "ε"
        if way == "term":
            return str(catalogue()[f"term.{value}"][self.language])
        if way == "number":
            with decimal.localcontext(prec=decimal.MAX_PREC):  # A count of words may pass the usual 28 digits.
                return format_decimal(value, locale=self.language, decimal_quantization=False)
        return format(value, way)
