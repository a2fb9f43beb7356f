"""The settings on which textbooks differ, and the dialects that preset them."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass
from difflib import get_close_matches
from typing import Any, Literal, get_args, get_type_hints

from grader.messages import Message
from grader.notation.errors import NotationError
from grader.theory.contextfree.pda import PdaAccept
from grader.theory.regular.transducer import MooreOutput
from grader.theory.turing.machine import TmAccept, TmHead, TmOutput, TmTape


@dataclass(frozen=True)
class Conventions:
    plus: Literal["auto", "union", "closure"] = "auto"
    dfa_missing: Literal["reject", "invalid"] = "reject"
    count_sink: Literal["either", "yes", "no"] = "either"
    pda_accept: PdaAccept = "final"
    pda_start_stack: str = ""
    pda_end_marker: str = ""
    tm_tape: TmTape = "two-way"
    tm_head: TmHead = "first"
    tm_accept: TmAccept = "state"
    tm_output: TmOutput = "tape"
    blank: str = "_"
    moore_output: MooreOutput = "sequence"
    normal_forms: Literal["strict", "loose", "without-epsilon"] = "strict"
    linear_rules: Literal["word", "symbol"] = "word"
    end_of_input: Literal["marker", "epsilon", "none"] = "marker"

    def to_mapping(self) -> dict[str, str]:
        return asdict(self)


CHOICES: dict[str, tuple[str, ...]] = {name: get_args(kind) for name, kind in get_type_hints(Conventions).items()}
"""The values of each setting; none where the value is a symbol."""

Overridable = Literal["pda_start_stack", "pda_end_marker", "tm_tape", "tm_head", "tm_accept", "tm_output"]
"""The settings that an answer may state for itself, unless its problem binds them. The blank is only a name."""

DIALECTS: dict[str, dict[str, str]] = {
    "default": {},
    "hopcroft": {"plus": "union", "pda_start_stack": "Z0", "blank": "B", "normal_forms": "without-epsilon"},
    "sipser": {"plus": "closure", "tm_tape": "one-way"},
    "jflap": {"plus": "union", "pda_start_stack": "Z", "tm_output": "from-head"},
    "navarro": {
        "plus": "closure",
        "pda_accept": "final-and-empty",
        "tm_tape": "one-way-hang",
        "tm_head": "after",
        "blank": "#",
        "tm_accept": "halt",
        "tm_output": "exact",
        "normal_forms": "loose",
    },
    "carrion": {
        "plus": "closure",
        "pda_accept": "final-and-empty",
        "blank": "#",
        "moore_output": "last",
        "normal_forms": "loose",
    },
}


def resolve(dialect: str | None = None, overrides: Mapping[str, Any] | None = None) -> Conventions:
    """A dialect's preset, with single settings laid over it."""
    name = str(dialect or "default").strip().lower()
    if name not in DIALECTS:
        raise NotationError(Message.of("unknown-dialect", dialect=name, known=list(DIALECTS)))
    settings: dict[str, Any] = dict(DIALECTS[name])
    for setting, value in (overrides or {}).items():
        settings[setting] = _checked(str(setting), value)
    return Conventions(**settings)


def _checked(setting: str, value: object) -> str:
    if setting not in CHOICES:
        nearest = get_close_matches(setting.lower(), CHOICES, n=1, cutoff=0)[0]
        raise NotationError(Message.of("unknown-convention", setting=setting, nearest=nearest))
    if choices := CHOICES[setting]:
        if (choice := str(value).strip().lower()) not in choices:
            raise NotationError(Message.of("bad-convention.choice", setting=setting, value=str(value), known=choices))
        return choice
    symbol = "" if value is None else value
    if not isinstance(symbol, str) or len(symbol.split()) > 1 or (setting == "blank" and not symbol.strip()):
        raise NotationError(Message.of("bad-convention.symbol", setting=setting, value=str(value)))
    return symbol.strip()
