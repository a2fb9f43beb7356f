"""Tests an answer on long words from both sides, past the last length at which all words were compared."""

from dataclasses import replace
from random import Random

from grader.grading.compare.comparison import Comparison, Witness, judge
from grader.grading.compare.long_words import lengths_after, long_words, own_members
from grader.grading.compare.reference import Reference, WordBatch
from grader.grading.compare.series import series_of
from grader.grading.compare.structural_words import try_structure
from grader.grading.compare.trial import Trial, by_length, steps_for, untried
from grader.models.semantics import Semantics
from grader.theory.budget import Budget
from grader.theory.turing.members import shrink
from grader.theory.words import Word, shortlex

_SHRINK_TRIES = 600


def sample(comparison: Comparison, trial: Trial, reference: Reference, beyond: int, allowance: int) -> Comparison:
    """`comparison`, with what words longer than `beyond` add to it."""
    settled, known = trial.settled, list(trial.members)
    trial.longest = 0
    tried: set[Word] = set()
    useful = comparison.useful
    if trial.answer.effort.sampling:
        _try_series(trial, reference, beyond, tried)
        useful = (bool(trial.witnesses) or try_structure(trial, reference, beyond, tried)) and useful
    if not trial.witnesses:
        _try(trial, untried(long_words(reference), tried), beyond, Budget(allowance * 2 // 3))
    if not trial.witnesses and not reference.criteria.function:
        budget, rng = Budget(allowance // 3), Random(reference.criteria.seed)
        drawn = own_members(trial.answer, lengths_after(beyond), known[:200], rng, Budget(allowance // 3))
        words = reference.domain.among(
            sorted({word for word in drawn if len(word) > beyond} - tried, key=_order), budget
        )
        _try(trial, WordBatch(words, reference.semantics.settled(words, budget)), beyond, Budget(allowance // 3))
    witnesses = tuple(_shrunk(witness, trial.answer, reference) for witness in trial.witnesses.values())
    comparison = replace(comparison, witnesses=witnesses, useful=useful, sampled=trial.settled - settled)
    return replace(comparison, longest=trial.longest, most_steps=trial.most_steps)


def _order(word: Word) -> tuple[int, Word]:
    return len(word), word


def _try_series(trial: Trial, reference: Reference, beyond: int, tried: set[Word]) -> None:
    """Tries all the series length by length, so that the first wrong word found is most often the shortest."""
    effort = trial.answer.effort
    # Words are parsed one by one in plain code, which is far dearer than running a machine on a batch.
    parses = trial.answer.slices() is not None
    series = series_of(reference)[: 1 if parses else None]
    shares = [(kind, Budget(effort.sampling // 2 if parses else effort.testing // 6)) for kind in series]
    order, length = shortlex(trial.answer.alphabet), beyond
    while shares and not trial.witnesses:
        length += 1
        shares = [(kind, share) for kind, share in shares if share.left > 0 and kind.at(length) is not None]
        found: list[Witness] = []
        for kind, share in shares:
            trial.run(untried(kind.at(length) or WordBatch((), ()), tried), share)
            found += trial.witnesses.values()
            trial.witnesses = {}
        for witness in sorted(found, key=lambda witness: order(witness.word)):
            trial.witnesses.setdefault(witness.fault, witness)


def _try(trial: Trial, words: WordBatch, beyond: int, budget: Budget) -> None:
    scouts, rest = _scouts_and_rest(by_length(*words, beyond))
    for batches, allowance in ((scouts, budget.left // 2), (rest, None)):
        share = Budget(allowance or budget.left)
        for batch in batches:
            if trial.witnesses or share.left <= 0:
                break
            trial.run(batch, share)
        budget.left -= share.spent


def _scouts_and_rest(batches: list[WordBatch]) -> tuple[list[WordBatch], list[WordBatch]]:
    """Splits batches in two: a member and a non-member at each of a few growing lengths, and the rest.

    The first part is tried first, so that a small budget reaches far.
    """
    scouts: list[WordBatch] = []
    rest: list[WordBatch] = []
    due = {True: 0, False: 0}
    for words, expected in batches:
        length, members = len(words[0]), [run.outcome == "accept" for run in expected]
        # The middle one of its kind, since the first and the last in order are the least typical.
        places = {kind: [at for at, member in enumerate(members) if member == kind] for kind in due}
        picked = {kind: at[len(at) // 2] for kind, at in places.items() if at and length >= due[kind]}
        due |= dict.fromkeys(picked, length + length // 3)
        others = [at for at in range(len(words)) if at not in picked.values()]
        for group, indices in ((scouts, list(picked.values())), (rest, others)):
            group.append(WordBatch([words[at] for at in indices], [expected[at] for at in indices]))
    return scouts, rest


def _shrunk(witness: Witness, answer: Semantics, reference: Reference) -> Witness:
    budget, criteria, found = Budget(answer.effort.testing // 2), reference.criteria, {witness.word: witness}

    def still_wrong(word: Word) -> bool:
        if budget.left <= 0 or not reference.domain.among([word], budget):
            return False
        expected = reference.semantics.runs([word], budget)[0]
        got = answer.runs([word], budget, steps_for(word, criteria, expected))[0]
        if judge(word, expected, got, criteria) == witness.fault:
            found[word] = Witness(witness.fault, word, expected, got)
        return word in found

    return found[shrink(witness.word, answer.alphabet, still_wrong, _SHRINK_TRIES)]
