"""Remove left recursion: direct, indirect, or hidden behind nullable variables."""

from grader.grading.kinds.grammars._rewriting import form_kind
from grader.messages import Message
from grader.theory.contextfree.normal import without_left_recursion

KIND = form_kind(Message.of("prompt.left-recursion"), "no-left-recursion", without_left_recursion)
