"""Checks the requirements that the form of an answer does not settle, by running words on it."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

from grader.grading.compare.comparison import Comparison, Witness
from grader.grading.compare.confirm import Unconfirmed
from grader.grading.compare.key import AnswerKey
from grader.grading.compare.long_words import long_words
from grader.grading.compare.testing import is_useful_length
from grader.grading.compare.trial import steps_for
from grader.grading.explain.traces import trace_to_dict
from grader.messages import Message
from grader.models.semantics import Semantics
from grader.notation.words import show_word
from grader.theory.budget import Budget, OutOfBudget
from grader.theory.contextfree.ambiguity import first_ambiguity, two_trees
from grader.theory.contextfree.properties import ll1_conflict
from grader.theory.grammar import Grammar
from grader.theory.words import Word

_SHORT_WORDS = 1_100
_CHEAP, _SUDDEN = 100, 20
"""The work of a cheap run, and a factor. A run that takes that many times more than any before it may never end."""
_HALTING = {"loops": "require-halts.loops", "hangs": "require-halts.hangs", "step-limit": "require-halts.step-limit"}


@dataclass
class Behaviour:
    """What running an answer showed about its requirements."""

    faults: list[Message] = field(default_factory=list)
    proved_fault: bool = False
    tested: list[Message] = field(default_factory=list)
    """What was merely tested and not found broken. While there is any, `correct` is no more than bounded."""
    checked_length: int | None = None
    useful: bool = True
    """False if a requirement could hardly be tested at all."""
    silent: Word | None = None
    """A word on which a machine that must halt has a run that was not seen to end."""
    details: dict[str, Any] = field(default_factory=dict)

    def fail(self, message: Message, *, proved: bool = True) -> None:
        self.faults.append(message)
        self.proved_fault |= proved


def check_by_running(answer: Semantics, key: AnswerKey, comparison: Comparison) -> Behaviour:
    """Checks requirements such as `halts` and `unambiguous`. An answer that is already refuted gets a small budget."""
    found, require = Behaviour(), key.problem.require
    allowance = answer.effort.after if comparison.witnesses else answer.effort.slices // 2
    if "unambiguous" in require and answer.grammar is not None:
        _unambiguous(answer.grammar, key, Budget(allowance), found)
    if "halts" in require:
        _halts(answer, key, comparison.witnesses, Budget(allowance), found)
    if "linear-bounded" in require:
        _linear_bounded(answer, key, Budget(allowance), found)
    if stray := answer.stray_output():
        word, step = stray
        if answer.confirm(word).outcome not in ("accept", "unfinished"):
            raise Unconfirmed(f"{word} is not printed again")
        found.fail(Message.of("extra-word.stray", word=show_word(word), steps=step))
    if caveat := answer.caveat(comparison.tested if comparison.method == "testing" and comparison.useful else None):
        found.tested.append(caveat.message)
        found.checked_length = caveat.checked_length
    return found


def _unambiguous(grammar: Grammar, key: AnswerKey, budget: Budget, found: Behaviour) -> None:
    if ll1_conflict(grammar) is None:
        return
    ambiguity = first_ambiguity(grammar, key.alphabet, budget, key.effort.length)
    word, checked = ambiguity.word, ambiguity.checked_length
    if word is None and not is_useful_length(checked, key.alphabet):
        found.useful = False
        return
    if word is None:
        found.tested.append(Message.of("tested.unambiguous", length=checked))
        found.checked_length = checked
        return
    message = Message.of("require-unambiguous", word=key.show(word))
    try:  # finding both trees confirms the count; if there is only one, that raises, and the verdict is `error`
        trees = two_trees(grammar, word, Budget(key.effort.slices))
    except OutOfBudget:
        found.fail(message, proved=False)
        return
    found.fail(message)
    found.details["ambiguity"] = {"word": key.show(word), "traces": [trace_to_dict(tree) for tree in trees]}


def _halts(answer: Semantics, key: AnswerKey, witnesses: tuple[Witness, ...], budget: Budget, found: Behaviour) -> None:
    """Looks for a run that does not halt, and records it in `found`.

    The comparison has followed a deterministic machine already. One that branches must halt on every branch.
    """
    criteria = key.reference.criteria
    endless = [(witness.word, witness.got.outcome) for witness in witnesses if witness.got.outcome in _HALTING]
    if answer.branches:
        costliest = _CHEAP
        for word in _some_words(key):
            share = Budget(max(budget.left, budget.limit // 2))
            outcome = answer.endless_run(word, steps_for(word, criteria), share)
            if outcome and (outcome != "step-limit" or criteria.binds(word)):
                endless.insert(0, (word, outcome))
                break
            if (outcome or share.left <= 0) and share.spent > _SUDDEN * costliest:
                found.silent = word
                break
            costliest, budget.left = max(costliest, share.spent), budget.left - share.spent
            if budget.left <= 0:
                break
    for word, how in endless[:1]:
        found.fail(Message.of(_HALTING[how], word=key.show(word), steps=criteria.steps), proved=how != "step-limit")


def _linear_bounded(answer: Semantics, key: AnswerKey, budget: Budget, found: Behaviour) -> None:
    tried = 0
    with suppress(OutOfBudget):
        for word in _some_words(key):
            if answer.leaves_input(word, steps_for(word, key.reference.criteria), budget):
                found.fail(Message.of("require-linear-bounded", word=key.show(word)))
                return
            tried += 1
    found.tested.append(Message.of("tested.linear-bounded", words=tried))


def _some_words(key: AnswerKey) -> Iterator[Word]:
    """The shortest inputs, then long members, on which a machine does its real work."""
    listed = 0
    for length in range(key.effort.length):
        batch = key.reference.short(length)
        if batch is None or (listed := listed + len(batch.words)) > _SHORT_WORDS:
            break
        yield from batch.words
    yield from (word for word in long_words(key.reference).members if len(word) >= length)
