import re

import pytest
from hypothesis import assume
from hypothesis import strategies as st
from pyformlang import cfg
from pyformlang.cfg.cyk_table import CYKTable
from pyformlang.cfg.llone_parser import LLOneParser

import grader
from grader.grading.exercise import exercise_of
from grader.grading.grade import grade
from grader.grading.verify import load_verified
from grader.theory.grammar import Grammar, Rule, Variable
from tests.grading.kinds.grammars import PREDICTIVE, on_grammars
from tests.grading.kinds.harness import fields_of, kind_test, mistake, posed, refused, text_of
from tests.grading.kinds.languages import peer_grammar
from tests.strategies import AB, grammars

TOKENS = ["id", "+", "*", "(", ")"]


def peer_of(problem):
    return peer_grammar(exercise_of(problem).readings["grammar"].value)


def verdict(problem, text):
    return grade(problem, text).verdict


@st.composite
def chomsky_grammars(draw):
    """Every variable is useful, so pyformlang leaves the grammar as it is."""
    s, a, b = variables = tuple(map(Variable, "SAB"))
    rights = st.sampled_from([*((x, y) for x in variables for y in variables), ("a",), ("b",)])
    more = draw(st.lists(st.builds(Rule, st.sampled_from([(s,), (a,), (b,)]), rights), max_size=5))
    return Grammar(s, tuple(dict.fromkeys([Rule((s,), (a, b)), Rule((a,), ("a",)), Rule((b,), ("b",)), *more])))


def is_pyformlangs_cyk_table(problem, task):
    peer = CYKTable(peer_of(problem), [cfg.Terminal(symbol) for symbol in problem.given["word"]])._cyk_table
    ours = {(i, i + size): cell.example for size, row in task.rows.items() for i, cell in enumerate(row) if cell}
    assert ours == {span: {node.value.value for node in nodes} for span, nodes in peer.items()}


test_cyk_holds = kind_test(
    on_grammars("cyk", chomsky_grammars(), word=st.text("ab", min_size=2, max_size=5)), also=is_pyformlangs_cyk_table
)


def test_a_cyk_table_is_read_either_way_up_and_its_mistakes_are_explained():
    problem = posed("cyk", grammar="S -> AB | AS\nA -> a\nB -> b", word="aab")
    assert verdict(problem, "3 S\n2 - S\n1 A A B") == verdict(problem, "1|A|A|B\n2||{S}\n3|S") == "correct"
    assert mistake(problem, "1 A A S\n2 - S\n3 S") == ({"row": "1", "column": "3"}, "wrong-cyk.no-rule")
    assert mistake(problem, "1 A - B\n2 - S\n3 S") == ({"row": "1", "column": "2"}, "wrong-cyk.symbol")
    assert mistake(problem, "3 -\n2 S S\n1 A A B") == ({"row": "2", "column": "1"}, "wrong-cyk.no-split")
    assert "the split a · ab" in grade(problem, "1 A A B\n2 - S\n3 -").messages[1].text()
    assert grade(problem, "1 A A B\n2 - S\n3 -").score == 0.75
    assert grade(problem, "1 S S S\n2 S S\n3 S").score == 0
    assert refused("cyk", grammar="S -> aS | b", word="ab") == ("given.grammar", "problem-given.not-cnf")


def plain(symbols):
    return {"ε" if symbol == cfg.Epsilon() else getattr(symbol, "value", symbol) for symbol in symbols}


def are_pyformlangs_sets(problem, task):
    parser = LLOneParser(peer_of(problem))
    first, follow = parser.get_first_set(), parser.get_follow_set()
    for name, (nullable, *sets) in task.rows.items():
        assert [own.example for own in sets] == [plain(first[cfg.Variable(name)]), plain(follow[cfg.Variable(name)])]
        assert nullable.example == ("ε" in sets[0].example)


def with_a_member_toggled(task, place, value, rng):
    return not value if place["column"] == "nullable" else value ^ {rng.choice("ab$")}


test_first_follow_holds = kind_test(
    on_grammars("first-follow", columns=st.just(["nullable", "first", "follow"])),
    spoil=with_a_member_toggled,
    also=are_pyformlangs_sets,
)

SETS = "E | ( id | ) $\nE' | + ε | ), $\nT | {(, id} | + ) $\nT' | *, λ | +)#\nF | id,( | + * ) EOF"


