"""What the kinds that ask for the given grammar in another form share."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from grader.grading.kinds.base.construction import Construction, construction
from grader.grading.kinds.base.copy_credit import FormCheck
from grader.grading.kinds.base.given import Setting, refusal
from grader.grading.kinds.base.kind import Kind
from grader.grading.kinds.grammars._spelling import GRAMMAR, grammar_in
from grader.grading.requirements import broken_requirements
from grader.grading.spec import Requirement
from grader.messages import Message
from grader.notation.parsed import Parsed
from grader.theory.budget import Budget
from grader.theory.contextfree.properties import useful_rules
from grader.theory.grammar import Grammar


def rewriting(
    setting: Setting,
    prompt: Message,
    given: Parsed,
    worked: Grammar,
    require: Sequence[Requirement] = (),
    check: FormCheck | None = None,
) -> Construction:
    """The task of rewriting a grammar in another form.

    Answers are compared with the given grammar, so no verdict rests on the computed solution. The prompt may word the
    course's convention by its parameters `empty` and `greibach`.
    """
    if not useful_rules(grammar_in(given)):
        raise refusal("grammar", Message.of("problem-given.no-words"))
    if not any(broken_requirements(given, require, setting.context)) and not (check and check(given)):
        raise refusal("grammar", Message.of("problem-given.in-form"))
    solution, forms = Parsed("cfg", worked), setting.context.conventions.normal_forms
    terms = {"empty": f"normal-forms.{forms}", "greibach": "greibach.loose" if forms == "loose" else "greibach.strict"}
    prompt = replace(prompt, params={**prompt.params, **terms})
    return construction(setting, prompt, solution, reference=given, require=require, check=check, given=[given])


def form_kind(prompt: Message, form: Requirement, into: Callable[[Grammar, Budget], Grammar]) -> Kind:
    def pose(setting: Setting, grammar: Parsed) -> Construction:
        return rewriting(setting, prompt, grammar, into(grammar_in(grammar), setting.budget), [form])

    return Kind({"grammar": GRAMMAR}, pose, answers=("cfg",))
