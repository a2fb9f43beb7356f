"""Grammars: a capital is a variable, and any other character a terminal."""

import re
from collections.abc import Collection

from grader.messages import Message
from grader.notation import limits
from grader.notation.jflap.document import Element
from grader.notation.jflap.drawing import part
from grader.notation.jflap.labels import Labels, typed_empty, visible
from grader.notation.lexicon import excerpt
from grader.theory.grammar import Form, Grammar, Rule, Variable

_LONG_VARIABLE = re.compile(r"[A-Z](?:[0-9₀-₉]+|'+|_\w+|[a-z]{2,})|<[^<>]+>")


def read_grammar_7(root: Element, labels: Labels) -> Grammar:
    rules = _rules(root.all("production"), ("left", "right"), labels, ())
    if not rules:
        raise root.error(Message.of("jflap-empty.grammar"))
    first, element = next(iter(rules.items()))
    start = first.left[0]
    if len(first.left) > 1 or not isinstance(start, Variable):
        raise element.error(Message.of("jflap-grammar.start", left=visible(element.text_of("left"))))
    if start.name != "S" and any(rule.left == (Variable("S"),) for rule in rules):
        labels.note(element.place(Message.of("jflap-grammar.first-row", start=start.name)))
    return _grammar(start, rules, labels)


def read_grammar_8(holder: Element, labels: Labels) -> Grammar:
    start = part(holder, "start_var").text_of("value").strip()
    variables = {symbol.text for symbol in part(holder, "variable_alph").all("symbol")}
    rules = _rules(part(holder, "production_set").all("production"), ("lhs", "rhs"), labels, variables | {start})
    if not rules:
        raise holder.error(Message.of("jflap-empty.grammar"))
    if not 0 < len(start) <= limits.MAX_NAME:
        raise holder.error(Message.of("jflap-no-start.grammar"))
    return _grammar(Variable(start), rules, labels)


def _rules(
    rows: list[Element], tags: tuple[str, str], labels: Labels, variables: Collection[str]
) -> dict[Rule, Element]:
    def form(text: str) -> Form:
        return tuple(Variable(s) if s in variables or (len(s) == 1 and s.isupper()) else s for s in labels.split(text))

    limits.check(len(rows), limits.MAX_RULES, "rules")
    limits.check(sum(len(row.text_of(tag)) for row in rows for tag in tags), limits.MAX_GRAMMAR_SYMBOLS, "letters")
    rules: dict[Rule, Element] = {}
    for row in rows:
        left, right = map(row.text_of, tags)
        if not left.strip():
            if right.strip():
                raise row.error(Message.of("jflap-grammar.no-left", right=excerpt(right)))
            continue
        rule = Rule(form(left), form(right))
        terminals = tuple(item for item in rule.left + rule.right if isinstance(item, str))
        labels.check(terminals, _slip(left, right, [t for t in terminals if t not in labels.alphabet]), row)
        rules.setdefault(rule, row)
    return rules


def _slip(left: str, right: str, unknown: Collection[str]) -> Message | None:
    where = f"{excerpt(left)} → {excerpt(right) or 'λ'}"
    if "|" in unknown:
        return Message.of("jflap-bar.grammar", where=where)
    if typed_empty(right) and unknown:
        return Message.of("jflap-typed-empty", label=right.strip(), where=where)
    if any(map(str.isspace, unknown)):
        return Message.of("jflap-space", label=visible(left if any(map(str.isspace, left)) else right), where=where)
    names = [left] if _LONG_VARIABLE.fullmatch(left) else re.findall(r"[A-Z](?:['₀-₉]|_\w)", right)
    if names and any(character in unknown for character in names[0]):
        return Message.of("jflap-grammar.long-variable", name=excerpt(names[0]), where=where)
    return None


def _grammar(start: Variable, rules: dict[Rule, Element], labels: Labels) -> Grammar:
    heads = {item for rule in rules for item in rule.left}
    for rule, row in rules.items():
        for item in rule.right:
            if isinstance(item, Variable) and item not in heads:
                heads.add(item)
                if item.name in labels.alphabet:
                    raise row.error(Message.of("jflap-grammar.capital", symbol=item.name))
                labels.note(row.place(Message.of("jflap-grammar.no-rule", variable=item.name)))
    return Grammar(start, _with_variables_on_the_left(tuple(rules), labels))


def _with_variables_on_the_left(rules: tuple[Rule, ...], labels: Labels) -> tuple[Rule, ...]:
    """JFLAP also rewrites terminals alone, as in `aa → b`. A variable that stands in for `a` does the same."""
    bare = [rule.left for rule in rules if not any(isinstance(item, Variable) for item in rule.left)]
    if not bare:
        return rules
    labels.note(Message.of("jflap-grammar.terminals-left", left=excerpt("".join(map(str, bare[0])))))
    stand_ins: dict[Variable | str, Variable] = {left[0]: Variable(f"T{n}") for n, left in enumerate(bare, 1)}
    taken = {item for rule in rules for item in rule.left + rule.right}
    for terminal in stand_ins:
        while stand_ins[terminal] in taken:
            stand_ins[terminal] = Variable(stand_ins[terminal].name + "'")
    lifted = (Rule(*(tuple(stand_ins.get(item, item) for item in side) for side in rule)) for rule in rules)
    return (*lifted, *(Rule((variable,), (terminal,)) for terminal, variable in stand_ins.items()))
