from pathlib import Path

import pytest
from playwright.sync_api import expect

import grader
from tests.browser.visits import check_page
from tests.problems import ANBN, ANBN_PDA, mapping
from tests.workbench.hands import (
    add_state,
    button,
    centre,
    connect,
    drag,
    middle_of,
    press,
    state,
    strip,
    swipe,
    text_box,
    text_of,
    try_word,
    turn_to,
    write,
)
from tests.workbench.test_api import ENDS_IN_A, JFF

MARKUP = "<img src=x onerror=alert(1)>"


@pytest.fixture
def open_problem(course, visit):
    def opened(answer, fields=None, **options):
        course.publish(mapping(answer, "cfg", ANBN) | (fields or {}))
        return visit(f"{course.path}/problems/p", course.student, reduced_motion="reduce", **options)

    return opened


def place_of(page, name):
    return state(page, name).get_attribute("transform")


def cells(page, name):
    return strip(page, name).locator(".wb-cell")


def test_text_table_and_diagram_keep_in_step_and_all_can_be_undone(open_problem):
    page = open_problem("nfa")
    write(page, "// mine\nstart: p\naccept: q\np a -> q")
    x, y = middle_of(page, "q")
    drag(page, (x, y), (x + 30, y + 60))
    moved = place_of(page, "q")
    assert text_of(page).startswith("// mine")

    turn_to(page, "Table")
    page.get_by_label("q: b").fill("p, r")
    press(page, "Tab")
    page.get_by_label("r: Accepting").check()
    check_page(page)
    assert text_of(page) == "start: p\naccept: q, r\np a -> q\nq b -> p\nq b -> r"

    write(page, "start: p\naccept: q\np a -> q\nq c -> q")
    expect(page.locator(".wb-stale")).to_be_visible()
    button(page, "Go back to this version").click()
    page.mouse.click(*middle_of(page, "p"))
    press(page, "Delete")
    expect(page.locator(".wb-status")).to_contain_text("No state is the start")
    press(page, *["Control+z"] * 5)
    assert (text_of(page), place_of(page, "q")) == ("// mine\nstart: p\naccept: q\np a -> q", moved)
    button(page, "Redo").click()
    expect(state(page, "r")).to_be_visible()


def test_a_transition_is_checked_in_its_form_and_a_choice_in_a_dfa_is_marked(open_problem):
    page = open_problem(["dfa", "nfa", "regex"])
    write(page, ENDS_IN_A)
    connect(page, "p", "q", "c")
    expect(page.get_by_role("dialog")).to_contain_text("“c” is not in the alphabet: a, b.")
    check_page(page)
    press(page, "Backspace", "b", "Enter")
    expect(page.locator(".wb-status")).to_contain_text("This is not a DFA")
    expect(page.locator(".wb-arrow.faulty")).to_have_count(1)

    page.get_by_label("Model").select_option("regex")
    text_box(page).fill("ab*")
    page.get_by_label("Model").select_option("nfa")
    expect(page.locator(".wb-status")).to_have_text("NFA · states: 2 · transitions: 5")
    button(page, "From p to q: a, b").locator("rect").click(force=True)
    button(page, "Delete transition").click()
    expect(page.locator(".wb-arrow")).to_have_count(3)
    page.get_by_label("Model").select_option("regex")
    expect(text_box(page)).to_have_value("ab*")


def test_fingers_move_a_state_draw_a_transition_and_zoom(open_problem):
    page = open_problem("dfa", phone=True)
    button(page, "Add state").tap()
    x, y = middle_of(page, "q0")
    swipe(page, ((x, y), (x, y + 50)))
    expect(state(page, "q0")).to_have_attribute("transform", "translate(0 50)")
    swipe(page, (centre(state(page, "q0").locator(".wb-knob path")), (x + 150, y)))
    page.get_by_role("dialog").get_by_role("button", name="b", exact=True).tap()
    button(page, "Save").tap()
    expect(button(page, "From q0 to q1: b")).to_be_visible()

    x, y = middle_of(page, "q0")
    width = state(page, "q0").locator(".wb-rim").bounding_box()["width"]
    swipe(page, ((x + 60, y + 60), (x + 40, y + 60)), ((x + 100, y + 60), (x + 120, y + 60)))
    assert state(page, "q0").locator(".wb-rim").bounding_box()["width"] == pytest.approx(2 * width, rel=0.05)


