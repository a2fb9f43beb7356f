import pytest

from tests.notation.machines.reading import canonical, notes, refusal, value

NFA = "start: q0\naccept: q2\nq0 a -> q0\nq0 a -> q1\nq1 b -> q2\nq2 a -> q2"
TABLES = {
    "spaces": "δ a b\n→q0 {q0,q1} -\nq1 ∅ q2\n*q2 q2 {}",
    "loose spaces": "      a        b\n-> q0  q0, q1   -\n   q1  -        q2\n * q2  { q2 }   -",
    "tabs": "\ta\tb\n→q0\tq0,q1\nq1\t\tq2\nq2*\tq2\t",
    "tabs without a corner": "a\tb\n→q0\t{q0, q1}\t-\nq1\t-\tq2\n*q2\tq2",
    "tabs that line up": "State\t\ta\tb\n→q0\t{q0,q1}\t-\nq1\t\t-\t\tq2\n*q2\t\tq2\t-",
    "one bar": "Q \\ Σ | a b\n------+------\n→q0 | {q0,q1} -\nq1 | - q2\n*q2 | q2 -",
    "corner of words": "Present state a b\n>q0 {q0,q1} -\nq1 - q2\n*q2 q2 -",
    "markdown": "| δ | **a** | `b` |\n|:--|:-:|--:|\n| → **q0** | {q0, q1} | |\n| q1 | | q2 |\n| \\*q2 | q2 | ∅ |",
    "box": "┌───┬─┬─┐\n│   │a│b│\n├───┼─┼─┤\n│→q0│q0 q1│-│\n│q1│-│q2│\n│*q2│q2│-│\n└───┴─┴─┘",
    "csv": 'state,a,b\n->q0,"q0,q1",\nq1,,q2\n*q2,q2,',
    "csv with bare braces": ",a,b\n->q0,{q0,q1},-\nq1,-,q2\n*q2,q2,-",
    "csv all in quotes": '"STATE","a","b"\n"->q0","{q0, q1}",""\n"q1","","q2"\n"*q2","q2",""',
    "csv with spaces": "state, a, b\n-> q0, {q0, q1}, -\nq1, -, q2\n* q2, q2, -",
    "semicolons": "sep=;\n;;;;\nEstado;a;b;;\n;;;;\n→q0;q0,q1;;;\nq1;;q2;;\n*q2;q2;;;\n;;;;",
    "shifted right": ",,δ,a,b\n,,→q0,{q0,q1},\n,,q1,,q2\n,,*q2,q2,",
    "marks in a column": ",state,a,b\n→,q0,{q0,q1},\n,q1,,q2\n*,q2,q2,",
    "marks in a column, no corner": "\t\ta\tb\n→\tq0\t{q0,q1}\n\tq1\t\tq2\n*\tq2\tq2",
    "flags": "Start,State,a,b,Accept?\nyes,q0,{q0,q1},,no\nno,q1,,q2,no\n,q2,q2,,YES",
    "remarks": "δ,a,b,Notes\n→q0,{q0,q1},,nothing yet\nq1,,q2,\n*q2,q2,,saw ab",
    "latex": "$\\delta$ & a & b \\\\\n$\\to q_0$ & $q_0, q_1$ & \\\\\n$q_1$ & & $q_2$ \\\\\n$*q_2$ & $q_2$ &",
    "headers": "start: q0,,\naccept,q2,\nδ,a,b\nq0,{q0,q1},\nq1,,q2\nq2,q2,",
    "inputs as x": "δ | x = a | x = b\n→q0 | q0,q1 | -\nq1 | - | q2\n*q2 | q2 | -",
    "a column a state": "δ →q0 q1 *q2\na {q0,q1} - q2\nb - q2 -",
    "a column a state, csv": ",->q0,q1,*q2\na,{q0,q1},,q2\nb,,q2,",
    "a column a state, tabs": "start: q0\naccept: q2\n\tq0\tq1\tq2\na\tq0,q1\t\tq2\nb\t\tq2",
    "a column a state, no corner": "q0 q1 q2\na {q0,q1} - q2\nb - q2 -\nstart: q0\naccept: q2",
    "a row a rule": "start: q0\naccept: q2\nFrom,To,Symbol\nq0,q0,a\nq0,q1,a\nq1,q2,b\nq2,q2,a",
    "a row a rule, markdown": "|estado|lee|destino|\n|-|-|-|\n|→q0|a|q0,q1|\n|q1|b|q2|\n|*q2|a|q2|",
}


@pytest.mark.parametrize("title", ["", "Table 1\n", "My own NFA\n\n", '"Homework 2, part a",,\nName: Ana,,\n,,\n'])
@pytest.mark.parametrize("alphabet", ["ab", None])
@pytest.mark.parametrize("name", TABLES)
def test_a_table_is_the_same_however_it_was_saved(name, alphabet, title):
    assert canonical(title + TABLES[name], "nfa", alphabet) == NFA


def test_a_title_is_left_out_with_a_note():
    assert notes("Words with ab\n" + TABLES["csv"], "nfa") == [("assumed.title", 1)]


def test_a_column_may_read_nothing_or_several_symbols():
    assert canonical("δ a,b ε\n↔p p q\nq - p", "nfa") == "start: p\naccept: p\np a,b -> p\np ε -> q\nq ε -> p"


def test_the_corner_may_be_spelled_like_a_state():
    assert canonical("s,a,b\n→s,f,-\n*f,-,-", "dfa") == "start: s\naccept: f\ns a -> f"


