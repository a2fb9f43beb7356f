"""What is asked, where, and how its writer can have the literal reading."""

import pytest

import grader
from grader.grading.grade import grade
from grader.grading.verify import load_verified
from grader.messages import LANGUAGES, catalogue
from grader.models.read import read
from grader.notation.questions import REMARKS, Question, settled
from tests.notation.jflap import files
from tests.notation.reading import context, refusal, understood
from tests.problems import ANBN, mapping, problem

LETTERS = "abcdefghijklmnopqrstuvwxyz"
ARITHMETIC = "a+*()"
DFA = "start: p\naccept: q\np a -> q\n"
PDA = "start: p\naccept: q\nstack: Z\np a, Z -> p, AZ\np ε, Z -> q, Z\n"
TM = "start: p\naccept: y\np _ -> y _ S\n"
MEALY = "start: p\np a -> p / 0\n"


def question(text, model, alphabet):
    try:
        settled(read(text, [model], context(alphabet)))
    except Question as asked:
        assert len({asked.message.text(lang) for lang in LANGUAGES}) == 2
        return asked.message.key, asked.line
    return None


@pytest.mark.parametrize(
    ("model", "alphabet", "text", "key", "line", "literal"),
    [
        ("regex", "a+", "a+a", "ambiguous.symbol-or-operator", 1, "a'+'a"),
        ("regex", "ab()", "(a|b)a", "ambiguous.symbol-or-operator", 1, "'('a|b')'a"),
        ("regex", "ab", "!a", "assumed.empty-word", 1, "εa"),
        ("regex", "ab", "(a) a*b", "assumed.part", 1, "(a)a*b"),
        ("regex", "ab", "The answer is (a|b)*\nabb", "ambiguous.title", 1, "// The answer is (a|b)*\nabb"),
        ("regex", LETTERS, "cat or dog", "ambiguous.remark", 1, "catordog"),
        ("regex", LETTERS, "a*|epsilon", "ambiguous.spelled-epsilon", 1, "a*|e p s i l o n"),
        ("cfg", "ab", "S -> aSb | Є", "no-rule.epsilon", 1, "variables: S, Є\nS -> aSb | Є"),
        ("cfg", "ab", "S -> aS | b\nS -> a  BASE", "no-rule.case", 2, "S -> aS | b\nS -> a // BASE"),
        ("cfg", "ab", "S -> aS | ∅", "assumed.empty-set", 1, "S -> aS"),
        ("cfg", "ab", "A -> a\nS -> AA", "ambiguous.start", 1, "A -> a\nS -> AA, start: A"),
        ("cfg", "ab", "X -> a\nY -> b\nI -> XY", "ambiguous.start", 1, "I -> XY\nX -> a\nY -> b"),
        ("cfg", "ab", "S -> a\nS0 -> S | ε", "ambiguous.start", 1, "S -> a\nU -> S | ε"),
        ("tm", "01", TM + "accept: qr\np 0 -> qr 0 R", "ambiguous.halting", 5, TM + "reject: qr\np 0 -> qr 0 R"),
        ("pda", "ab", "start: p\nF = ∅\nstack: Z\np a, Z -> p, ε", "no-accepting.stack", 2, PDA),
        ("cfg", "01", "S0 -> S\nS -> 1S0 | ε", "ambiguous.left-side", 2, "S0 -> S\nS -> 1 S 0 | ε"),
        ("cfg", ARITHMETIC, "E -> a ('+' a)*", "ambiguous.ebnf", 1, "E -> a '(' '+' a ')' '*'"),
        ("cfg", ARITHMETIC, "E -> E (+|*) E | a", "ambiguous.ebnf", 1, "E -> E '(' '+' | '*' ')' E | a"),
        ("cfg", LETTERS, "S -> aS | b  base case", "ambiguous.remark", 1, "S -> aS | bbasecase"),
        ("dfa", "ab", "start: p\naccept: p", "no-rules", 2, "start: p\naccept: p\np a -> ∅"),
        ("dfa", "ab", "start: p\np a -> p", "no-accepting.header", 1, "start: p\naccept: ∅\np a -> p"),
        ("dfa", "ab", DFA + "P b -> q", "odd-state.misspelt", 4, DFA + "r b -> q"),
        ("dfa", "ab", DFA + "accept: r", "odd-state.unused", 4, DFA + "accept: r\nstates: p, q, r"),
        ("dfa", "ab", "start: q\naccept: q\np a -> q", "odd-state.start", 1, "start: q\naccept: q\np a -> q\nq a -> ∅"),
        ("dfa", "ab", "p is accepting too\n" + DFA, "ambiguous.title", 1, "// p is accepting too\n" + DFA),
        (
            "nfa",
            "ab",
            DFA + "p b -> q ok\naccept: ok",
            "ambiguous.state-or-remark",
            5,
            DFA + "p b -> q, ok\naccept: ok",
        ),
        ("pda", "ab", PDA + "p b, A -> p, e", "ambiguous.empty-word", 6, PDA + "p b, A -> p, 'e'"),
        ("pda", "ab", PDA + "p b, A -> p, pop", "ambiguous.word-or-remark", 6, PDA + "p b, A -> p, 'p' 'o' 'p'"),
        ("pda", "ab", PDA + "p b, A -> p, 2A", "ambiguous.word-or-remark", 6, PDA + "p b, A -> p, '2' 'A'"),
        ("pda", "ab", PDA + "p b, A -> p, A # loop", "ambiguous.word-or-remark", 6, PDA + "p b, A -> p, A#"),
        ("pda", "ab", PDA + "δ(p,b,A) = (p,A) B", "ambiguous.state-or-result", 6, PDA + "δ(p,b,A) = (p,AB)"),
        ("pda", "ab", PDA + "p b, z -> p, A", "never-on-stack", 6, PDA + "p b, b -> p, A"),
        ("tm", "01", TM + "p * -> p * R", "never-on-tape.doubt", 4, TM + "p X -> p X R"),
        ("tm", "01", TM + "p 0 -> p same R", "ambiguous.written", 4, TM + "p 0 -> p 'same' R"),
        (
            "tm",
            "01",
            "start: p\naccept: y\np 0 -> p B R\np B -> y B S",
            "other-blank.suspected",
            4,
            TM + "p 0 -> p B R",
        ),
        ("tm", "01", TM + "(p,0,0,p,R)\n(p,1,1,p,R)", "ambiguous.tuple-order", 4, TM + "(p,0,p,0,R)"),
        ("regex", "ab", "[a]b*", "ambiguous.brackets", 1, "(a)b*"),
        ("regex", "ab", "ab{ab}", "ambiguous.brackets", 1, "{ab}{ab}*"),
        ("cfg", "01", "S -> 0S1 | 01  1", "ambiguous.remark", 1, "S -> 0S1 | 01 1"),
        ("regex", "01", "0*10* (1)", "ambiguous.remark", 1, "0*10*(1)"),
        ("regex", LETTERS, "answer Σ*ing", "ambiguous.remark", 1, "answerΣ*ing"),
        ("cfg", LETTERS, "S -> aSz | empty", "ambiguous.spelled-epsilon", 1, "S -> aSz | e m p t y"),
        ("cfg", "a,", "S -> aL,\nL -> a", "ambiguous.stop", 1, "S -> aL','\nL -> a"),
        ("dfa", "ab", DFA + "p b -> loop", "odd-state.unknown", 4, DFA + "p b -> loop\nloop a -> loop"),
        ("nfa", "ab", DFA + "p b -> pq\nq a -> q", "odd-state.unknown", 4, DFA + "p b -> p, q\nq a -> q"),
        ("pda", "ab", "Accepts by empty stack\n" + PDA, "ambiguous.title", 1, "A two-stack idea\n" + PDA),
        ("pda", "ab", PDA.replace("AZ", "ZA"), "ambiguous.stack-top", 4, PDA.replace("AZ", "'Z' 'A'")),
        ("pda", "ab", PDA + "p b, Z -> p, Az", "ambiguous.look-alike", 6, PDA + "p b, Z -> p, Ax"),
        ("mealy", "01", "start: p\np 0,1 -> p / O", "ambiguous.look-alike", 2, "start: p\np 0,1 -> p / x"),
        ("mealy", "ab", MEALY + "p b -> p / 1 odd", "ambiguous.word-or-remark", 3, MEALY + "p b -> p / 1"),
        ("mealy", "ab", MEALY + "p b -> p / -", "ambiguous.empty-word", 3, MEALY + "p b -> p / '-'"),
        ("function-grammar", "ab", "input: [w]\n[ -> T\n] -> ε", "no-rule.plain", 2, "input: [w]\n[ -> ε\n] -> ε"),
    ],
)
def test_a_doubt_is_asked_about_and_can_be_settled(model, alphabet, text, key, line, literal):
    assert question(text, model, alphabet) == (key, line)
    assert question(literal, model, alphabet) is None