@pytest.mark.parametrize(
    ("right", "wrong", "row", "column", "why"),
    [
        ("E | ( id", "E | id", "E", "first", "wrong-first.begins"),
        ("E | ( id", "E | ( id +", "E", "first", "wrong-first.extra"),
        ("E | ( id", "E | ( id $", "E", "first", "wrong-first.end"),
        ("E | ( id", "E | ( id ε", "E", "first", "wrong-variables.not-nullable"),
        ("+ ε", "+", "E'", "first", "wrong-first.vanishes"),
        ("id | ) $", "id | )", "E", "follow", "wrong-follow.start"),
        ("id | ) $", "id | $", "E", "follow", "wrong-follow.precedes"),
        ("id | ) $", "id | ) $ +", "E", "follow", "wrong-follow.extra"),
        ("+ ) $", "+", "T", "follow", "wrong-follow.ends"),
        ("+ ) $", "+ ε", "T", "follow", "wrong-follow.empty"),
        ("), $\nT | {(, id}", "$\nT | id", "T", "first", "wrong-first.begins"),
    ],
)
def test_a_wrong_set_is_explained_and_first_comes_before_follow(right, wrong, row, column, why):
    problem = posed("first-follow", TOKENS, grammar=PREDICTIVE)
    assert verdict(problem, SETS) == "correct"
    assert mistake(problem, SETS.replace(right, wrong)) == ({"row": row, "column": column}, why)


def test_beside_a_column_for_nullable_first_may_lack_epsilon():
    problem = posed("first-follow", grammar="S -> aS | ε", columns=["first", "nullable"])
    assert verdict(problem, "S | yes | a") == verdict(problem, "S | yes | a, ε") == "correct"
    assert refused("first-follow", grammar="S -> a | bA\nA -> aA") == ("given.grammar", "problem-given.useless")


def test_terminals_that_look_like_punctuation_are_members_too():
    problem = posed("first-follow", ["$", ",", "-", "|"], grammar="S -> A '$' | '-' A '|'\nA -> ',' | ε")
    assert verdict(problem, "S\t$ ',' -\t#\nA\t',', ε\t$ |") == "correct"


def is_pyformlangs_ll1_table(problem, task):
    """pyformlang enters a rule that can vanish under FOLLOW alone, so only its entries are all looked for."""
    parser = LLOneParser(peer_of(problem))
    table, first = parser.get_llone_parsing_table(), parser.get_first_set()
    for name, row in task.rows.items():
        peer = {plain([key]).pop(): rules for key, rules in table.get(cfg.Variable(name), {}).items()}
        for column, cell in zip(task.columns, row, strict=True):
            theirs = {tuple(item.value for item in rule.body) for rule in peer.get(column.name, ())}
            ours = {tuple(getattr(item, "name", item) for item in rule.right) for rule in cell.example}
            assert theirs <= ours
            for right in ours - theirs:
                firsts = [plain(first[cfg.Variable(item)]) for item in right]
                assert all("ε" in own for own in firsts)
                assert any(column.name in own for own in firsts)


def with_a_rule_toggled(task, place, value, rng):
    others = [rule for cell in task.rows[place["row"]] for rule in sorted(cell.example, key=repr)]
    wrong = value ^ {rng.choice(others)}
    assume(wrong or len(task.rows) > 1 or len(others) > 1)
    return wrong


test_ll1_table_holds = kind_test(on_grammars("ll1-table"), spoil=with_a_rule_toggled, also=is_pyformlangs_ll1_table)


def test_a_cell_takes_whole_rules_or_right_sides_and_all_that_conflict():
    problem = posed("ll1-table", grammar="S -> aSA | ε\nA -> b | ε")
    table = "  | a | b | $\nS | S -> aSA | S → ε | λ\nA | error | {} | ε"
    assert verdict(problem, table.format("A -> b, A -> ε")) == verdict(problem, table.format("ε / b")) == "correct"
    place = {"row": "A", "column": "b"}
    assert mistake(problem, table.format("b")) == (place, "wrong-ll1.follow")
    assert mistake(problem, table.format("ε")) == (place, "wrong-ll1.first")
    assert mistake(problem, table.format("b, S -> ε")) == (place, "wrong-ll1.no-rule")
    assert mistake(problem, "S | ε") == ({"row": "S", "column": "a"}, "wrong-ll1.not-follow")
    assert mistake(problem, "S | aSA | aSA") == ({"row": "S", "column": "b"}, "wrong-ll1.not-first")
    assert grade(problem, "S | S ->").messages[0].key == "bad-cell.rule"


def test_a_dash_is_an_empty_cell_unless_it_is_a_right_side():
    negation = posed("ll1-table", "-x", grammar="<term> -> - <term> | x")
    assert verdict(negation, "term | -term | x | -") == "correct"
    sign = posed("ll1-table", "-x", grammar="S -> G_1 x\nG_1 -> - | ε")
    assert verdict(sign, "S | G1 x | G₁x\nG1 | - | ε") == "correct"


def type_by_patterns(problem, task):
    grammar = exercise_of(problem).readings["grammar"].value
    rules = [
        ">".join(
            "".join("t" if item in AB else "S" if item == grammar.start else "V" for item in side) for side in rule
        )
        for rule in grammar.rules
    ]
    kept = [rule for rule in rules if rule != "S>" or any(re.search(">.*S", other) for other in rules)]
    fits = {
        "3": any(all(re.fullmatch(f"[SV]>{right}", rule) for rule in rules) for right in ("t*[SV]?", "[SV]?t*")),
        "2": all(re.match("[SV]>", rule) for rule in rules),
        "1": all(2 * rule.index(">") < len(rule) for rule in kept),
        "0": True,
    }
    assert task.fields[0].expected.example == next(name for name, holds in fits.items() if holds)