def test_signs_may_head_columns():
    machine = value("δ + - * /\n→*p p - q p\nq - - - -", "dfa", "+-*/")
    assert [(edge.read[0], edge.target) for edge in machine.transitions] == [("+", "p"), ("*", "q"), ("/", "p")]


def test_a_cell_may_hold_a_name_of_several_words():
    assert value("state,a\n->even a,odd a\n*odd a,even a", "dfa", "a").states == ("even a", "odd a")


def test_rows_of_a_subset_construction_are_states():
    machine = value("δ a b\n→{p} {p,q} ∅\n*{p, q} {q,p} {p}\n∅ ∅ ∅", "dfa")
    assert [edge.target for edge in machine.transitions] == ["{p,q}", "∅", "{p,q}", "{p}", "∅", "∅"]


def test_where_states_and_symbols_have_the_same_names_marks_give_the_direction():
    assert canonical("δ 0 1\n→0 0 1\n*1 0 0", "dfa", "01").endswith("0 1 -> 1\n1 0,1 -> 0")
    assert canonical("δ →0 *1\n0 0 1\n1 0 0", "dfa", "01").endswith("0 0,1 -> 0\n1 0 -> 1\n1 1 -> 0")
    assert refusal("start: 0\nδ 0 1\n0 0 1\n1 0 0", "dfa", "01") == ("ambiguous.table-direction", 2, 1)
    assert canonical("start: 0\nδ 0 1\n0 0 1\n1 1 0", "dfa", "01").endswith("1 0 -> 1\n1 1 -> 0")


@pytest.mark.parametrize(
    "table",
    [
        "δ a X _\n→q0 (q0, X, R) - (f,_,L)\n*f - - -",
        "| | a | X | □ |\n|---|---|---|---|\n| →q0 | q0, X, → | | f, □, ← |\n| *f | | | |",
        'state,a,X,_\n->q0,"q0,X,R",,f _ L\n*f,,,',
        "start: q0\naccept: f\nδ;q0\na;q0,X,D\n_;f,_,I",
        "start: q0\naccept: f\nstate read write move next\nq0 a X R q0\nq0 _ _ L f",
    ],
)
def test_tables_of_turing_machines(table):
    assert canonical(table, "tm") == "start: q0\naccept: f\nblank: _\nq0 a -> q0 X R\nq0 _ -> f _ L"


@pytest.mark.parametrize(
    "table",
    [
        "δ a b\n→p p/0 q / 1\nq - p/ε",
        "δ;a;b\n→p;p,0;(q, 1)\nq;;p,ε",
        "state,a,output,b,output\n→p,p,0,q,1\nq,,,p,ε",
        "state,input,next,output\n→p,a,p,0\np,b,q,1\nq,b,p,ε",
    ],
)
def test_tables_of_mealy_machines(table):
    assert canonical(table, "mealy") == "start: p\np a -> p / 0\np b -> q / 1\nq b -> p / ε"


@pytest.mark.parametrize(
    "table",
    [
        "δ a b Output\n→p p q 0\nq - p 1",
        "Estado,Salida,a,b\n→p,0,p,q\nq,1,,p",
        "δ | a | b | λ\n→p | p | q | 0\nq | - | p | 1",
        "δ a b\n→p/0 p q\nq / 1 - p",
        "δ a b\n→p p q\nq - p\np / 0\nq / 1",
        "δ →p q\na p -\nb q p\nsalida 0 1",
    ],
)
def test_tables_of_moore_machines(table):
    assert canonical(table, "moore") == "start: p\np / 0\nq / 1\np a -> p\np b -> q\nq b -> p"


def test_tables_of_pushdown_automata():
    text = "start: p\naccept: q\nstack: Z\np a, Z -> p, AZ\np ε, A -> q, ε"
    assert canonical("stack: Z\nδ | a, Z | ε, A\n→p | (p, AZ) | (q, ε)\n*q | - | -", "pda") == text
    assert canonical("pila: Z\nF = q\nestado,lee,desapila,destino,apila\n→p,a,Z,p,AZ\np,ε,A,q,ε", "pda") == text


@pytest.mark.parametrize(
    ("table", "expected"),
    [
        ("δ a b\n→p p q\nq p\n*r r r", ("bad-table.width", 3, 1)),
        ("δ,a,b\n→p,p,q\nq,p,q,p", ("bad-table.width", 3, 1)),
        ("δ,a,,b\n→p,p,,q\nq,p,q,p", ("bad-table.headless-column", 3, 5)),
        ("δ,a,b\n→p,p,q\n,p,q", ("bad-table.no-state", 3, 1)),
        ("δ,a,b,final\n→p,p,p,maybe", ("bad-table.yes-or-no", 2, 8)),
        ("δ a c\n→p p q\nq p q", ("unknown-symbol.plain", 1, 5)),
        ("δ,A,B\n→p,p,q\nq,p,q", ("unknown-symbol.case", 1, 3)),
        ("δ a b\np p q\n*q p q", ("bad-start.table", 2, 1)),
        ("δ a b\n→p p q\n→q p q", ("bad-start.several", 3, 2)),
        ("δ a b\n→p p q\nq p {p,q}", ("not-a-dfa.choice", 3, 5)),
        ("→p p q\n*q p q", ("bad-table.no-head", 1, 1)),
    ],
)
def test_a_fault_in_a_table_is_named_at_its_cell(table, expected):
    assert refusal(table, "dfa") == expected