@pytest.mark.parametrize(
    ("model", "alphabet", "text"),
    [
        *[
            ("regex", "ab", text)
            for text in ("(a+b)*abb", "a+b", "(ab)+(ba)", "a(a+b)+b", "a+b+", "(a|b)+a", "(ab) + b")
        ],
        *[("regex", "01", text) for text in ("1{0,1}*", "{0,1}*1{0,1}", "0{00,11}", "[0|1]*", "$(0+1)^*$")],
        ("regex", ["id", "+"], "id(+id)*"),
        ("regex", LETTERS, "Σ* while Σ*"),
        ("cfg", ARITHMETIC, "E -> E+T | T\nT -> T*F | F\nF -> (E) | a"),
        ("cfg", "()", "S -> (S | )S | ε"),
        ("cfg", "01", "S -> S1 | S2\nS1 -> 0S11 | ε\nS2 -> 1S20 | ε"),
        ("dfa", "ab", DFA + "p b -> trap"),
        ("dfa", "ab", "Exercise 1\nstart: 1\naccept: 2\n1 a -> 2\n2 a -> 1"),
        ("dfa", "ab", "A DFA for even lengths\nstart: even\naccept: even\neven a,b -> A\nA a,b -> even"),
        ("pda", "ab", PDA + "p b, A -> p, X"),
        ("pda", "ab", PDA + "p b, B -> p, ε"),
        ("pda", "ab", "start: q\naccept: q\nstack: S\nδ(q,a,S) = {(q,SB), (q,B)}\nδ(q,b,B) = (q,ε)"),
        ("tm", "01", TM + "p 0 -> p X R"),
    ],
)
def test_common_forms_are_read_without_a_question(model, alphabet, text):
    assert question(text, model, alphabet) is None


