"""Play the pumping lemma for regular languages."""

from functools import partial

from grader.grading.kinds.frame import given
from grader.grading.kinds.frame.kind import Kind
from grader.grading.kinds.pumping._game import Lemma
from grader.grading.kinds.pumping._posing import givens, pose
from grader.messages import Message
from grader.theory.pumping import MOST_PUMPED, regular_splits

_LEMMA = Lemma(Message.of("prompt.pumping.regular", most=MOST_PUMPED), "xyz", slice(0, 2), regular_splits, most=20)

KIND = Kind(Message.of("kind.regular-pumping"), givens(_LEMMA, 5, *given.REGULAR), partial(pose, _LEMMA))
