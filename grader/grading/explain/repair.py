"""The one edit that would make an answer right, if there is one."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from grader.grading.compare.comparison import Witness, judge
from grader.grading.compare.key import AnswerKey
from grader.grading.compare.trial import steps_for
from grader.grading.explain.likeness import agrees, quick_compare
from grader.grading.limits import broken_limits
from grader.grading.requirements import broken_requirements
from grader.messages import Message
from grader.models.semantics import Semantics
from grader.models.turing import quick_steps
from grader.notation.parsed import Parsed
from grader.notation.write import show_regex
from grader.theory.budget import Budget, OutOfBudget
from grader.theory.contextfree.edits import grammar_edits, pda_edits
from grader.theory.contextfree.pda import Pda
from grader.theory.edit import Edit
from grader.theory.further.edits import further_edits
from grader.theory.further.models import Further
from grader.theory.grammar import Grammar
from grader.theory.regular import regex as rx
from grader.theory.regular.automaton import Automaton
from grader.theory.regular.edits import automaton_edits, regex_edits, transducer_edits
from grader.theory.regular.properties import regex_size
from grader.theory.regular.transducer import Mealy, Transducer
from grader.theory.turing.edits import machine_edits
from grader.theory.turing.machine import TuringMachine

FOR_A_HINT = 30_000
FOR_CREDIT = 400_000
"""A score deserves a longer search than a hint."""

_SHORT = 12
_ONE_WORD = 4_000
_ONE_GLANCE = 1_500
_ATOMS = (rx.Letter, rx.AnySymbol, rx.Epsilon, rx.EmptySet)


def edits_of(answer: Parsed, key: AnswerKey) -> Iterator[Edit[Any]]:
    value, alphabet = answer.value, key.alphabet
    if isinstance(value, Automaton):
        return automaton_edits(value, alphabet, deterministic=answer.model == "dfa")
    if isinstance(value, rx.Regex):
        return regex_edits(value, alphabet)
    if isinstance(value, Transducer):
        own = [edge.output for edge in value.transitions] if isinstance(value, Mealy) else value.outputs
        outputs = dict.fromkeys([*own, *((symbol,) for symbol in key.outputs), ()])
        return transducer_edits(value, alphabet, list(outputs))
    if isinstance(value, Grammar):
        return grammar_edits(value, alphabet)
    if isinstance(value, Further):
        return further_edits(value, key.problem.alphabet, key.outputs)
    if isinstance(value, Pda):
        return pda_edits(value, alphabet)
    return machine_edits(value, key.problem.alphabet) if isinstance(value, TuringMachine) else iter(())


def find_repair(answer: Parsed, key: AnswerKey, witnesses: Sequence[Witness], budget: Budget) -> Edit[Any] | None:
    """Nearly every edit fails on a word already known to matter, so those are tried first, the last to refute leading.

    An edit that passes them is compared with the reference; the word that refutes it joins the others.
    """
    known, size, deepest = list(witnesses), _size(answer.value), max(len(witness.word) for witness in witnesses)
    # An unrestricted grammar lists all its words up to the length asked for, so a long word must not ask for much.
    effort = replace(key.effort, testing=key.effort.testing // 30) if deepest > _SHORT else key.effort
    try:
        for edit in edits_of(answer, key):
            budget.spend(8 + size // 2)
            if not _passes(
                key.semantics(edit.result, effort if answer.model == "grammar" else None), known, key, budget
            ):
                continue
            budget.spend(_ONE_GLANCE)
            comparison = quick_compare(edit.result, key, key.reference)
            if agrees(comparison, deepest) and _keeps_form(replace(answer, value=edit.result), key):
                return edit
            known[:0] = comparison.witnesses
    except OutOfBudget:
        pass
    return None


def _passes(semantics: Semantics, known: list[Witness], key: AnswerKey, budget: Budget) -> bool:
    criteria = key.reference.criteria
    for index, witness in enumerate(known):
        word, share = witness.word, Budget(_ONE_WORD)
        got = semantics.confirm(word, min(steps_for(word, criteria), quick_steps(len(word))), share)
        budget.spend(min(share.spent, share.limit))
        if judge(word, witness.expected, got, criteria) != "agrees":
            known.insert(0, known.pop(index))
            return False
    return True


def _keeps_form(edited: Parsed, key: AnswerKey) -> bool:
    problem = key.problem
    broken = [
        *broken_requirements(edited, problem.require, key.context),
        *broken_limits(edited, problem.limits, key.context),
    ]
    return not broken


def _size(value: object) -> int:
    if isinstance(value, rx.Regex):
        return regex_size(value)
    return max(len(getattr(value, part, ())) for part in ("rules", "transitions"))


def point_at(edit: Edit[Any], answer: Parsed) -> Message:
    """Where to look, without the fix."""
    if isinstance(edit.place, str):
        return Message.of(f"one-edit.{edit.part}", place=edit.place)
    nodes: list[Any] = [answer.value]
    for index in edit.place:
        nodes.append(nodes[-1].parts[index] if isinstance(nodes[-1], rx.Union | rx.Concat) else nodes[-1].inner)
    # A lone letter may stand in many places, so the part around it is shown.
    shown = next((node for node in reversed(nodes) if not isinstance(node, _ATOMS)), nodes[0])
    return Message.of(f"one-edit.{edit.part}", place=_clipped(show_regex(shown)))


def _clipped(text: str) -> str:
    return text if len(text) <= 80 else f"{text[:80]}…"