@pytest.mark.parametrize(
    ("text", "alphabet", "key", "column"),
    [
        ("(a+b)+", "ab", "ambiguous.plus", 3),
        ("(a+b)*|ε", "ab", "ambiguous.plus", 3),
        ("a + b+", "ab", "ambiguous.plus", 3),
        ("a+ b", "ab", "ambiguous.plus", 2),
        ("b(ab)+a", "ab", "ambiguous.plus", 6),
        ("[01]*1", "01", "ambiguous.class", 1),
        ("a[+-]a", "a+-", "ambiguous.class", 2),
        ("0{2}", "012", "ambiguous.count", 2),
        ("1{0,1}", "01", "ambiguous.count", 2),
        ("(a + $)(b + $)", "ab", "unknown-symbol.epsilon", 6),
    ],
)
def test_an_expression_with_two_equal_readings_is_refused_to_anyone(text, alphabet, key, column):
    message = refusal(text, "regex", alphabet)
    assert (message.key, message.column) == (key, column)


@pytest.mark.parametrize(
    "text",
    [
        "s = p, F = {q}, δ = {(p, a, q), (q, b, p)}",
        "s = p\nδ(p, a) = q, δ(q, b) = p, F = {q}",
        "1.(p,a,q)\n2.(q,b,p); start: p; accept: q",
        "* start: p\n* accept: q\n* p a -> q\n* q b -> p",
        "start: p\naccept: q\n1 p a -> q\n2 q b -> p",
        "start: p\naccept: q\ni) δ(p,a) = {q} and δ(q,b) = {p}",
    ],
)
def test_labels_and_headers_beside_rules_are_read(text):
    assert understood(text, "dfa") == ("start: p\naccept: q\np a -> q\nq b -> p", [])


