import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.notation.jflap.files import (
    arc,
    block,
    document,
    language,
    machine,
    notes,
    output,
    read,
    refusal,
    run,
    state,
    two_tapes,
)

TO_END = f"<end>{state(0, initial=True, final=True)}{arc(0, 0, '!', '~', 'R')}</end>"


def test_the_machine_has_the_conventions_of_jflap_whatever_the_problem_says():
    source = machine("turing", (0, 2, "a", "b", "L"), (2, 1, "", "x", "R"))
    value = read(source, "ab", tm_tape="one-way-hang", tm_head="after", blank="#").value
    assert (output(value, "aa"), run(value, "b").outcome, value.blank) == ("ba", "reject", "#")


def test_the_blank_of_the_problem_is_an_ordinary_symbol_where_the_file_has_it():
    source = machine("turing", (0, 0, "a", "a", "R"), (0, 1, "_", "_", "S"))
    assert (language(read(source, "ab").value), notes(source, "ab")) == ([], ["jflap-tape.blank"])


def test_wildcards_range_over_the_alphabet_what_is_written_and_the_extra_symbols():
    source = machine("turing", (0, 2, "!a", "X", "S"), (2, 1, "~", "~", "S"))
    assert language(read(source, "abc").value, "abc", 1) == ["", "b", "c"]
    assert output(read(source, symbols="z").value, "zz") == "Xz"
    assert notes(source) == ["wildcards-expanded"]


def test_a_variable_carries_a_symbol_and_is_forgotten_after_its_last_use():
    rules = (0, 2, "a,b}w", "", "R"), (2, 2, "!", "~", "R"), (2, 3, "", "w", "L"), (3, 3, "!", "~", "L")
    value = read(machine("turing", *rules, (3, 1, "", "", "R")), "ab").value
    assert [output(value, word) for word in ("abb", "ba", "")] == ["bba", "ab", None]
    assert value.states == ("q0", "q1", "q2[a]", "q2[b]", "q3")


def test_an_overlap_turns_wildcards_into_plain_text():
    source = machine("turing", (0, 1, "a", "~", "S"), (0, 1, "!b", "x", "S"), (0, 1, "~", "x", "S"))
    value = read(source, "abc").value
    assert (language(value, "abc", 1), output(value, "a")) == (["a"], "~")
    assert "jflap-overlap.top" in notes(source, "abc")


def test_a_plain_nondeterministic_machine_needs_no_note():
    source = machine("turing", (0, 0, "a", "a", "R"), (0, 2, "a", "a", "R"), (2, 1, "b", "b", "S"))
    assert (language(read(source).value, length=2), notes(source, "ab")) == (["ab"], [])


def test_several_tapes_know_only_the_tilde():
    parts = state(0, initial=True), state(1, final=True), state(2)
    rules = two_tapes(0, 2, "~", "~", "R", "", "x", "S"), two_tapes(2, 1, "b", "b", "S", "~", "~", "S")
    source = document(
        "turing", *parts, *rules, two_tapes(2, 1, "!b", "b", "S", "x", "x", "S"), tapes="<tapes>2</tapes>"
    )
    assert language(read(source, "ab").value, length=2) == ["ab", "bb"]
    assert "jflap-tape.one-tape-only" in notes(source, "ab")


def test_a_block_runs_until_it_is_stuck_and_its_final_states_do_not_accept():
    states = block(0, "end", initial=True, name="skip"), block(2, "Machine2"), state(1, final=True)
    leave = '<transition block="true"><from>2</from><to>1</to><read>b</read></transition>'
    value = read(document("turingbb", *states, arc(0, 2, "~", "~", "L"), leave, TO_END, "<Machine2/>"), "ab").value
    assert language(value, length=2) == ["b", "ab", "bb"]
    assert (output(value, "ab"), value.states) == ("b", ("skip.q0", "q2", "q1"))


def test_blocks_nest_and_each_use_is_a_copy():
    step = f"<step>{block(0, 'end', initial=True)}{state(1)}{arc(0, 1, '', 'a', 'S')}{TO_END}</step>"
    states = block(0, "step", initial=True), block(2, "step"), state(1, final=True)
    value = read(document("turingbb", *states, arc(0, 2, "a", "b", "S"), arc(2, 1, "a", "a", "L"), step), "ab").value
    assert output(value, "aa") == "ba"


def test_a_final_block_accepts_without_running():
    source = document("turingbb", block(0, "end", initial=True, final=True), TO_END)
    assert (output(read(source, "ab").value, "ab"), notes(source, "ab")) == ("ab", ["jflap-final.block"])


