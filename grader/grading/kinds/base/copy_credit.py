"""Limits the partial credit in a construction to what the answer gains over a copy of the givens."""

import math
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from grader.grading.compare.compare import compare
from grader.grading.compare.key import AnswerKey
from grader.grading.explain.credit import MOST, agreement
from grader.grading.explain.mistake import DIAGNOSIS
from grader.grading.explain.overlap import measure
from grader.grading.requirements import broken_requirements
from grader.grading.result import Result
from grader.messages import Message
from grader.notation.parsed import Parsed
from grader.theory.budget import Budget
from grader.theory.contextfree.properties import useful_rules
from grader.theory.grammar import Grammar, Rule
from grader.theory.regular.automaton import Automaton

FormCheck = Callable[[Parsed], Message | None]
"""A function that says why an answer is not the construction asked for, whatever its language.

The message's code is `require-NAME`.
"""

_USELESS = {"require-useful", "require-clean.useless"}
"""The faults that a part of a grammar has only because the rest is missing."""


def beyond_the_given(
    result: Result, answer: Parsed, givens: Sequence[Parsed], key: AnswerKey, check: FormCheck | None
) -> Result:
    """The result of a wrong answer, without the credit that a copy of one of the givens would earn.

    Languages are compared, not texts, so no renaming or idle state hides a copy.
    """
    if not result.counterexamples:
        is_copy = any(_is_no_nearer_to_the_form(answer, given, key, check) for given in givens)
        return _scored(result, 0.0, Message.of("score.copied")) if is_copy else result
    reference, base = key.reference, 0.0
    language = reference.dfa_of(key.semantics(answer.value), Budget(DIAGNOSIS))
    for semantics in (key.semantics(given.value) for given in givens):
        if semantics.automaton and (witnesses := compare(semantics, reference).witnesses):
            if language is not None and language == reference.dfa_of(semantics, Budget(DIAGNOSIS)):
                return _scored(result, 0.0, Message.of("score.copied"))
            base = max(base, agreement(measure(semantics, reference, witnesses), function=False))
    credit = (result.details or {}).get("credit")
    if not base or credit is None or credit["one_edit"]:
        return result
    share = credit["agreement"]
    score = min(result.score or 0.0, round(MOST * (share - base) / (1 - base), 2)) if share > base else 0.0
    shares = {"score": round(100 * score), "agreement": math.floor(100 * share), "given": math.floor(100 * base)}
    return _scored(result, score, Message.of("score.beyond-given", **shares) if score else Message.of("score.copied"))


def _scored(result: Result, score: float, reason: Message) -> Result:
    return replace(result, score=score, messages=(*(said for said in result.messages if said.code != "score"), reason))


def _is_no_nearer_to_the_form(answer: Parsed, given: Parsed, key: AnswerKey, check: FormCheck | None) -> bool:
    """Whether an answer with the right language and a broken form is no better than the given.

    A grammar is better once a rule that breaks the form is gone.
    """
    ours, theirs = answer.value, given.value
    if isinstance(ours, Grammar) and isinstance(theirs, Grammar):
        gone = Counter(map(_shape, theirs.rules)) - Counter(map(_shape, ours.rules))
        return not any(_shape(rule) in gone for rule in _misfits(theirs, key, check))
    if isinstance(ours, Automaton) and isinstance(theirs, Automaton) and given.model == answer.model:
        return len(ours.states) >= len(theirs.states) and not compare(key.semantics(theirs), key.reference).witnesses
    return False


def _misfits(grammar: Grammar, key: AnswerKey, check: FormCheck | None) -> Iterator[Rule]:
    """The rules that are left out when each in turn is kept if the form allows it."""

    def faults(rules: Sequence[Rule]) -> set[str]:
        part = Parsed("cfg", Grammar(grammar.start, tuple(rules)))
        found = (*broken_requirements(part, key.problem.require, key.context), check and check(part))
        return {fault.key for fault in found if fault}

    kept: list[Rule] = []
    allowed = useful_rules(grammar) if faults(grammar.rules) & _USELESS else grammar.rules
    for rule in grammar.rules:
        if rule in allowed and faults([*kept, rule]) <= _USELESS:
            kept.append(rule)
        else:
            yield rule


def _shape(rule: Rule) -> tuple[str | bool, ...]:
    """A rule without the names of its variables. Each only says whether it is the rule's own."""
    return tuple(item if isinstance(item, str) else (item,) == rule.left for item in rule.right)
