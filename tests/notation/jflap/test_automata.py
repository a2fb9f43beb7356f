import pytest

from tests.notation.jflap.files import arc, document, language, machine, notes, output, read, refusal, run, state

ANBN = machine("pda", (0, 0, "a", "", "A"), (0, 2, "", "", ""), (2, 2, "b", "A", ""), (2, 1, "", "Z", ""))


def test_a_deterministic_automaton_is_a_dfa_and_keeps_its_positions():
    reading = read(machine("fa", (0, 1, "a"), (1, 0, "b")), "ab")
    assert (reading.model, language(reading.value), reading.notes) == ("dfa", ["a", "aba"], ())
    assert reading.positions == {"q0": (0, 5), "q1": (10, 5)}


def test_an_empty_label_is_lambda_and_a_long_one_a_word():
    reading = read(machine("fa", (0, 1, ""), (1, 1, "ab")), "ab")
    assert (reading.model, language(reading.value, length=4)) == ("nfa", ["", "ab", "abab"])
    assert [note.key for note in reading.notes] == ["jflap-word"]


@pytest.mark.parametrize(
    ("label", "key"),
    [("a,b", "jflap-list"), ("a, b", "jflap-list"), ("a|b", "jflap-list"), ("a-b", "jflap-list"), ("a ", "jflap-space"),
     ("λ", "jflap-typed-empty"), ("eps", "jflap-typed-empty")],
)  # fmt: skip
def test_a_slip_keeps_the_meaning_of_jflap_or_explains_the_stray_symbol(label, key):
    source = machine("fa", (0, 1, label))
    assert notes(source) == [key]
    assert read(source).value.transitions[0].read == tuple(label)
    message = refusal(source, "ab")
    assert (message.key, message.line, message.params["where"]) == (key, 6, "q0 → q1")


def test_a_comma_of_the_alphabet_is_no_slip():
    assert notes(machine("fa", (0, 1, ",")), "a,") == []


def test_a_stray_symbol_is_placed():
    message = refusal(machine("fa", (0, 1, "c")), "ab")
    assert (message.code, message.line) == ("unknown-symbol", 6)


def test_a_slip_made_everywhere_is_told_a_few_times():
    assert notes(machine("fa", *((n, n + 1, "a,b") for n in range(20)))) == ["jflap-list"] * 3


def test_a_range_reads_one_character():
    assert language(read(machine("fa", (0, 1, "[1-3]"))).value, "01234", 2) == ["1", "2", "3"]
    assert [edge.read for edge in read(machine("fa", (0, 1, "[0-9]")), "01x").value.transitions] == [("0",), ("1",)]
    assert language(read(machine("fa", (0, 1, "[+,-]x"))).value, "+,-x") == ["+", ",", "-"]
    assert notes(machine("fa", (0, 1, "[+,-]"))) == ["jflap-range.odd"]
    assert refusal(machine("fa", (0, 1, "[0-9]")), "ab").key == "jflap-range.odd"
    assert notes(machine("fa", (0, 1, "[")), "[]") == ["jflap-range.bracket"]


def test_labels_are_split_by_an_alphabet_of_long_symbols():
    value = read(machine("fa", (0, 1, "id"), (1, 1, "+id"), (1, 1, "* id")), ["id", "+", "*"]).value
    assert [edge.read for edge in value.transitions] == [("id",), ("+", "id"), ("*", "id")]


def test_states_are_told_apart_by_id_and_the_highest_initial_one_starts():
    states = state(9, initial=True, name="p"), state(10, initial=True, name="p"), state(3, final=True, name="p.2")
    source = document("fa", *states, arc(9, 3, "a"), arc(10, 3, "b"))
    assert read(source).value.states == ("p", "p.3", "p.2")
    assert language(read(source).value) == ["b"]
    assert notes(source) == ["jflap-same-name", "jflap-several-starts"]


@pytest.mark.parametrize(
    ("parts", "key"),
    [
        ([state(0)], "jflap-no-start.machine"),
        ([state(0, initial=True), state(0)], "jflap-id.repeated"),
        ([state(0, initial=True), arc(0, "q0", "a")], "jflap-id.unknown"),
        (["<state/>"], "jflap-id.missing"),
    ],
)
def test_states_that_do_not_add_up_are_refused(parts, key):
    assert refusal(document("fa", *parts)).key == key


def test_a_pda_starts_on_z_whatever_the_problem_says():
    reading = read(ANBN, "ab", pda_start_stack="Z0", pda_end_marker="$")
    assert (language(reading.value, length=4), reading.notes) == (["", "ab", "aabb"], ())


def test_the_leftmost_character_is_the_top_of_the_stack():
    value = read(machine("pda", (0, 2, "", "", "XY"), (2, 1, "a", "XYZ", ""), (2, 1, "b", "YXZ", ""))).value
    assert language(value) == ["a"]