@pytest.mark.parametrize("text", ["1. 0*10*", "2b) 0*10*", "* 0*10*", "Respuesta: 0*10*.", "0*10*;"])
def test_a_label_or_a_full_stop_is_no_part_of_an_expression(text):
    assert understood(text, "regex", "01") == ("0*10*", [])


@pytest.mark.parametrize(
    ("model", "text", "key"),
    [
        ("regex", "(a|b)*abb (ends in abb)", "unknown-symbol.remark"),
        ("regex", "(a or b)*", "unknown-symbol.remark"),
        ("regex", "(a+^)b*", "unknown-symbol.epsilon"),
        ("cfg", "S -> aSb | null", "unknown-symbol.epsilon"),
        ("cfg", "S -> a | ... | b", "unknown-symbol.range"),
        ("dfa", DFA + "p a-b -> q", "unknown-symbol.range"),
    ],
)
def test_a_word_or_a_range_is_named_whole(model, text, key):
    assert refusal(text, model).key == key


def test_a_line_that_looks_like_a_rule_is_no_title():
    assert refusal("First δ(x, a) = y\n" + DFA, "dfa").line == 1


def test_a_jflap_file_is_asked_about_where_jflap_would_surprise_its_author():
    unfinished = files.machine("fa", (0, 1, "a"), final=())
    assert question(unfinished, "dfa", "ab")[0] == "jflap-no-final.machine"


def test_two_states_of_one_name_in_a_jflap_file_are_plainly_two():
    states = files.state(0, initial=True, name="p"), files.state(1, final=True, name="p")
    assert question(files.document("fa", *states, files.arc(0, 1, "a")), "dfa", "ab") is None


@pytest.mark.parametrize("reference", [ANBN, "S -> aSb", "S -> a"])
def test_whether_to_ask_does_not_depend_on_the_reference(reference):
    result = grade(problem("cfg", "cfg", reference), "S -> aSb | E")
    assert (result.verdict, result.messages[0].key) == ("invalid", "no-rule.epsilon")


def test_a_problem_whose_own_solution_raises_a_question_loads_and_is_still_checked():
    solution = {"text": "S -> aSb | E", "verdict": "incorrect"}
    assert load_verified(mapping("cfg", "cfg", ANBN, solutions=[solution])).solutions
    with pytest.raises(grader.ProblemError, match="it is incorrect"):
        load_verified(mapping("cfg", "cfg", ANBN, solutions=[solution | {"verdict": "correct"}]))


def test_a_variable_that_has_no_rule_in_the_given_is_no_slip_of_the_student():
    given = {"grammar": "S -> aS | B | T\nT -> b", "remove": ["unit"]}
    exercise = load_verified({"kind": "clean-grammar", "alphabet": ["a", "b"], "given": given})
    verdicts = [grade(exercise, f"S -> aS | b | a{name}").verdict for name in "BC"]
    assert verdicts == ["correct", "invalid"]


def test_every_note_that_is_no_question_has_a_text():
    assert {*catalogue(), *(key.partition(".")[0] for key in catalogue())} >= REMARKS


def test_long_lines_and_many_stack_symbols_are_read_in_one_pass():
    assert refusal(DFA + ("p" + "-" * 49_000 + "a x -> q\n") * 5, "dfa").line == 4
    assert question("start: p\n" + "".join(f"p {a} -> p / {a * 49_000}\n" for a in "abcd"), "mealy", "abcd") is None
    rules = "".join(f"p a, {chr(0x4E00 + n)} -> p, {chr(0x7000 + n)}\n" for n in range(5000))
    assert question(PDA + rules, "pda", "ab") == ("never-on-stack", 6)
