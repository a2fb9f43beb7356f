"""Put a grammar in Greibach normal form."""

from grader.grading.kinds.grammars._rewriting import form_kind
from grader.messages import Message
from grader.theory.contextfree.normal import greibach_form

KIND = form_kind(Message("prompt.greibach-form"), "gnf", greibach_form)
