"""Sets a pumping game up: its smallest p, whether the language is known to be in the class, and a won game."""

from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from itertools import chain, pairwise, product
from random import Random
from typing import Any

from grader.grading.kinds.base import given
from grader.grading.kinds.base.fields import Field
from grader.grading.kinds.base.given import Given, Setting, refusal
from grader.grading.kinds.base.languages import GivenLanguage, minimal_dfa
from grader.grading.kinds.pumping import _moves
from grader.grading.kinds.pumping._attack import (
    AttackTrial,
    Case,
    Exponent,
    Family,
    Instance,
    Win,
    any_exponent,
    largest_number,
    strategy_of,
)
from grader.grading.kinds.pumping._game import Lemma, Pumping
from grader.grading.spec import ProblemSpec
from grader.messages import Message
from grader.models.write import write
from grader.notation.errors import NotationError
from grader.notation.parsed import Parsed
from grader.theory.budget import Budget, OutOfBudget
from grader.theory.sets import syntax as s
from grader.theory.sets.language import SetLanguage
from grader.theory.sets.matching import Matcher
from grader.theory.slices.compare import Reference, compare
from grader.theory.words import Word

_LONGEST = 60
"""The greatest length on which a witness is compared with the set, and of the members drawn from it."""
_SMALLEST_P = 3
"""The least p that is tried. Textbooks' attacks take a p this large for granted."""

_P = s.NumberVar("p")
_SIZES: tuple[s.Term, ...] = (_P, s.operation("+", _P, s.Number(1)), s.Number(1), s.operation("*", s.Number(2), _P))
_USUAL_EXPONENTS = [Exponent(tuple(Case(s.Number(i)) for i in choices)) for choices in ((2,), (0,), (0, 2))]
_HARDER_ATTACKS = (
    ("{0}^(p^2)", "2"),
    ("{0}^(2^p)", "2"),
    ("{0}^q where q is prime, q >= p", "q + 1"),
    ("{0}^p {1}^(p^2)", "2"),
    ("{0}^p {1}^(p + p!)", "p!/|y| + 1"),
    ("{0}^p {1} {0}^(p + p!)", "p!/|y| + 1"),
)


def givens(lemma: Lemma, p: int, most: int) -> dict[str, Given]:
    return {
        "language": given.described("set"),
        "p": given.number(2, most).optional(p).hidden(),
        "word": given.word(longest=200).optional().hidden(),
        "witness": given.described(*(model for model in lemma.witnesses if model != "pda")).optional().hidden(),
    }


def pose(
    lemma: Lemma, setting: Setting, language: Parsed, p: int, word: Word | None, witness: Parsed | None
) -> Pumping:
    """Poses the game.

    An attack need only win for large p, so the smallest that is tried lies past every number in the language.
    """
    described = language.value
    assert isinstance(described, SetLanguage)
    first = max(p, _SMALLEST_P, largest_number([described.expression], Matcher(setting.alphabet, setting.budget)) + 1)
    trial, defence = AttackTrial(described, lemma.splits, first), _defence(setting, language, witness)
    if word is not None and not _wins_once(trial, word, p, Budget(3 * setting.budget.limit)):
        raise refusal("word", Message.of("problem-given.pumping-word", p=p))

    @cache
    def winner() -> dict[str, Any]:
        return {"side": "defend", "witness": defence} if defence else _attack(setting, game)

    fields = (
        Field("side", _moves.SIDE, None, Message.of("term.pumping.side")),
        Field("word", _moves.word(setting.context, first), None, Message.of("term.pumping.word")),
        Field("i", _moves.exponent(setting.context, lemma.names), None, Message.of("term.pumping.exponent")),
        Field("witness", _moves.witness(setting.alphabet), None, Message.of("term.pumping.witness")),
    )
    as_language = _language_problem(lemma, setting, language, has_witness=bool(defence))
    game = Pumping(
        lemma.prompt, fields, lemma=lemma, trial=trial, defence=as_language, winner=winner, in_class=bool(defence)
    )
    if not (defence or word or _some_word_wins_once(setting, trial, p) or winner()):
        raise refusal("language", Message.of("problem-given.pumping-undecided"))
    return game


def _language_problem(lemma: Lemma, setting: Setting, language: Parsed, *, has_witness: bool) -> ProblemSpec:
    """The problem that a witness is graded as.

    Coming near to a language that has no witness is no progress, so it earns no partial credit.
    """
    own = setting.problem
    reference = {"model": "set", "text": write("set", language.value, setting.context)}
    partial = own.partial and has_witness
    return own.derived(kind="language", reference=reference, answer=lemma.witnesses, solutions=(), partial=partial)


