"""The line `model: queue`, by which a text says what it is."""

import re

from grader.notation.lexicon import fold
from grader.notation.numbering import LABEL
from grader.notation.parsed import ModelName

_SPELLINGS: dict[ModelName, str] = {
    "two-way": "two way, two way automaton, 2dfa, 2nfa, 2fa, bidireccional, automata bidireccional",
    "fst": "fst, transducer, finite transducer, transductor, transductor finito",
    "two-stack": "two stack, two stacks, two stack machine, 2pda, dos pilas, maquina de dos pilas",
    "queue": "queue, queue machine, queue automaton, cola, maquina de cola, automata de cola",
    "enumerator": "enumerator, enumerador",
    "function-grammar": "function grammar, gramatica de funcion, gramatica que calcula",
}
_MODELS = {spelling: model for model, spellings in _SPELLINGS.items() for spelling in spellings.split(", ")}
_LINE = re.compile(
    r"^([^\n]{0,40}?)modelo?[ \t]{0,9}[:=][ \t]{0,9}([\w -]{1,40}+)(?://.*)?$", re.IGNORECASE | re.MULTILINE
)


def stated_model(text: str) -> tuple[ModelName | None, str]:
    """The further model that a text names, and the text with that line left empty."""
    found = _LINE.search(text) if "model" in text.lower() else None
    if found and (model := _MODELS.get(fold(found[2]))):
        label = LABEL.match(found[1])
        if not found[1][label.end() if label else 0 :].strip():
            return model, text[: found.start()] + text[found.end() :]
    return None, text
