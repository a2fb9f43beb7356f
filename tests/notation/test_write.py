"""Writing and then reading gives the same regex or grammar, whatever the dialect, the symbols and the names."""

from hypothesis import given, settings
from hypothesis import strategies as st

from grader.models.read import read
from grader.models.write import write
from grader.notation.conventions import DIALECTS, resolve
from grader.notation.grammar.writer import show_rule
from grader.notation.parsed import Context
from grader.notation.regex.writer import write_regex
from grader.theory.grammar import Grammar, Rule, Variable
from grader.theory.regular import regex as rx
from tests.strategies import distinct, grammars, regexes

SYMBOLS = [
    *"abeps012SAIR+*()|#,;_!-.[]{}<>/$=:&'\"\\ελ∅·ñ",
    *("id", "ab", "if", "10", "eps", "->", "++", "//", "a_1", "a1", "Id", ":=", "<a>", "*)", "start"),
]
NAMES = [
    *("S", "A", "B", "E", "P", "R", "T", "V", "F", "G", "S'", "A''", "S1", "S0", "A12", "S1'", "C_a", "Cb", "AB"),
    *(
        "Expr",
        "expr",
        "a",
        "id",
        "eps",
        "ε",
        "start",
        "a list",
        "p,A,q",
        "A_pq",
        "$",
        "#",
        "[",
        "<",
        ">",
        "a|b",
        "0",
        "Ñ",
    ),
]

SLOTS = (0, 1, 2, 3, 4)
"""Values are drawn over these once, since a strategy for each alphabet would take most of the time."""

alphabets = distinct(st.sampled_from(SYMBOLS), 5, least=1)
conventions = st.sampled_from(list(DIALECTS)).map(resolve)
any_grammars = grammars(SLOTS) | grammars(SLOTS, context_free=False)


def filled(value, alphabet, names=()):
    """With a symbol for each slot, and a name for each variable."""
    match value:
        case int():
            return alphabet[value % len(alphabet)]
        case Variable(name):
            return Variable(names["SAB".index(name)])
        case Grammar(start, rules):
            return Grammar(filled(start, alphabet, names), tuple(dict.fromkeys(filled(rules, alphabet, names))))
        case Rule():
            return Rule(*filled(tuple(value), alphabet, names))
        case tuple():
            return tuple(filled(item, alphabet, names) for item in value)
        case rx.Power(inner, times):
            return rx.Power(filled(inner, alphabet), times)
    return type(value)(*(filled(getattr(value, name), alphabet) for name in value.__match_args__))


@settings(max_examples=150)
@given(regexes(SLOTS), alphabets, conventions)
def test_a_regex_reads_back(shape, alphabet, conventions):
    regex = filled(shape, alphabet)
    for context in (Context(alphabet, conventions), Context(None, conventions)):
        assert read(write("regex", regex, context), ["regex"], context).value == regex


@settings(max_examples=150)
@given(any_grammars, alphabets, distinct(st.sampled_from(NAMES), 3, least=3), st.integers(0, 4), conventions)
def test_a_grammar_reads_back(shape, alphabet, names, start, conventions):
    grammar = filled(shape, alphabet, names)
    grammar = Grammar(grammar.variables[start] if start < len(grammar.variables) else grammar.start, grammar.rules)
    model = "cfg" if grammar.is_context_free else "grammar"
    for context in (Context(alphabet, conventions), Context(None, conventions)):
        text = write(model, grammar, context)
        for models in ([model], ["grammar"], ["cfg", "grammar"]):
            assert read(text, models, context).value == grammar


@settings(max_examples=60)
@given(any_grammars, distinct(st.text("S_1{}<>⟨⟩ ,'-/$\\\n₁", max_size=5), 3, least=3))
def test_names_that_no_text_gives_are_changed_but_kept_apart(shape, names):
    grammar = filled(shape, "ab", names)
    context = Context(("a", "b"))
    back = read(write("grammar", grammar, context), ["grammar"], context).value
    old = dict(zip(back.variables, grammar.variables, strict=True))
    assert [tuple(tuple(old.get(i, i) for i in side) for side in rule) for rule in back.rules] == list(grammar.rules)


def test_an_operator_with_no_free_spelling_is_written_by_its_definition():
    assert write("regex", rx.Star(rx.AnySymbol()), Context(("Σ", "a"))) == "('Σ'|a)*"
    assert write("regex", rx.Option(rx.Letter("a")), Context(("a", "?", "^"))) == "(a|ε)"


def test_one_rule_or_regex_is_shown_as_in_the_canonical_text():
    grammar = read("E -> E+T | id\nT -> ε", ["cfg"], Context(("id", "+"))).value
    assert [show_rule(rule, grammar) for rule in grammar.rules] == ["E -> E + T", "E -> id", "T -> ε"]
    assert write_regex(rx.Plus(rx.Union((rx.Letter("a"), rx.Epsilon())))) == "(a|ε)^+"
