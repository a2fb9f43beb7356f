"""Build a pushdown automaton for a grammar's language."""

from itertools import chain, count

from grader.grading.kinds.base.construction import Construction, construction
from grader.grading.kinds.base.given import Setting, refusal
from grader.grading.kinds.base.kind import Kind
from grader.grading.kinds.grammars._spelling import GRAMMAR, grammar_in
from grader.messages import Message
from grader.notation.parsed import Parsed
from grader.theory.contextfree.pda import Move, Pda
from grader.theory.contextfree.properties import useful_rules
from grader.theory.grammar import Form, Grammar, Variable
from grader.theory.words import Word


def _top_down(grammar: Grammar, setting: Setting) -> Pda:
    """The top-down PDA of a grammar.

    It ends in an accepting state with an empty stack, and only then, so it suits every way of accepting.
    """
    conventions, taken = setting.context.conventions, set(setting.alphabet)

    def free(wanted: str) -> str:
        names = chain([wanted] if wanted.rstrip("'").isalnum() else [], (f"X{number}" for number in count(1)))
        taken.add(name := next(name for name in names if name not in taken))
        return name

    bottom = free(conventions.pda_start_stack or "Z")
    names = {variable: free(variable.name) for variable in grammar.variables}

    def stacked(form: Form) -> Word:
        return tuple(names[item] if isinstance(item, Variable) else item for item in form)

    terminals = dict.fromkeys(item for rule in grammar.rules for item in rule.right if isinstance(item, str))
    moves = (
        Move("p", (), (bottom,), "q", (names[grammar.start], bottom)),
        *(Move("q", (), stacked(left), "q", stacked(right)) for left, right in grammar.rules),
        *(Move("q", (symbol,), (symbol,), "q", ()) for symbol in terminals),
        Move("q", (), (bottom,), "f", ()),
    )
    return Pda(("p", "q", "f"), "p", frozenset({"f"}), moves, (bottom,), conventions.pda_accept)


def _pose(setting: Setting, grammar: Parsed) -> Construction:
    if not useful_rules(grammar_in(grammar)):
        raise refusal("grammar", Message.of("problem-given.no-words"))
    worked = Parsed("pda", _top_down(grammar_in(grammar), setting))
    return construction(setting, Message.of("prompt.grammar-to-pda"), worked, reference=grammar)


KIND = Kind({"grammar": GRAMMAR}, _pose, answers=("pda",))
