"""The canonical text of a value: how an answer is shown as it was understood."""

from typing import TYPE_CHECKING, cast

from grader.notation.grammar.writer import style_of, write_grammar
from grader.notation.parsed import Context, ModelName, Value
from grader.notation.regex.writer import write_regex
from grader.theory.further.models import Further
from grader.theory.grammar import Grammar, Rule
from grader.theory.regular.regex import Regex
from grader.theory.words import Alphabet

if TYPE_CHECKING:
    from grader.notation.machines import Machine
    from grader.theory.sets.function import WordFunction
    from grader.theory.sets.language import SetLanguage


def write(model: ModelName, value: Value, context: Context) -> str:
    """Reads back to an equal value under the same context. Each model's writer says what it normalises."""
    if model == "regex":
        return write_regex(cast("Regex", value), context.alphabet)
    if isinstance(value, Grammar):
        return write_grammar(value, context.alphabet)
    if isinstance(value, Further):
        from grader.notation.further.writer import write_further

        return write_further(model, value, context)
    if model in ("set", "function"):
        from grader.notation.sets import write_function, write_set

        if model == "set":
            return write_set(cast("SetLanguage", value), context)
        return write_function(cast("WordFunction", value), context)
    from grader.notation.machines import write_machine

    return write_machine(model, cast("Machine", value), context)


def show_rule(rule: Rule, grammar: Grammar, alphabet: Alphabet | None = None) -> str:
    """One rule, spelled as `write` spells the grammar. Without an alphabet, the grammar's terminals stand for it."""
    items = (item for left, right in (*grammar.rules, rule) for item in left + right)
    terminals = tuple(dict.fromkeys(item for item in items if isinstance(item, str)))
    return style_of(Grammar(grammar.start, (*grammar.rules, rule)), alphabet or terminals).rule(rule)


def show_regex(regex: Regex, alphabet: Alphabet | None = None) -> str:
    return write_regex(regex, alphabet)