def _defence(setting: Setting, language: Parsed, witness: Parsed | None) -> str | None:
    """The text of a witness, where one is known: the teacher's, or the automaton of a set whose shape is regular."""
    ours = GivenLanguage(language, setting.alphabet).semantics
    if witness is None:
        if ours.automaton is None:
            return None
        return write("dfa", minimal_dfa(setting, ours.automaton).to_automaton(), setting.context)
    right, theirs, share = (
        ours.slices(),
        GivenLanguage(witness, setting.alphabet).semantics.slices(),
        setting.budget.limit // 10,
    )
    assert right is not None and theirs is not None
    difference = compare(theirs, Reference(right, Budget(share)), Budget(share), _LONGEST)
    for word in (difference.missing, difference.extra):
        if word is not None:
            raise refusal("witness", Message.of("problem-given.pumping-witness", word=setting.show(word) or "ε"))
    return write(witness.model, witness.value, setting.context)


def _attack(setting: Setting, game: Pumping) -> dict[str, Any]:
    """The first of the teacher's attacks that wins, or else one of those that a person would try first."""
    limit, trial = game.allowance(setting.problem), game.trial
    searching = Budget(3 * limit)
    with suppress(OutOfBudget):
        for family, exponent in chain(_written_attacks(setting, game), _usual_attacks(setting, trial, searching)):
            budget, strategy = Budget(limit), strategy_of(exponent, family, game.lemma.names, setting.alphabet)
            with suppress(OutOfBudget):
                if isinstance(trial.run(family, strategy, budget), Win):
                    return {"side": "attack", "word": family, "i": exponent}
            searching.spend(budget.spent)
    return {}


def _written_attacks(setting: Setting, game: Pumping) -> Iterator[tuple[Family, Exponent]]:
    texts = [solution.text for solution in setting.problem.solutions if solution.verdict == "correct"]
    symbols = [f"'{symbol}'" for symbol in (*setting.alphabet, *setting.alphabet)]
    texts += [f"word: {word.format(*symbols)}\ni: {exponent}" for word, exponent in _HARDER_ATTACKS]
    for text in texts:
        with suppress(NotationError):
            moves = game.moves_in(text)
            if moves.keys() >= {"word", "i"}:
                _moves.check_names(moves["i"], moves["word"], game.lemma.names)
                yield moves["word"], moves["i"]


def _usual_attacks(setting: Setting, trial: AttackTrial, budget: Budget) -> Iterator[tuple[Family, Exponent]]:
    for family in _runs(setting, budget):
        if _wins_once(trial, _spelled(family, trial.first, setting, budget), trial.first, budget, (0, 2)):
            yield from ((family, exponent) for exponent in _USUAL_EXPONENTS)


def _runs(setting: Setting, budget: Budget) -> Iterator[Family]:
    """Words of a few long runs."""
    for count in range(1, 6):
        for symbols in product(setting.alphabet, repeat=count):
            budget.spend()
            if all(first != second for first, second in pairwise(symbols)):
                for sizes in product(_SIZES if count < 4 else _SIZES[::2], repeat=count):
                    runs = zip(map(s.Letter, symbols), sizes, strict=True)
                    head = s.concat(letter if size == s.Number(1) else s.Repeat(letter, size) for letter, size in runs)
                    yield from [Family(head, s.TRUE, _P)] if head.free else []


def _spelled(family: Family, p: int, setting: Setting, budget: Budget) -> Word:
    return Matcher(setting.alphabet, budget).spell(family.head, {_P.name: p}) or ()


def _wins_once(trial: AttackTrial, word: Word, p: int, budget: Budget, exponents: tuple[int, ...] = ()) -> bool:
    """Whether no split of this word holds for this one p, against these exponents or any."""
    strategy = (lambda *_: exponents) if exponents else any_exponent
    return (
        len(word) >= p and trial.has(word, budget) and not any(trial.holding(Instance(word, {}), p, strategy, budget))
    )


def _some_word_wins_once(setting: Setting, trial: AttackTrial, p: int) -> bool:
    """Whether there is any sign that the attack is the side that wins."""
    budget, alphabet = Budget(setting.budget.limit), setting.alphabet
    drawn = (
        trial.language.member(alphabet, length, Random(length), Budget(setting.budget.limit // 100))
        for length in range(p, _LONGEST + 1)
    )
    sizes = range(p, 5 * p)
    two_runs = ((a,) * m + (b,) * n for a, b in product(alphabet, repeat=2) if a != b for m in sizes for n in sizes)
    for words in ((_spelled(one, p, setting, budget) for one in _runs(setting, budget)), filter(None, drawn), two_runs):
        budget.left = budget.limit
        with suppress(OutOfBudget):
            if any(_wins_once(trial, word, p, budget) for word in words):
                return True
    return False