def test_inside_a_block_a_named_symbol_goes_before_a_wildcard():
    body = f"<in>{state(0, initial=True)}{state(1)}{arc(0, 1, '~', 'x', 'S')}{arc(0, 1, 'a', 'y', 'S')}</in>"
    source = document("turingbb", block(0, "in", initial=True), state(1, final=True), arc(0, 1, "~", "~", "S"), body)
    assert [output(read(source, "ab").value, word) for word in "ab"] == ["y", "x"]
    assert notes(source, "ab") == ["jflap-overlap.block"]


@pytest.mark.parametrize(
    ("rules", "key"),
    [
        ([(0, 1, "a", "a", "R"), (1, 1, "a", "a", "R")], "jflap-final.exit"),
        ([(0, 1, "a", "a")], "jflap-tape.no-move"),
        ([(0, 1, "a,b", "a", "R")], "jflap-tape.first-only"),
        ([(0, 1, "B", "B", "R")], "jflap-tape.blank"),
        ([(0, 1, "a", " ", "R")], "jflap-tape.blank"),
        ([(0, 1, "c", "c", "R")], "jflap-tape.absent"),
        ([(0, 2, "a,b}w", "w", "R"), (2, 1, "w", "w", "R")], "jflap-tape.variable"),
    ],
)
def test_a_likely_slip_is_pointed_out(rules, key):
    assert notes(machine("turing", *rules), "ab") == [key]


@pytest.mark.parametrize(
    ("source", "key"),
    [
        (machine("turing", (0, 1, "a", "ab", "R")), "jflap-tape.write"),
        (machine("turing", (0, 1, "a", "a", "D")), "jflap-tape.move"),
        (document("turing", state(0, initial=True), tapes="<tapes>6</tapes>"), "jflap-tapes.count"),
        (document("turing", state(0, initial=True), two_tapes(0, 0, *"aaRaaR")), "jflap-tapes.unknown"),
        (document("turing", block(0, "lost", initial=True)), "jflap-block.missing"),
        (document("turing", block(0, "in", initial=True), f"<in>{state(0)}</in>"), "jflap-no-start.block"),
    ],
)
def test_a_machine_that_cannot_run_is_refused(source, key):
    assert refusal(source).key == key


def interpreted(outer, inner, word, steps):
    """JFLAP's deterministic run, with nothing expanded. State 2 is a block that holds `inner`, and 1 accepts."""
    tape, head, values, at, inside = dict(enumerate(word)), 0, {}, 0, 0

    def matches(label, cell):
        return label == "~" or (cell != label[1:] if label[:1] == "!" else cell in label.split("}")[0].split(","))

    for _ in range(steps):
        if at == 1:
            return "".join(tape.get(head + n) or " " for n in range(100)).split(" ")[0]
        cell = tape.get(head, "")
        own = [rule for rule in inner if at == 2 and rule[0] == inside and matches(rule[2], cell)]
        found = own or [rule for rule in outer if rule[0] == at and matches(rule[2], cell)]
        if not found:
            return None
        _, target, label, write, move = found[0]
        values |= {label[-1]: cell} if "}" in label else {}
        tape[head] = cell if write == "~" else values.get(write, write)
        head += "LSR".index(move) - 1
        at, inside = (at, target) if own else (target, 0)
    return None


@st.composite
def rules_without_overlap(draw, sources, targets):
    splits = st.sampled_from([["~"], ["a", "!a"], ["", "!"], ["a,b}w", ""], ["a}w", "b}v", "w"], ["b"]])
    rest = st.sampled_from(["a", "b", "", "~", "w", "v"]), st.sampled_from("LSR")
    return [(s, draw(st.sampled_from(targets)), label, *map(draw, rest)) for s in sources for label in draw(splits)]


@given(rules_without_overlap([0, 2, 3], [0, 1, 1, 2, 2, 3]), rules_without_overlap([0], [0, 1]))
def test_the_expanded_machine_does_what_an_interpreter_of_the_file_does(outer, inner):
    body = f"<in>{state(0, initial=True)}{state(1)}{''.join(arc(*rule) for rule in inner)}</in>"
    states = state(0, initial=True), state(1, final=True), block(2, "in"), state(3)
    value = read(document("turingbb", *states, *(arc(*rule) for rule in outer), body), "ab").value
    for word in ("", "a", "b", "ab", "ba", "abb"):
        written = run(value, word, 30).output
        assert (None if written is None else "".join(written)) == interpreted(outer, inner, word, 31)
