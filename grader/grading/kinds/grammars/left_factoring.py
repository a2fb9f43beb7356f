"""Factor out the beginnings that a variable's rules share."""

from collections.abc import Callable, Iterable

from grader.grading.kinds.base.construction import Construction
from grader.grading.kinds.base.given import Setting
from grader.grading.kinds.base.kind import Kind
from grader.grading.kinds.grammars._rewriting import rewriting
from grader.grading.kinds.grammars._spelling import GRAMMAR, grammar_in
from grader.messages import Message
from grader.notation.grammar.writer import show_rule
from grader.notation.parsed import Parsed
from grader.theory.contextfree.lookahead_fast import beginnings
from grader.theory.contextfree.normal import left_factored
from grader.theory.contextfree.numbered import numbered
from grader.theory.contextfree.properties import useful_rules
from grader.theory.grammar import Form, Grammar, Rule, Variable

_Starts = Iterable[Variable | str]


def _clash(key: str, grammar: Grammar, starts: Callable[[Grammar], Iterable[_Starts]]) -> Message | None:
    """A message about two rules of one variable that start alike, if there are any."""
    seen: dict[tuple[Form, Variable | str], Rule] = {}
    for rule, own in zip(grammar.rules, starts(grammar), strict=True):
        for start in own:
            if (rival := seen.setdefault((rule.left, start), rule)) != rule:
                symbol = start if isinstance(start, str) else start.name
                return Message.of(key, first=show_rule(rival, grammar), second=show_rule(rule, grammar), symbol=symbol)
    return None


def _shared(grammar: Grammar) -> Message | None:
    return _clash("require-factored.shared", grammar, lambda own: (rule.right[:1] for rule in own.rules))


def _hidden(grammar: Grammar) -> Message | None:
    used = Grammar(grammar.start, useful_rules(grammar))
    return _clash("require-factored.hidden", used, lambda own: beginnings(numbered(own)))


def _pose(setting: Setting, grammar: Parsed) -> Construction:
    """Poses the factoring.

    `S -> A | B` would hide any shared beginning. That is refused wherever plain factoring leaves none hidden.
    """
    worked = left_factored(grammar_in(grammar), setting.budget)
    thorough = _hidden(worked) is None

    def check(answer: Parsed) -> Message | None:
        assert isinstance(answer.value, Grammar)
        return _shared(answer.value) or (_hidden(answer.value) if thorough else None)

    prompt = Message.of("prompt.left-factoring.thorough") if thorough else Message.of("prompt.left-factoring.plain")
    return rewriting(setting, prompt, grammar, worked, check=check)


KIND = Kind({"grammar": GRAMMAR}, _pose, answers=("cfg",))
