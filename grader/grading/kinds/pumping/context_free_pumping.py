"""Play the pumping lemma for context-free languages."""

from functools import partial

from grader.grading.kinds.base import given
from grader.grading.kinds.base.kind import Kind
from grader.grading.kinds.pumping._game import Lemma
from grader.grading.kinds.pumping._posing import givens, pose
from grader.messages import Message
from grader.theory.pumping import context_free_splits

_LEMMA = Lemma(
    Message.of("prompt.pumping.context-free"),
    "uvxyz",
    context_free_splits,
    lambda word: ((), word[:1], word[1:2], word[2:3], word[3:]),
    (*given.REGULAR, "cfg", "pda"),
    Message.of("game-turn.pumping.context-free-witness"),
)

KIND = Kind(givens(_LEMMA, p=4, most=10), partial(pose, _LEMMA))
