import pytest

from tests.notation.jflap.files import grammar, language, notes, read, refusal, regex


def test_capitals_are_variables_and_the_first_row_starts():
    reading = read(grammar(("T", "aTb"), ("T", ""), ("S", "a"), ("", "")), "ab")
    assert (reading.model, language(reading.value, length=4)) == ("cfg", ["", "ab", "aabb"])
    assert [note.key for note in reading.notes] == ["jflap-grammar.first-row"]


def test_a_longer_left_side_makes_the_grammar_unrestricted():
    reading = read(grammar(("S", "AB"), ("AB", "ba"), ("A", "a"), ("B", "b")))
    assert (reading.model, language(reading.value)) == ("grammar", ["ab", "ba"])


def test_terminals_alone_can_be_rewritten():
    assert language(read(grammar(("S", "aaa"), ("aa", "b"))).value) == ["ab", "ba", "aaa"]


@pytest.mark.parametrize(
    ("source", "key"),
    [
        (grammar(("S", "aS|b")), "jflap-bar.grammar"),
        (grammar(("S", "λ")), "jflap-typed-empty"),
        (grammar(("S", "a S"), ("S", "b")), "jflap-space"),
        (grammar(("S", "a"), ("S1", "b")), "jflap-grammar.long-variable"),
        (regex("a|b"), "jflap-bar.regex"),
        (regex("a+ε"), "jflap-regex.epsilon"),
        (regex("ab?"), "jflap-regex.literal"),
        (regex("a + b"), "jflap-space"),
    ],
)
def test_a_slip_is_a_note_by_itself_and_an_error_against_an_alphabet(source, key):
    assert notes(source) == [key]
    assert refusal(source, "ab").key == key


def test_a_capital_of_the_alphabet_cannot_be_a_terminal():
    assert refusal(grammar(("S", "aI")), "aI").key == "jflap-grammar.capital"
    assert notes(grammar(("S", "aI")), "ab") == ["jflap-grammar.no-rule"]


@pytest.mark.parametrize(
    ("source", "key"),
    [
        (grammar(), "jflap-empty.grammar"),
        (grammar(("aS", "b")), "jflap-grammar.start"),
        (grammar(("S", "a"), ("", "b")), "jflap-grammar.no-left"),
        (regex(""), "jflap-empty.regex"),
        (regex("(a"), "jflap-regex.brackets"),
        (regex("a)"), "jflap-regex.brackets"),
        (regex("a()"), "jflap-regex.operand"),
        (regex("a+"), "jflap-regex.operand"),
        (regex("*a"), "jflap-regex.operand"),
        (regex("a!"), "jflap-regex.glued-empty"),
        (regex("b+!a"), "jflap-regex.glued-empty"),
        (regex("[ab]"), "jflap-regex.class"),
    ],
)
def test_what_jflap_refuses_is_refused(source, key):
    assert refusal(source).key == key


@pytest.mark.parametrize(
    ("text", "words"),
    [("a+ba*", ["a", "b", "ba", "baa"]), ("(a+!)b", ["b", "ab"]), ("!a", ["a"]), ("λ+(ab)*a", ["", "a", "aba"])],
)
def test_plus_is_union_and_binds_loosest(text, words):
    assert language(read(regex(text)).value) == words


def test_a_bar_in_an_expression_is_a_symbol():
    assert language(read(regex("a|b")).value, "ab|") == ["a|b"]


def test_jflap_8_names_its_start_and_its_long_symbols():
    rules = (
        "<production><rhs>id</rhs><lhs>Term</lhs></production><production><lhs>E</lhs><rhs>Term x</rhs></production>"
    )
    source = (
        '<structure type="grammar"><structure type="start_var"><value>E</value></structure>'
        '<structure type="variable_alph"><symbol>E</symbol><symbol>Term</symbol></structure>'
        '<structure type="terminal_alph"><symbol>id</symbol><symbol>x</symbol></structure>'
        f'<structure type="production_set">{rules}</structure></structure>'
    )
    assert language(read(source).value, ["id", "x"]) == ["idx"]
    expression = '<structure type="regex"><structure type="exp"><exp>a+b</exp></structure></structure>'
    assert language(read(expression).value) == ["a", "b"]
