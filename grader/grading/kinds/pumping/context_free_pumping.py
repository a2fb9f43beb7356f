"""Play the pumping lemma for context-free languages."""

from functools import partial

from grader.grading.kinds.frame import given
from grader.grading.kinds.frame.kind import Kind
from grader.grading.kinds.pumping._game import Lemma
from grader.grading.kinds.pumping._posing import givens, pose
from grader.messages import Message
from grader.theory.pumping import MOST_PUMPED, context_free_splits

_PROMPT = Message.of("prompt.pumping.context-free", most=MOST_PUMPED)
_LEMMA = Lemma(_PROMPT, "uvxyz", slice(1, 4), context_free_splits, most=10)

KIND = Kind(Message.of("kind.context-free-pumping"), givens(_LEMMA, 4, *given.REGULAR, "cfg"), partial(pose, _LEMMA))
