"""A grammar whose variables are single capitals, and whose first row is the start's."""

from grader.notation.jflap.export.characters import CAPITALS, check_input, shorten
from grader.theory.grammar import Form, Grammar, Rule, Variable
from grader.theory.words import Alphabet


def rows(grammar: Grammar, alphabet: Alphabet | None) -> list[tuple[str, str]]:
    def text(form: Form) -> str:
        return "".join(letters.get(item.name, item.name) if isinstance(item, Variable) else item for item in form)

    terminals = {item for rule in grammar.rules for item in rule.left + rule.right if isinstance(item, str)}
    check_input(terminals, lambda symbol: any(map(str.isupper, symbol)))
    check_input(alphabet or ())
    names = [variable.name for variable in grammar.variables]
    kept = {name for name in names if len(name) == 1 and name in CAPITALS}
    letters = shorten((name for name in names if name not in kept), kept, CAPITALS, CAPITALS.__contains__)
    start = (grammar.start,)
    rules = sorted(grammar.rules, key=lambda rule: rule.left != start)
    if not rules or rules[0].left != start:
        rules.insert(0, Rule(start, start))
    return [(text(rule.left), text(rule.right)) for rule in rules]