def test_the_problem_says_how_a_pda_accepts():
    source = machine("pda", (0, 1, "a", "", ""), (0, 2, "b", "Z", ""))
    assert language(read(source).value) == ["a"]
    assert language(read(source, pda_accept="empty").value) == ["b"]
    assert notes(machine("pda", (0, 0, "a", "Z", ""), final=())) == ["jflap-no-final.pda"]
    assert notes(machine("pda", (0, 1, "a", "", "")), pda_accept="empty") == ["jflap-stack.never-empty"]


@pytest.mark.parametrize("mark", ["$", "Z0", "z", "#"])
def test_popping_the_bottom_mark_of_a_textbook_is_pointed_out(mark):
    (note,) = read(machine("pda", (0, 0, "a", mark, "A" + mark), (0, 1, "", mark, mark)), "ab").notes
    assert (note.key, note.params["symbol"]) == ("jflap-stack.bottom", mark)
    assert notes(machine("pda", (0, 2, "", "", mark), (2, 1, "", mark, "")), "ab") == []


def test_z0_is_pointed_out_where_zeros_are_pushed_too():
    assert notes(machine("pda", (0, 0, "0", "", "0"), (0, 1, "", "Z0", "")), "01") == ["jflap-stack.bottom"]


def test_a_lambda_typed_on_the_stack_is_pointed_out():
    assert notes(machine("pda", (0, 1, "a", "λ", "A")), "ab") == ["jflap-typed-empty"]


def test_a_mealy_machine_joins_its_outputs():
    value = read(machine("mealy", (0, 1, "a", "xy"), (1, 0, "a", ""), final=())).value
    assert [output(value, word) for word in ("", "aaa", "ab")] == ["", "xyxy", None]


def test_a_transducer_reads_one_symbol_and_never_chooses():
    assert read(machine("mealy", (0, 0, "00", "1"))).value.transitions[0].read == "00"
    assert refusal(machine("mealy", (0, 0, "00", "1")), "01").key == "jflap-transducer.one-symbol"
    assert refusal(machine("mealy", (0, 0, "", "1"))).key == "jflap-transducer.one-symbol"
    assert refusal(machine("mealy", (0, 0, "0,1", "1")), "01").key == "jflap-list"
    assert refusal(machine("mealy", (0, 0, "a", "1"), (0, 0, "a", "0"))).key == "jflap-transducer.choice"


@pytest.mark.parametrize(
    ("transout", "written", "keys"),
    [(["y"], "xy", []), ([], "xy", ["jflap-moore.lost"]), (["z"], "xz", ["jflap-moore.overwritten"])],
)
def test_a_moore_machine_begins_with_the_output_of_its_start(transout, written, keys):
    states = state(0, initial=True, extra="<output>x</output>"), state(1, extra="<output>y</output>")
    source = document("moore", *states, arc(0, 1, "a", *transout, tags=("read", "transout")))
    assert (output(read(source, moore_output="last").value, "a"), notes(source)) == (written, keys)


def version_8(kind, transitions, **parts):
    def named(tag, number):
        return f"<{tag}><name>s{number}</name><id>{number}</id></{tag}>"

    arcs = (
        f"<transition>{named('to', target)}{fields}{named('from', source)}</transition>"
        for source, target, fields in transitions
    )
    parts |= {"transition_set": "".join(arcs), "final_states": named("state", 4), "start_state": named("state", 2)}
    parts["state_set"] = named("state", 4) + named("state", 2)
    inside = "".join(f'<structure type="{name}">{text}</structure>' for name, text in parts.items())
    return f'<structure mode="Default mode" type="{kind}">{inside}</structure>'


def test_jflap_8_automata_are_read_with_their_positions():
    point = (
        "<state_point_map><state_point><state>2</state><point><x>7</x><y>8</y></point></state_point></state_point_map>"
    )
    inner = version_8("fsa", [(2, 4, "<input>a</input>"), (4, 2, "<input/>")])
    graph = f'<structure type="transition_graph">{inner}{point}</structure>'
    reading = read(f'<structure type="editor_panel">{graph}</structure>')
    assert (language(reading.value), reading.positions) == (["a", "aa", "aaa"], {"s2": (7, 8)})


def test_jflap_8_states_its_own_bottom_and_blank():
    pda = version_8("pda", [(2, 4, "<input>a</input><pop>$</pop><push/>")], BOS_symbol="<value>$</value>")
    assert language(read(pda).value) == ["a"]
    rule = "<read0>B</read0><write0>x</write0><move0>S</move0>"
    value = read(version_8("turing", [(2, 4, rule)], blank_symbol="<value>B</value>")).value
    assert (output(value, ""), run(value, "a").outcome) == ("x", "reject")
