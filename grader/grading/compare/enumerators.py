"""Compares an enumerator with a reference: it must print only members, and every short member."""

from collections.abc import Iterable, Iterator
from itertools import groupby

from grader.grading.compare.comparison import Comparison, Witness, judge
from grader.grading.compare.long_words import labelled, long_words, one_of_each
from grader.grading.compare.nontermination import steps_due
from grader.grading.compare.reference import Reference
from grader.grading.compare.testing import USEFUL_LENGTH, USEFUL_MEMBERS
from grader.models.enumerator import EnumeratorSemantics
from grader.models.semantics import ACCEPT
from grader.theory.budget import Budget
from grader.theory.slices.graph import MAX_LENGTH
from grader.theory.words import Word, shortlex


def check_listing(answer: EnumeratorSemantics, reference: Reference) -> Comparison:
    """Compares the words that an enumerator prints with the reference's members.

    A long member that is not yet printed refutes nothing. If far longer ones are printed, a person must look at it.
    """
    witnesses, confirmed, doubted = _extras(answer, reference)
    checked, unprinted = -1, None
    for length, members in enumerate(_members(reference, answer.effort.length, answer.effort.words)):
        if (unprinted := next((word for word in members if word not in answer.listing.words), None)) is not None:
            break
        checked = length
    if unprinted is None:
        unprinted = next((word for word in long_words(reference).members if word not in answer.listing.words), None)
    if unprinted is None and answer.listing.reach > checked:  # a rule first fired on a word longer than those
        lengths, budget = range(checked + 1, answer.listing.reach + 3), Budget(answer.effort.testing)
        late = reference.domain.among(one_of_each(reference, lengths, (), Budget(budget.left)), budget)
        unprinted = next((word for word in late if word not in answer.listing.words), None)
    if unprinted is not None:
        got = answer.run_fast(unprinted, Budget(0))
        if judge(unprinted, ACCEPT, got, reference.criteria) == "open":
            got = answer.fate(unprinted, Budget(answer.effort.testing // 10)) or got
        if judge(unprinted, ACCEPT, got, reference.criteria) == "missing":
            witnesses.append(Witness("missing", unprinted, ACCEPT, got))
    checked = min([checked, *(length - 1 for length in doubted)])
    useful = checked >= min(USEFUL_LENGTH, reference.criteria.length)
    if answer.listing.reach > MAX_LENGTH:  # what its late rules print must have been compared
        useful = useful and not doubted and max(map(len, answer.printed), default=0) >= answer.listing.reach
    silent = None if unprinted is None or _on_its_way(answer, unprinted) else unprinted
    useful = useful and silent is None and (unprinted is None or confirmed >= USEFUL_MEMBERS)
    return Comparison("testing", checked, tuple(witnesses), useful, tested=confirmed, silent=silent)


def _on_its_way(answer: EnumeratorSemantics, word: Word) -> bool:
    """Whether the enumerator may still print the word: it has not gone far past it, nor taken far too long.

    It must also have printed its latest word without a state that it had not needed before, which a table cannot.
    """
    listing = answer.listing
    paces = {len(printed): listing.words[printed] for printed in answer.printed}
    skipped = max(paces, default=0) > len(word) * 3 // 2 + 1
    repeats = sum(step >= listing.last_new_state for step in listing.words.values()) >= 2
    return not skipped and repeats and listing.steps <= steps_due(paces, len(word))


def _extras(answer: EnumeratorSemantics, reference: Reference) -> tuple[list[Witness], int, list[int]]:
    """The first word printed that is no member, how many before it are, and the lengths of those left open."""
    budget, confirmed = Budget(answer.effort.testing), 0
    doubted: list[int] = []
    for length, group in groupby(sorted(answer.printed, key=shortlex(answer.alphabet)), key=len):
        words = reference.domain.among(list(group), budget)
        batch = labelled(reference, reference.kept if length <= answer.effort.length else None, words, budget)
        for word, expected in zip(*batch, strict=True):
            if expected.outcome != "accept":
                return [Witness("extra", word, expected, answer.run_fast(word, budget))], confirmed, doubted
            confirmed += 1
        if len(batch.words) < len(words) or budget.left <= 0:
            doubted.append(length)
    return [], confirmed, doubted


def _members(reference: Reference, longest: int, most: int) -> Iterator[Iterable[Word]]:
    """The reference's members of each length, in order.

    Without slices, at most `most` words are tried, and those left open count as non-members.
    """
    for length in range(longest + 1):
        if reference.kept is not None and (members := reference.kept.at(length)) is not None:
            yield reference.kept.graph.words(members)
        elif (batch := reference.short(length)) is not None and (most := most - len(batch.words)) >= 0:
            yield batch.members
        else:
            return