def test_a_grammars_error_is_marked_in_place_and_its_tree_grows_step_by_step(open_problem):
    page = open_problem("cfg")
    text_box(page).fill("S -> aSb | A\nA -> a?")
    expect(page.locator(".wb-copy > :nth-child(2) mark")).to_have_text("?")
    check_page(page)
    button(page, "Line 2, column 7").click()
    press(page, "Delete", "Backspace")
    page.get_by_role("toolbar").get_by_role("button", name="ε").click()
    expect(page.locator(".wb-status pre")).to_have_text("S -> aSb | A\nA -> ε")

    try_word(page, "ab")
    button(page, "Next step").click()
    expect(cells(page, "Derived so far")).to_have_text(["a", "S", "b"])
    button(page, "Last step").click()
    expect(page.locator(".wb-tree text")).to_have_text(["S", "a", "S", "A", "ε", "b"])
    check_page(page)
    try_word(page, "abab")
    expect(page.locator(".wb-caption")).to_contain_text("It goes wrong at a, symbol 3")


def test_a_pda_is_stepped_through_with_its_stack(open_problem):
    page = open_problem("pda")
    write(page, ANBN_PDA.replace("q b, A -> q, ε\n", ""))
    connect(page, "q", "q", "b", "A")
    try_word(page, "aabb")
    page.get_by_role("slider").fill("2")
    expect(cells(page, "Stack, top first")).to_have_text(["A", "A", "Z"])
    page.get_by_role("slider").press("ArrowRight")
    press(page, "ArrowRight")
    expect(cells(page, "Stack, top first")).to_have_text(["A", "Z"])
    expect(page.locator("text.taken")).to_have_text("b, A → ε")
    button(page, "Play the run").click()
    expect(page.locator(".wb-state.accepts title")).to_have_text("f")


def test_a_machine_with_two_tapes_is_drawn_and_stepped_through(open_problem):
    page = open_problem("tm")
    page.get_by_label("Tapes").select_option("2")
    add_state(page, 200, 200)
    connect(page, "q0", "q0", "a,b", "", "", "", "X", "L")
    assert text_of(page).endswith("tapes: 2\nq0 a,_ -> q0 a,X R,L\nq0 b,_ -> q0 b,X R,L")
    try_word(page, "ab")
    button(page, "Last step").click()
    expect(page.locator("text.taken")).to_have_text("b → b, R | □ → X, L")
    expect(strip(page, "Tape 2").locator(".head, .head ~ :not(.blank)")).to_have_text(["□", "X", "X"])
    expect(page.locator(".wb-caption")).to_contain_text("stops on □, □ without accepting")
    turn_to(page, "Table")
    page.get_by_label("Rule 2: Move 2").select_option("S")
    check_page(page)
    assert text_of(page).endswith("q0 b,_ -> q0 b,X R,S")


def test_a_moore_machine_shows_its_output_as_it_goes(open_problem):
    reference = {"model": "moore", "text": "start: p\np / x\np a,b -> p"}
    page = open_problem("moore", {"kind": "function", "reference": reference, "examples": {"outputs": {"a": "xx"}}})
    add_state(page, 200, 200)
    page.get_by_label("Output").fill("y")
    connect(page, "q0", "q0", "a")
    button(page, "a → xx").click()
    expect(page.locator(".wb-verdicts")).to_have_text("Output: yy✗ Should give xx")


def test_a_jflap_file_is_dropped_in_and_downloaded_with_its_positions(open_problem):
    page = open_problem(["regex", "nfa"])
    files = page.evaluate_handle(
        "bytes => { const d = new DataTransfer(); d.items.add(new File([new Uint8Array(bytes)], 'a.jff')); return d }",
        list(JFF.encode("latin-1")),
    )
    page.locator(".wb-editor").dispatch_event("drop", {"dataTransfer": files})
    state(page, "señal").focus()
    press(page, "Shift+ArrowRight")
    page.get_by_label("Download").click()
    with page.expect_download() as download:
        button(page, "JFLAP file (.jff)").click()
    saved = grader.read(Path(download.value.path()).read_bytes())
    assert saved.reading.positions == {"señal": (90, 300), "q1": (250, 60)}
    assert saved.run("a").outcome == "accept"

    page.locator("[type=file]").set_input_files({"name": "a.pdf", "mimeType": "application/pdf", "buffer": b"%PDF-1.7"})
    expect(page.locator(".wb-alert")).to_contain_text("PDF")
    button(page, "Arrange automatically").click()
    expect(state(page, "señal")).not_to_have_attribute("transform", "translate(90 300)")


def test_markup_in_a_name_or_a_statement_stays_text(open_problem):
    page = open_problem("dfa", {"title": MARKUP, "statement": f"{MARKUP} </script>"})
    add_state(page, 200, 200)
    press(page, "Enter")
    page.keyboard.type(f"{MARKUP}\n")
    connect(page, MARKUP, MARKUP, "a")
    button(page, "Submit").click()
    button(page, "Play").click()
    expect(page.locator(".wb-caption")).to_contain_text(f"In state {MARKUP}.")
    turn_to(page, "Table")
    expect(page.locator(".prose")).to_have_text(f"{MARKUP} </script>")
    expect(page.locator("main img")).to_have_count(0)