def with_another_type_or_no_rule(task, place, value, rng):
    if place["field"] == "type":
        return rng.choice([other for other in "0123" if other != value])
    return "1" if value == "none" else "none"


def readable(grammar):
    try:
        return grader.read(text_of("grammar", grammar)["text"], "grammar", alphabet=AB)
    except grader.NotationError:
        return None


test_chomsky_hierarchy_holds = kind_test(
    (grammars() | grammars(context_free=False))
    .filter(readable)
    .map(lambda grammar: fields_of("chomsky-hierarchy", grammar=text_of("grammar", grammar))),
    spoil=with_another_type_or_no_rule,
    also=type_by_patterns,
)


def test_any_rule_that_breaks_the_stricter_type_may_be_named():
    mixed = posed("chomsky-hierarchy", grammar="S -> aA | a\nA -> Sb")
    assert verdict(mixed, "type: context-free\nrule: A -> Sb") == verdict(mixed, "Tipo 2\nS→aA") == "correct"
    assert mistake(mixed, "type: 2\nrule: S -> a") == ({"field": "rule"}, "wrong-hierarchy.harmless")
    assert mistake(mixed, "type: regular\nrule: none") == ({"field": "type"}, "wrong-hierarchy.not-type-3")
    assert mistake(mixed, "type: 1\nrule: 1") == ({"field": "type"}, "wrong-hierarchy.stricter")


def test_the_course_says_whether_a_regular_rule_may_have_two_terminals():
    fields = fields_of("chomsky-hierarchy", grammar="S -> abS | a")
    assert verdict(load_verified(fields), "type: 3\nrule: none") == "correct"
    strict = load_verified(fields | {"conventions": {"linear_rules": "symbol"}})
    assert verdict(strict, "type: 2\nrule: 1") == "correct"


@st.composite
def lexers(draw):
    patterns = draw(st.lists(st.sampled_from(["ab", "aa*", "a*b", "(ab)*", "bba", "b(a|b)b"]), max_size=3))
    tokens = [
        {"name": f"T{number}", "pattern": pattern, "skip": number == 2}
        for number, pattern in enumerate([*patterns, "a|b"])
    ]
    return fields_of("lexer-tokens", tokens=tokens, word=draw(st.text("ab", min_size=1, max_size=9)))


def is_what_pythons_regexes_give(problem, task):
    rest, found = problem.given["word"], []
    while rest:
        matches = [
            (token, rest[:end])
            for token in problem.given["tokens"]
            for end in range(1, len(rest) + 1)
            if re.fullmatch(token["pattern"], rest[:end])
        ]
        token, lexeme = max(matches, key=lambda match: len(match[1]))
        found += [] if token["skip"] else [f"{token['name']} {lexeme}"]
        rest = rest[len(lexeme) :]
    assert task.solution().split("\n") == found


test_lexer_tokens_holds = kind_test(
    lexers(),
    spoil=lambda task, place, token, rng: token._replace(lexeme=(*token.lexeme, "a")),
    also=is_what_pythons_regexes_give,
)

LEXER = [
    {"name": "IF", "pattern": "if"},
    {"name": "ID", "pattern": "(i|f)(i|f)*"},
    {"name": "OP", "pattern": "'=' | '=' '>'"},
    {"name": "GAP", "pattern": "'_'", "skip": True},
]


@pytest.mark.parametrize(
    ("text", "step", "why"),
    [
        ("IF if", 1, "shorter"),
        ("OP iff", 1, "no-match"),
        ("ID iff\nGAP _", 2, "skipped"),
        ("ID iff\nID if", 2, "tie"),
        ("ID iff\nOP =", 2, "elsewhere"),
        ("ID iff\nIF if", 3, "goes-on"),
        ("ID iff\nIF if\nOP =>\nID f", 4, "past-end"),
    ],
)
def test_each_wrong_token_is_named_for_what_it_is(text, step, why):
    problem = posed("lexer-tokens", "if=>_", tokens=LEXER, word="iff_if=>")
    assert verdict(problem, "1. <ID, iff>\n2. IF(if)\n3. op: '=>'") == "correct"
    assert mistake(problem, text) == ({"step": step}, f"wrong-token.{why}")


def test_a_lexer_that_gets_stuck_is_refused():
    assert refused("lexer-tokens", "if=>_", tokens=LEXER, word="if>") == ("given.word", "problem-given.no-token")
    assert refused("lexer-tokens", "if=>_", tokens=LEXER[:1] * 2, word="if") == ("given.tokens", "said-twice")
