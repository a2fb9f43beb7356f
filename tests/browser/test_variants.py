"""A teacher writes a problem with a parameter, and a student answers their own variant and practises on another."""

import re

from playwright.sync_api import expect

from grader.bank import bundled
from tests.browser.visits import check_page, press
from tests.service.classroom import in_days


def hand_in(page, answer, tone, is_last=False):
    page.fill("#answer textarea", answer)
    expect(page.locator("#submit")).to_have_attribute("aria-disabled", "false")
    page.click("#submit")
    if is_last:
        press(page, "Sí, entregar")
    expect(page.locator(f".wb-verdict.{tone}")).to_be_visible()


def k_on(page):
    return int(re.search(r"\d+", page.locator(".problem-brief .prose").inner_text())[0])


def test_a_problem_with_a_parameter_is_written_answered_practised_and_reviewed(course, visit):
    page = visit(f"{course.path}/new-problem", course.teacher)
    page.get_by_label("Title in English").fill("Multiples")
    page.get_by_label("Statement in English").fill("Blocks of {{k}} a's.")
    page.get_by_label("Regular expression", exact=True).check()
    page.get_by_label("DFA", exact=True).uncheck()
    page.get_by_text("A variant for each student").click()
    press(page, "Add a parameter")
    page.get_by_role("spinbutton", name="From", exact=True).fill("3")
    page.locator("#reference .plain textarea").fill("({{'a' * k}})*")
    press(page, "Add a solution")
    solution = page.locator("#solutions .solution")
    solution.locator(".plain select").select_option("regex")
    solution.locator(".plain textarea").fill("(a^{{k}})*")
    expect(solution.locator("[data-outcome]")).not_to_be_empty()
    expect(page.locator("#statement")).to_contain_text(re.compile("Blocks of [345] a"))
    press(page, "Next variant")
    expect(page.locator("#variant")).to_contain_text(re.compile("Variant 2k = [345]"))
    expect(page.locator("#status")).to_contain_text("All checks pass")
    check_page(page)
    page.click("#saving [data-draft=false]")
    expect(page.locator("#saved")).to_be_visible()
    expect(page.get_by_role("spinbutton", name="From", exact=True)).to_have_value("3")
    course.assign(problems=["multiples"], attempt_limit=2)

    page = visit(f"{course.path}/problems/multiples", course.student, lang="es", phone=True, dark=True)
    own = k_on(page)
    hand_in(page, "a*", "bad")
    expect(page.locator("#attempts-left")).to_have_text("1")
    check_page(page)

    course.assign(problems=["multiples"], attempt_limit=2, due_at=in_days(-1))
    press(page, "Practicar con otra variante")
    expect(page.locator("#variant")).to_contain_text("no gastan intentos")
    assert k_on(page) != own
    hand_in(page, f"({'a' * k_on(page)})*", "good")
    expect(page.locator("#attempts li")).to_have_count(1)
    page.get_by_role("link", name="Volver a mi variante").click()
    expect(page.locator("#answer textarea")).to_have_value("a*")
    course.assign(problems=["multiples"], attempt_limit=2)  # Only now: this ends practice, whose page would get a 404.
    page.reload()
    expect(page.locator("#answer textarea")).to_have_value("a*")
    expect(page.locator("#attempts-left")).to_have_text("1")
    hand_in(page, f"({'a' * own})*", "good", is_last=True)

    page = visit(f"{course.path}/problems/multiples/answers", course.teacher)
    page.locator(".variant summary").click()
    expect(page.locator(".variant")).to_contain_text(f"Blocks of {own} a")
    check_page(page)
    page.locator(".answer-view a").first.click()
    expect(page.locator("#variant")).to_contain_text(f"k = {own}")
    expect(page.locator("#answer textarea")).to_have_value("a*")


def test_another_variant_of_an_exercise_has_its_own_form(course, visit):
    course.publish(bundled.problem("words-of-a-random-grammar").source_mapping())
    page = visit(f"{course.path}/problems/p", course.student)
    press(page, "Practise on another variant")
    expect(page.locator("#variant")).to_contain_text("Practice variant 1001")
    words = page.locator("[data-given=words] code").all_inner_texts()
    assert len(words) == 6
    for word in words:
        page.get_by_label(f"Row {word},").select_option("yes")
    page.click("#submit")
    expect(page.locator(".wb-verdict.bad")).to_be_visible()
