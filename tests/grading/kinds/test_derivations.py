import pytest
from hypothesis import strategies as st

from grader.grading.exercise import exercise_of
from grader.grading.grade import grade
from grader.grading.kinds.grammars._trees import leaves_of
from grader.theory.grammar import Variable
from tests.grading.kinds.grammars import SUMS, on_grammars, useful_grammars, with_words
from tests.grading.kinds.harness import kind_test, mistake, posed, refused
from tests.grading.kinds.languages import peer_has

NESTED = "S -> aSbS | ε"
DOUBLED = "S -> SS | a | b"


def verdict(problem, text):
    return grade(problem, text).verdict


def unreadable(problem, text):
    result = grade(problem, text)
    assert result.verdict == "invalid"
    assert result.messages[0].text("es")
    return result.messages[0].key, result.messages[0].line, result.messages[0].column


def with_too_many_symbols(task, place, value, rng):
    return (*value, *"a" * 9)


def rewrites_the_due_variable(problem, task):
    grammar = exercise_of(problem).readings["grammar"].value
    assert peer_has(grammar)(list(task.worked[-1]))
    for before, after in zip(task.worked, task.worked[1:], strict=False):
        places = [place for place, item in enumerate(before) if isinstance(item, Variable)]
        at = places[-1 if problem.given["order"] == "rightmost" else 0]
        assert after in [
            before[:at] + right + before[at + 1 :] for left, right in grammar.rules if left[0] == before[at]
        ]


test_derivation_holds = kind_test(
    with_words("derivation", order=st.sampled_from(["leftmost", "rightmost", "any"])),
    spoil=with_too_many_symbols,
    also=rewrites_the_due_variable,
)


def test_a_form_may_be_written_again_without_its_epsilon():
    problem = posed("derivation", grammar=NESTED, word="ab")
    assert verdict(problem, "S → aSbS → aλbS → abS → a b eps → ab") == "correct"
    assert verdict(problem, "S\naSbS\nabS\na b\nab") == "correct"
    assert verdict(problem, "S → aSbS → aSbS → abS → ab") == "incorrect"
    assert verdict(problem, "S → aSbS → aλbλ → ab") == "incorrect"


def test_any_derivation_in_the_order_asked_for_passes():
    problem = posed("derivation", grammar=DOUBLED, word="aba")
    assert verdict(problem, "S => SS => aS => aSS => abS => aba") == "correct"
    assert verdict(problem, "SS -> SSS -> aSS -> abS → aba") == "correct"
    mixed = "S ⇒ SS ⇒ SSS ⇒ SbS ⇒ Sba ⇒ aba"
    assert mistake(problem, mixed) == ({"step": 4}, "wrong-derivation.not-leftmost")
    assert verdict(posed("derivation", grammar=DOUBLED, word="aba", order="any"), mixed) == "correct"
    rightmost = posed("derivation", grammar=DOUBLED, word="aba", order="rightmost")
    assert mistake(rightmost, mixed) == ({"step": 4}, "wrong-derivation.not-rightmost")


@pytest.mark.parametrize(
    ("text", "step", "why"),
    [
        ("E => E", 2, "same"),
        ("E => T+T", 2, "two-steps"),
        ("E => E*x", 2, "no-rule"),
        ("E => E+T => T*T", 3, "context"),
        ("E => T", 2, "dead-end"),
        ("E => E+T => E+T+T", 3, "too-many"),
        ("E => E+T => T+T => F+T => (E)+T", 5, "prefix"),
        ("E => E+T => T+T", 4, "goes-on"),
        ("E+T => T+T => F+T => x+T => x+T*F => x+F*F => x+x*F => x+x*x => x", 10, "finished"),
    ],
)
def test_each_wrong_step_is_named_for_what_it_is(text, step, why):
    problem = posed("derivation", "x+*()", grammar=SUMS, word="x+x*x")
    assert mistake(problem, text) == ({"step": step}, f"wrong-derivation.{why}")


def test_a_derivation_earns_how_far_it_came():
    problem = posed("derivation", "x+*()", grammar=SUMS, word="x+x*x")
    assert grade(problem, "E+T => T+T => F+T => x+T => x+F").score == 0.45
    assert unreadable(problem, "E => e+T") == ("unknown-name.listed", 1, 6)


def test_names_of_any_style_are_read_with_or_without_spaces():
    grammar = "<list> -> <list> , Item_1 | Item_1\nItem_1 -> id | id - id"
    problem = posed("derivation", ["id", ",", "-"], grammar=grammar, word="id,id-id")
    assert verdict(problem, "list\n<list>,Item₁\nItem1 , Item_1\nid,Item1\nid ',' id-id") == "correct"


def test_a_word_outside_the_language_is_refused():
    assert refused("derivation", grammar=NESTED, word="ba") == ("given.word", "problem-given.not-derived")


def has_the_word_for_leaves(problem, task):
    assert "".join(leaves_of(task.worked[0])) == problem.given["word"]


test_parse_tree_holds = kind_test(with_words("parse-tree"), also=has_the_word_for_leaves)


