"""Chooses and runs the strongest comparison that an answer and a reference allow."""

from contextlib import suppress
from dataclasses import replace

from grader.grading.compare.comparison import Comparison, Method, Witness
from grader.grading.compare.enumerators import check_listing
from grader.grading.compare.reference import Reference
from grader.grading.compare.sampling import sample
from grader.grading.compare.testing import is_useful_length, try_words
from grader.grading.compare.trial import Trial
from grader.models.enumerator import EnumeratorSemantics
from grader.models.fst import FstSemantics
from grader.models.semantics import ACCEPT, REJECT, Semantics
from grader.models.transducer import TransducerSemantics
from grader.theory.budget import Budget, OutOfBudget
from grader.theory.contextfree.proof import same_grammar
from grader.theory.difference import Difference
from grader.theory.regular import congruence, product
from grader.theory.regular.fst_outputs import as_fst, first_wrong_input
from grader.theory.regular.outputs import compare_outputs
from grader.theory.slices import compare as slices

FiniteOutputs = TransducerSemantics | FstSemantics
"""The finite-state transducers, any two of which are compared exactly."""


def compare(answer: Semantics, reference: Reference, *, first_only: bool = False) -> Comparison:
    """Compares an answer with the reference. The witnesses are not yet confirmed; with `first_only`, one is enough."""
    if reference.criteria.function:
        comparison = _same_outputs(answer, reference)
    else:
        comparison = _same_language(answer, reference, first_only)
    if comparison is None and isinstance(answer, EnumeratorSemantics):
        return check_listing(answer, reference)
    if comparison is None:
        return try_words(answer, reference, first_only=first_only)
    if comparison.witnesses or comparison.checked_length is None:
        return comparison
    trial = Trial(answer, reference.criteria, Budget(0))
    if answer.effort.sampling:
        comparison = sample(comparison, trial, reference, comparison.checked_length, answer.effort.sampling)
    return replace(comparison, useful=comparison.useful and _deep_enough(comparison, reference, trial))


def _same_outputs(answer: Semantics, reference: Reference) -> Comparison | None:
    theirs, domain = reference.semantics, reference.domain.dfa
    if not isinstance(answer, FiniteOutputs) or not isinstance(theirs, FiniteOutputs) or domain is None:
        return None
    try:
        if isinstance(answer, TransducerSemantics) and isinstance(theirs, TransducerSemantics):
            budget = Budget(answer.effort.product // 2)
            word = compare_outputs(answer.value, theirs.value, answer.alphabet, budget, domain=domain)
        else:
            budget = Budget(answer.effort.product // 4)
            word = first_wrong_input(as_fst(answer.value), as_fst(theirs.value), domain, budget)
    except OutOfBudget:
        return None
    witnesses = () if word is None else (Witness("output", word, theirs.confirm(word), answer.confirm(word)),)
    return Comparison("product", None, witnesses)


def _same_language(answer: Semantics, reference: Reference, first_only: bool) -> Comparison | None:
    """Compares two languages by product, slices or congruence; None if none of these applies.

    Slices may go far deeper than a product that outgrew its budget: "the 30th symbol from the end" has tiny ones. Two
    automata that large may first differ at any length, so without a proof their agreement is not enough.
    """
    exact = _by_product(answer, reference, first_only)
    if exact and (exact.witnesses or exact.checked_length is None):
        return exact
    sliced = _by_slices(answer, reference, first_only)
    if exact is None or (sliced and (sliced.witnesses or sliced.checked_length is None)):
        return sliced
    if settled := _by_congruence(answer, reference):
        return settled
    deeper = sliced if sliced and (sliced.checked_length or 0) > (exact.checked_length or 0) else exact
    return replace(deeper, useful=False)


def _by_congruence(answer: Semantics, reference: Reference) -> Comparison | None:
    if reference.prepared is not None and (prepared := reference.prepared_of(answer)) is not None:
        with suppress(OutOfBudget):
            return _comparison(
                "product", congruence.compare(prepared, reference.prepared, Budget(answer.effort.slices))
            )
    return None


def _by_product(answer: Semantics, reference: Reference, first_only: bool) -> Comparison | None:
    if reference.prepared is None or (prepared := reference.prepared_of(answer)) is None:
        return None
    budget = Budget(answer.effort.product)
    return _comparison("product", product.compare(prepared, reference.prepared, budget, first_only=first_only))


def _by_slices(answer: Semantics, reference: Reference, first_only: bool) -> Comparison | None:
    if reference.kept is None or (ours := answer.slices()) is None:
        return None
    effort, theirs = answer.effort, reference.semantics.grammar
    if answer.grammar and theirs and same_grammar(answer.grammar, theirs, Budget(effort.after)):
        return Comparison("same-grammar", None)
    after = 0 if first_only else effort.after
    narrowed = reference.domain.narrow(ours)
    return _comparison(
        "slices", slices.compare(narrowed, reference.kept, Budget(effort.slices), effort.length, after=after)
    )


def _comparison(method: Method, difference: Difference) -> Comparison:
    witnesses = []
    if difference.missing is not None:
        witnesses.append(Witness("missing", difference.missing, ACCEPT, REJECT))
    if difference.extra is not None:
        witnesses.append(Witness("extra", difference.extra, REJECT, ACCEPT))
    return Comparison(method, difference.checked_length, tuple(witnesses))


def _deep_enough(comparison: Comparison, reference: Reference, trial: Trial) -> bool:
    """Whether the lengths compared were more than the very shortest, and reached the reference's first member."""
    checked, kept = comparison.checked_length or 0, reference.kept
    if not is_useful_length(checked, reference.semantics.alphabet):
        return False
    if kept is None or trial.members:
        return True
    return any(kept.at(length) for length in range(checked + 1)) or reference.is_empty
