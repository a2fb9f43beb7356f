"""Play the pumping lemma for regular languages."""

from functools import partial

from grader.grading.kinds.base import given
from grader.grading.kinds.base.kind import Kind
from grader.grading.kinds.pumping._game import Lemma
from grader.grading.kinds.pumping._posing import givens, pose
from grader.messages import Message
from grader.theory.pumping import regular_splits

_LEMMA = Lemma(
    Message.of("prompt.pumping.regular"),
    "xyz",
    regular_splits,
    lambda word: (word[:1], word[1:3], word[3:]),
    given.REGULAR,
    Message.of("game-turn.pumping.regular-witness"),
)

KIND = Kind(givens(_LEMMA, p=5, most=20), partial(pose, _LEMMA))
