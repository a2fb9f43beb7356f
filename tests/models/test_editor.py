"""The further models in the browser."""

import json
from random import Random

from playwright.sync_api import expect

from grader.models.read import read
from grader.notation.parsed import Parsed
from grader.workbench.drawing import drawing_of
from tests.browser.visits import check_page
from tests.models.drawn import NAMED_MODELS
from tests.models.test_commands import TEXTS
from tests.models.test_notation import odd_value
from tests.notation.machines.reading import context
from tests.problems import mapping
from tests.workbench.hands import add_state, button, connect, state, strip, text_box, try_word, turn_to, write
from tests.workbench.test_round_trip import ALPHABETS, RETYPE, WRITE


def play_to_the_end(page, word):
    try_word(page, word)
    button(page, "Last step").click()


def test_a_student_mends_a_two_way_automaton_and_tries_the_other_models(course, visit):
    models = ["two-way", "two-stack", "queue", "enumerator"]
    course.publish(mapping(models, "regex", "(a|b|c)*a(a|b|c)", "abc", limits={"steps": 200}))
    page = visit(f"{course.path}/problems/p", course.student, reduced_motion="reduce")
    write(page, "start: go\naccept: yes\ngo ⊢,a,b,c -> go R\ngo ⊣ -> last L\nlast a,b,c -> look L\nlook b -> yes S")
    button(page, "Submit").click()
    expect(page.locator(".wb-counterexample code").first).to_have_text("aa")
    button(page, "Play").first.click()
    button(page, "Last step").click()
    expect(strip(page, "Input")).to_have_text("⊢aa⊣")
    expect(page.locator(".wb-state.stuck title")).to_have_text("look")
    expect(page.locator(".wb-caption")).to_contain_text("stops on a without accepting")
    check_page(page)
    turn_to(page, "Table")
    page.get_by_role("table", name="Transitions").get_by_role("row").last.get_by_role("textbox").last.fill("a")
    page.keyboard.press("Enter")
    button(page, "Submit").click()
    expect(page.locator(".wb-verdict")).to_have_text("CorrectProved100%")

    page.get_by_label("Model", exact=True).select_option("two-stack")
    write(page, TEXTS["two-stack"])
    play_to_the_end(page, "aab")
    expect(strip(page, "Stack 1, top first")).to_have_text("AZ")
    expect(strip(page, "Stack 2, top first")).to_have_text("BZ")

    button(page, "Close the run").click()  # or its next run would move the page under the pointer
    page.get_by_label("Model", exact=True).select_option("queue")
    add_state(page, 200, 150)
    page.get_by_label("Accepting", exact=True).check()
    connect(page, "q0", "q0", "a", "", "XY")
    play_to_the_end(page, "aa")
    expect(strip(page, "Queue, front first")).to_have_text("XYXY")

    page.get_by_label("Model", exact=True).select_option("enumerator")
    write(page, TEXTS["enumerator"])
    play_to_the_end(page, "aaaa")
    expect(strip(page, "Printed").locator(".wb-cell")).to_have_text(["ε", "aa", "aaaa"])
    expect(state(page, "show")).to_have_accessible_name("State show, start, printing")
    check_page(page)

    course.publish(
        mapping(["fst", "function-grammar"], "function", "a^n -> b^(2n)", kind="function", effort=0.1), slug="f"
    )
    page.goto(page.url.removesuffix("p") + "f")
    write(page, TEXTS["fst"])
    play_to_the_end(page, "ab")
    expect(page.locator(".wb-verdicts")).to_have_text("Two outputs: x and ab")
    page.get_by_label("Model", exact=True).select_option("function-grammar")
    text_box(page).fill(TEXTS["function-grammar"])
    button(page, "Submit").click()
    expect(page.locator(".wb-verdict")).to_contain_text("Correct")


def test_what_is_drawn_is_what_is_graded(course, visit):
    course.publish()
    page, rng, values, cases = visit(f"{course.path}/problems/p", course.student), Random(8), [], []
    for model in [model for model in NAMED_MODELS if model != "function-grammar"] * 20:
        where = context(rng.choice(ALPHABETS), rng.choice(["default", "hopcroft", "navarro"]))
        value = odd_value(rng, model, where)
        reading = Parsed(model, value, positions=dict.fromkeys(value.states, (0, 0)))
        setting = {"alphabet": where.alphabet, "conventions": where.conventions.to_mapping()}
        values.append((reading, where))
        cases.append((drawing_of(reading, where.conventions), model, setting))
    texts, retyped = (page.evaluate(script, json.dumps(cases)) for script in (WRITE, RETYPE))
    for (reading, where), (drawing, model, _), text, edges in zip(values, cases, texts, retyped, strict=True):
        value = read(text, [model], where).value
        again = drawing_of(Parsed(model, value, positions=reading.positions), where.conventions)
        assert (set(value.transitions), again["settings"]) == (set(reading.value.transitions), drawing["settings"]), (
            text
        )
        assert all(each in again["states"] for each in drawing["states"]), text
        assert edges == json.loads(json.dumps(drawing["edges"])), text
