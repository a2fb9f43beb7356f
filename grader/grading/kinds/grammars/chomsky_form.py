"""Put a grammar in Chomsky normal form."""

from grader.grading.kinds.grammars._rewriting import form_kind
from grader.messages import Message
from grader.theory.contextfree.normal import chomsky_form

KIND = form_kind(Message("prompt.chomsky-form"), "cnf", chomsky_form)
