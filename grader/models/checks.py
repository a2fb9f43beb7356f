"""Checks that a value, whichever way it was written, is over the problem's alphabet and of a model that it allows."""

from collections.abc import Sequence
from dataclasses import replace

from grader.messages import Message
from grader.models.info import INFO
from grader.models.lookup import model_of
from grader.notation.errors import NotationError
from grader.notation.grammar.writer import show_rule
from grader.notation.parsed import Context, ModelName, Parsed, Value
from grader.notation.symbols import unknown_symbol
from grader.notation.words import show_word
from grader.theory.grammar import Grammar
from grader.theory.regular.automaton import Automaton
from grader.theory.regular.properties import missing_edge, nondeterminism
from grader.theory.turing.machine import TuringMachine
from grader.theory.words import Word


def family(model: ModelName) -> ModelName:
    return INFO[model].family


def wrong_model(found: ModelName, models: Sequence[ModelName]) -> NotationError:
    return NotationError(Message.of("wrong-model", found=found, asked=list(models)))


def checked(reading: Parsed, models: Sequence[ModelName], context: Context) -> Parsed:
    """The parsed text as the narrowest of `models` that it is. Raises NotationError if it is none."""
    if family(reading.model) not in map(family, models):
        raise wrong_model(reading.model, models)
    if context.alphabet is not None and not isinstance(reading.value, TuringMachine):
        alphabet = frozenset(context.alphabet)
        for symbol in input_symbols(reading.value):
            if symbol not in alphabet:
                raise NotationError(unknown_symbol(symbol, context.alphabet))
    if isinstance(reading.value, Automaton):
        fault = _not_a_dfa(reading, reading.value, context) if "dfa" in models else None
        return _narrowest(reading, ("dfa", "nfa"), fault, models)
    if isinstance(reading.value, Grammar):
        return _narrowest(reading, ("cfg", "grammar"), _not_context_free(reading.value), models)
    return reading


def _narrowest(
    reading: Parsed, pair: tuple[ModelName, ModelName], fault: Message | None, models: Sequence[ModelName]
) -> Parsed:
    narrow, wide = pair
    if fault and wide not in models:
        raise NotationError(fault)
    return replace(reading, model=narrow if narrow in models and not fault else wide)


def input_symbols(value: Value) -> Word:
    """The symbols that may be input, as far as the value tells."""
    return tuple(dict.fromkeys(model_of(value).inputs(value)))


def _not_a_dfa(reading: Parsed, automaton: Automaton, context: Context) -> Message | None:
    if edges := nondeterminism(automaton):
        state, read, target = edges[-1]
        if len(edges) > 1:
            fault = Message.of("not-a-dfa.choice", state=state, symbol=read[0], targets=[edges[0].target, target])
        elif read:
            fault = Message.of("not-a-dfa.word", state=state, word=show_word(read, context.alphabet))
        else:
            fault = Message.of("not-a-dfa.epsilon", state=state, target=target)
        return fault.at(*reading.places.get(edges[-1], (None, None)))
    if context.conventions.dfa_missing == "invalid":
        alphabet = context.alphabet or input_symbols(automaton)
        if gap := missing_edge(automaton, alphabet):
            near = (place for edge, place in reading.places.items() if edge.source == gap[0])
            named = (place for edge, place in reading.places.items() if edge.target == gap[0])
            place = next(near, None) or next(named, (None, None))
            return Message.of("not-a-dfa.missing", state=gap[0], symbol=gap[1]).at(*place)
    return None


def _not_context_free(grammar: Grammar) -> Message | None:
    rule = next((rule for rule in grammar.rules if len(rule.left) != 1), None)
    return Message.of("not-context-free.rule", rule=show_rule(rule, grammar)) if rule else None
