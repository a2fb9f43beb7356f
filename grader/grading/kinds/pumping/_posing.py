"""Setting a pumping game up: its p, the side that wins, and the words to play."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import chain, islice, pairwise, product
from random import Random
from typing import Any

from grader.grading.kinds.frame import given
from grader.grading.kinds.frame.fields import Field
from grader.grading.kinds.frame.given import Given, Setting, refusal
from grader.grading.kinds.frame.languages import Language, minimal_dfa
from grader.grading.kinds.pumping import _moves
from grader.grading.kinds.pumping._game import Lemma, Pumping, membership
from grader.messages import Message
from grader.notation.reading import Model, Reading
from grader.theory.budget import Budget, OutOfBudget
from grader.theory.grammar import Grammar
from grader.theory.pumping import hardest, pumping_length, way_out
from grader.theory.sets.language import SetLanguage
from grader.theory.slices.compare import Reference, compare
from grader.theory.words import Word

_LONGEST = 60
"""Of the words that the server looks at."""
_OFFERED = 10
"""Words of which one is played against the defence."""


def givens(lemma: Lemma, p: int, *witnesses: Model) -> dict[str, Given]:
    return {
        "language": given.described("set"),
        "p": given.number(2, lemma.most).optional(p).hidden(),
        "word": given.word(longest=200).optional().hidden(),
        "witness": given.described(*witnesses).optional().hidden(),
    }


def pose(
    lemma: Lemma, setting: Setting, language: Reading, p: int, word: Word | None, witness: Reading | None
) -> Pumping:
    described, alphabet = language.value, setting.alphabet
    assert isinstance(described, SetLanguage)
    sure = _sure_length(setting, language, witness)
    if (p := max(p, sure or 0)) > lemma.most:
        raise refusal("language", Message.of("problem-given.pumping-length", needed=p, most=lemma.most))
    has = membership(described, setting.budget)
    if word is not None and (len(word) < p or not has(word) or hardest(lemma.splits(word, p), has).exponent is None):
        raise refusal("word", Message.of("problem-given.pumping-word", p=p))
    if (served := _served(setting, lemma, described, p, has) or word) is None:
        raise refusal("language", Message.of("problem-given.pumping-no-words", p=p))
    if word is None and sure is None:
        word = _winning_word(setting, lemma, described, p, has)
    reply = hardest(lemma.splits(word or served, p), has)
    won: dict[str, Any] = {"word": word, "i": reply.exponent} if word else {"split": reply.split}
    written = _moves.word(alphabet, p)
    fields = (
        Field("side", _moves.SIDE, "attack" if word else "defend", Message.of("term.pumping.side")),
        Field("word", written, won.get("word"), Message.of("term.pumping.word")),
        Field("i", _moves.exponent(), won.get("i"), Message.of("term.pumping.exponent")),
        Field("split", _moves.split(written, lemma.names), won.get("split"), Message.of("term.pumping.split")),
    )
    return Pumping(
        lemma.prompt,
        fields,
        lemma=lemma,
        language=described,
        alphabet=alphabet,
        p=p,
        refutable=bool(word),
        served=served,
    )


def _sure_length(setting: Setting, language: Reading, witness: Reading | None) -> int | None:
    """A p with which every word can be pumped, where one is known."""
    sides = [Language(reading, setting.alphabet).side for reading in (language, witness) if reading]
    if witness:
        ours, theirs = (side.slices() for side in sides)
        assert ours is not None and theirs is not None
        share = setting.budget.limit // 10
        difference = compare(theirs, Reference(ours, Budget(share)), Budget(share), _LONGEST)
        for word in (difference.missing, difference.extra):
            if word is not None:
                raise refusal("witness", Message.of("problem-given.pumping-witness", word=setting.show(word) or "ε"))
    if automaton := next(filter(None, (side.automaton for side in sides)), None):
        return len(minimal_dfa(setting, automaton).table)
    return pumping_length(witness.value, setting.budget) if witness and isinstance(witness.value, Grammar) else None


def _drawn(setting: Setting, language: SetLanguage, p: int) -> Iterator[Word]:
    """A member of each length from p on, always the same one."""
    for length in range(p, _LONGEST + 1):
        share = Budget(setting.budget.limit // 100)
        word = language.member(setting.alphabet, length, Random(length), share)
        setting.budget.spend(min(share.spent, share.limit))
        if word is not None:
            yield word


def _served(setting: Setting, lemma: Lemma, language: SetLanguage, p: int, has: Callable[[Word], bool]) -> Word | None:
    """The word with the fewest splits that seem to hold. If it can it has one, or it would give the attack away."""

    def ease(word: Word) -> tuple[bool, int]:
        holding = sum(way_out(split, has, (0, 2)) is None for split in lemma.splits(word, p))
        return not holding, holding

    words = islice(_drawn(setting, language, p), _OFFERED)
    rated, enough = {}, setting.budget.left - setting.budget.limit // 5
    for word in words:
        rated[word] = ease(word)
        if setting.budget.left < enough:
            break
    return min(rated, key=rated.__getitem__, default=None)


def _winning_word(setting: Setting, lemma: Lemma, language: SetLanguage, p: int, has: Callable[[Word], bool]) -> Word:
    """Tries what a person would, words of a few long runs, and also members of every length."""

    def runs(count: int, sizes: tuple[int, ...]) -> Iterator[Word]:
        for symbols in product(setting.alphabet, repeat=count):
            setting.budget.spend()
            if all(first != second for first, second in pairwise(symbols)):
                for lengths in product(sizes, repeat=count):
                    yield tuple(symbol for symbol, size in zip(symbols, lengths, strict=True) for _ in range(size))

    tried = chain(
        *(runs(count, (p, p + 1, 1, 2 * p)) for count in (1, 2, 3)),
        runs(4, (p, 1)),
        _drawn(setting, language, p),
        runs(2, tuple(range(p, 5 * p))),
        runs(5, (p, 1)),
    )
    with suppress(OutOfBudget):
        for word in tried:
            if len(word) >= p and has(word) and hardest(lemma.splits(word, p), has).exponent is not None:
                return word
    raise refusal("language", Message.of("problem-given.pumping-unknown", p=p))
