"""What derivations and trees share: why one form cannot follow another, and why a form cannot become the word."""

from collections.abc import Sequence
from itertools import takewhile

from grader.grading.kinds.base import given
from grader.grading.kinds.base.given import refusal
from grader.grading.kinds.grammars._spelling import Spelling
from grader.messages import Message
from grader.theory.budget import Budget
from grader.theory.contextfree.spans import Spans, variable_places
from grader.theory.grammar import Form, Rule, Variable
from grader.theory.words import Word

LONGEST_WORD = 30
WORD = given.word(LONGEST_WORD)

_FEW_CHOICES = 60
"""The most choices of a step for which two steps taken at once are told from other mistakes."""


def spans_of(spelling: Spelling, word: Word, budget: Budget) -> Spans:
    """Which parts of a given word each variable derives. The grammar must derive the word."""
    spans = Spans(spelling.grammar, word, budget)
    if spelling.grammar.start not in spans.deriving(0, len(word)):
        raise refusal("word", Message.of("problem-given.not-derived"))
    return spans


def step_fault(spelling: Spelling, order: str, before: Form, after: Form, budget: Budget) -> Message | None:
    """Why one form does not follow from another in one step, if so. `order` is `leftmost`, `rightmost` or `any`."""
    shown = {"before": spelling.show(*before), "after": spelling.show(*after)}
    places = variable_places(before)
    if not places:
        return Message.of("wrong-derivation.finished", **shown)
    due = {"leftmost": places[:1], "rightmost": places[-1:], "any": places}[order]
    legal = _successors(spelling, before, due, budget)
    if after in legal:
        return None
    if after == before:
        return Message.of("wrong-derivation.same", **shown)
    if after in (anywhere := _successors(spelling, before, places, budget)):
        return Message.of(f"wrong-derivation.not-{order}", variable=spelling.show(before[due[0]]), **shown)
    near = anywhere if len(anywhere) <= _FEW_CHOICES else []
    if any(after in _successors(spelling, form, variable_places(form), budget) for form in near):
        return Message.of("wrong-derivation.two-steps", **shown)
    for place in due:
        middle = after[place : max(place, len(after) - len(before) + place + 1)]
        if after == (*before[:place], *middle, *before[place + 1 :]):
            return Message.of("wrong-derivation.no-rule", rule=spelling.rule(Rule((before[place],), middle)), **shown)
    return Message.of("wrong-derivation.context", **shown)


def _successors(spelling: Spelling, form: Form, places: Sequence[int], budget: Budget) -> list[Form]:
    found = [
        (*form[:place], *right, *form[place + 1 :])
        for place in places
        for left, right in spelling.grammar.rules
        if left[0] == form[place]
    ]
    budget.spend(1 + len(places) * len(spelling.grammar.rules) // 4 + len(found))
    return found


def dead_end(spelling: Spelling, spans: Spans, form: Form, budget: Budget) -> Message | None:
    """Why the word cannot be derived from this form, if so."""
    if spans.distance(form, budget) is not None:
        return None
    word = spans.word
    shown = {"form": spelling.show(*form), "word": spelling.show(*word)}
    if not variable_places(form):
        return Message.of("wrong-derivation.other-word", **shown)
    if (prefix := _terminals_first(form)) != word[: len(prefix)]:
        return Message.of("wrong-derivation.prefix", part=spelling.show(*prefix), **shown)
    if (suffix := _terminals_first(form[::-1])) != word[::-1][: len(suffix)]:
        return Message.of("wrong-derivation.suffix", part=spelling.show(*suffix[::-1]), **shown)
    if spare := [item for item in form if isinstance(item, str) and form.count(item) > word.count(item)]:
        return Message.of("wrong-derivation.too-many", symbol=spare[0], **shown)
    return Message.of("wrong-derivation.dead-end", **shown)


def _terminals_first(form: Form) -> Form:
    return tuple(takewhile(lambda item: not isinstance(item, Variable), form))