@pytest.mark.parametrize(
    "text",
    [
        "S(a S(ε) b S(λ))",
        "S[a, S[], b, S[eps]]",
        "[S a [S ε] b [S ε]]",
        "(S (a) (S)\n(b) (S))",
        "S\n\ta\n\tS\n\t\tε\n\tb\n\tS\n\t\tε",
        "S\n├── a\n├── S\n│   └── ε\n├── b\n└── S\n    └── ε",
        "- S\n  - a S(ε) b\n  - S\n    - ε",
    ],
)
def test_a_tree_is_read_in_brackets_or_by_indentation(text):
    result = grade(posed("parse-tree", grammar=NESTED, word="ab"), text)
    assert (result.verdict, result.understood) == ("correct", "S\n  a\n  S\n    ε\n  b\n  S\n    ε")


def test_brackets_that_are_terminals_stay_terminals_unless_they_are_quoted():
    problem = posed("parse-tree", "()", grammar="S -> (S) | ε", word="()")
    assert verdict(problem, "S[( S[ε] )]") == verdict(problem, "S('(' S(ε) ')')") == "correct"
    assert unreadable(problem, "S(( S(ε) ))")[0] == "bad-tree.roots"


@pytest.mark.parametrize(
    ("text", "node", "why"),
    [
        ("a(S)", 1, "wrong-tree.root"),
        ("S(a S(ε) b)", 1, "wrong-tree.no-rule"),
        ("S(a(b) S(ε) b S(ε))", 2, "wrong-tree.terminal"),
        ("S(a S(ε) b S)", 6, "wrong-tree.open"),
        ("S(a S b S(a S b S))", 5, "wrong-derivation.too-many"),
        ("S(ε)", 1, "wrong-derivation.other-word"),
    ],
)
def test_the_first_wrong_node_is_named(text, node, why):
    assert mistake(posed("parse-tree", grammar=NESTED, word="ab"), text) == ({"node": node}, why)


def test_a_tree_earns_its_right_part_and_a_broken_text_costs_nothing():
    problem = posed("parse-tree", grammar=NESTED, word="ab")
    assert grade(problem, "S(a S b S(ε))").score == 0.6
    assert unreadable(problem, "S(a S(ε) b") == ("bad-tree.unclosed", 1, 2)
    assert unreadable(problem, "S(a]") == ("bad-tree.unopened", 1, 4)
    assert unreadable(problem, "S((a))") == ("bad-tree.no-parent", 1, 3)
    assert unreadable(problem, "S\n  c") == ("unknown-name.listed", 2, 3)
    assert unreadable(problem, "S(" * 600)[0] == "bad-tree.many-nodes"


def doubled(grammar):
    """Ambiguous, whatever it was."""
    rule = grammar.rules[0]._replace(left=(grammar.start,), right=(grammar.start, grammar.start))
    return type(grammar)(grammar.start, tuple(dict.fromkeys((*grammar.rules, rule))))


def with_a_repeated_form(task, place, value, rng):
    return (*value, value[-1])


test_ambiguity_holds = kind_test(
    on_grammars(
        "ambiguity", useful_grammars().map(doubled), witness=st.sampled_from(["trees", "leftmost", "rightmost"])
    ),
    spoil=with_a_repeated_form,
)


def test_any_word_with_two_trees_shows_ambiguity():
    problem = posed("ambiguity", grammar=DOUBLED)
    left, right = "S(S(S(b) S(a)) S(b))", "S(S(b) S(S(a) S(b)))"
    assert verdict(problem, f"{left}\n\n{right}") == verdict(problem, f"{right}, {left}") == "correct"
    assert mistake(problem, f"{left}\n{left}") == ({"node": 9}, "wrong-ambiguity.same")
    assert mistake(problem, f"{left}\nS(a)") == ({"node": 9}, "wrong-ambiguity.two-words")
    assert mistake(problem, "S(a)\nS(a ε)") == ({"node": 3}, "wrong-ambiguity.one-tree")
    assert [grade(problem, text).score for text in (f"S\n{left}", "S(a)\nS(a)")] == [0.45, 0]
    assert unreadable(problem, left)[0] == "bad-tree.roots"
    assert mistake(posed("ambiguity", grammar=DOUBLED, word="aaa"), f"{left}\n{right}")[0] == {"node": 3}


def test_two_derivations_of_one_tree_show_nothing():
    problem = posed("ambiguity", grammar=DOUBLED, witness="leftmost")
    first = "first: S => SS => aS => aSS => aaS => aaa\n"
    assert verdict(problem, first + "second:\nSS\nSSS\n=> aSS\naaS\naaa") == "correct"
    reordered = first + "second: S => SS => SSS => SSa => Saa => aaa"
    assert mistake(problem, reordered) == ({"field": "second"}, "wrong-derivation.not-leftmost")
    assert mistake(problem, first + first.replace("first", "second")) == ({"field": "second"}, "wrong-ambiguity.same")
    assert mistake(problem, "first: S => a\nsecond: S => a") == ({"field": "first"}, "wrong-ambiguity.one-tree")


def test_ambiguity_needs_an_ambiguous_grammar_and_word():
    assert refused("ambiguity", grammar="S -> aS | b") == ("given.grammar", "problem-given.unambiguous")
    assert refused("ambiguity", grammar=DOUBLED, word="ab") == ("given.word", "problem-given.one-tree")
