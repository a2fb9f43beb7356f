"""One exercise of each form, answered first wrongly and then rightly."""

import pytest
from playwright.sync_api import expect

from grader.bank import bundled
from grader.grading.kinds.base.kind import kind_names
from tests.browser.visits import check_page


def opened(course, visit, slug, **looks):
    course.publish(bundled.problem(slug).source_mapping(), slug)
    page = visit(f"/courses/{course.slug}/problems/{slug}", course.student, **looks)
    expect(page.locator("#answer > *")).to_be_visible()
    return page


def hand_in(page, tone):
    expect(page.locator("#submit")).to_have_attribute("aria-disabled", "false")
    page.click("#submit")
    expect(page.locator(f".wb-verdict.{tone}")).to_be_visible()


@pytest.fixture(scope="module")
def slug_of_kind():
    return {bundled.problem(slug).kind: slug for slug in bundled.files()}


@pytest.mark.thorough
@pytest.mark.parametrize("kind", kind_names())
def test_the_page_of_each_kind_is_sound(kind, slug_of_kind, course, visit):
    check_page(opened(course, visit, slug_of_kind[kind]))


def test_fields_are_filled_and_the_wrong_one_is_marked(course, visit):
    page = opened(course, visit, "examples-of-a-set")
    page.get_by_label("In the language", exact=True).fill("aab, aaab, aaabb")
    page.get_by_label("Not in the language").fill("aaa, bbb, aab")
    hand_in(page, "bad")
    expect(page.locator(".wrong")).to_have_value("aaa, bbb, aab")
    page.get_by_label("Not in the language").fill("aaa, bbb, abb")
    hand_in(page, "good")


def test_a_table_is_filled_and_survives_a_reload(course, visit):
    page = opened(course, visit, "which-are-squares")
    for box, said in zip(page.locator("#answer select").all(), "yyynynyn", strict=True):
        box.select_option({"y": "yes", "n": "no"}[said])
    hand_in(page, "bad")
    expect(page.locator(".wrong")).to_have_attribute("aria-label", "Row aba, column In the language")
    check_page(page)
    page.reload()
    page.get_by_label("Row aba,").select_option("no")
    hand_in(page, "good")


def test_steps_grow_as_they_are_typed_beside_the_given_diagram(course, visit):
    page = opened(course, visit, "find-an-accepting-run", lang="es", dark=True, phone=True)
    expect(page.locator(".exercise-diagram .wb-surface")).to_contain_text("a, b")
    for number, step in enumerate(["p, babb", "p, abb", "q, bb", "q, b", "r, b", "s, ε"], 1):
        page.get_by_label(f"Paso {number}").fill(step)
    hand_in(page, "bad")
    expect(page.locator(".wrong")).to_have_attribute("aria-label", "Paso 3")
    check_page(page)
    page.get_by_label("Paso 3").fill("p, bb")
    hand_in(page, "good")


def test_options_are_ticked(course, visit):
    page = opened(course, visit, "closure-of-context-free-languages")
    for letter in "ac":
        page.check(f"#answer input[value={letter}]")
    hand_in(page, "bad")
    page.check("#answer input[value=e]")
    hand_in(page, "good")


def test_a_construction_is_answered_in_the_editor(course, visit):
    page = opened(course, visit, "prefixes-of-repeated-blocks")
    page.get_by_role("tab", name="Text").click()
    machine = "start: p\nstates: p q r f\naccept: p q r f\np a -> q\nq a -> r\nr b -> p"
    page.fill("#answer textarea", machine)
    hand_in(page, "bad")
    page.fill("#answer textarea", machine + "\np b -> f")
    hand_in(page, "good")


def test_a_proof_goes_to_the_teacher_who_alone_sees_the_notes(course, visit):
    page = opened(course, visit, "recognising-both-sides")
    assert "interleaved" not in page.content()
    for proof, score in (("Run one machine, and then the other.", "20"), ("Run both machines in turns.", "100")):
        page.fill("#answer textarea", proof)
        with page.expect_response("**/standing*"):
            hand_in(page, "warn")
        queue = visit(f"/courses/{course.slug}/review", course.teacher)
        expect(queue.locator("article")).to_contain_text(proof)
        expect(queue.locator("article")).to_contain_text("The two must be interleaved.")
        queue.get_by_label("Score (%)").fill(score)
        queue.locator("article form .primary").click()
        expect(queue.locator("article")).to_have_count(0)
        page.reload()
        expect(page.locator("#score")).to_have_text(f"{score}%")
