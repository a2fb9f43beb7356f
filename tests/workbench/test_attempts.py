"""Drafts, handing in, and earlier attempts, in the browser."""

import re

from playwright.sync_api import expect

from tests.browser.visits import check_page, session_of
from tests.problems import mapping
from tests.service.classroom import RIGHT, WRONG, in_days, ok
from tests.workbench.hands import add_state, button, connect, state, text_box, try_word

PROBLEM = mapping("dfa", "regex", RIGHT)


def test_a_draft_survives_a_reload_with_its_positions_for_its_owner_alone(course, visit):
    course.publish(PROBLEM)
    page = visit(f"{course.path}/problems/p", course.student)
    add_state(page, 333, 222)
    place = state(page, "q0").get_attribute("transform")
    page.reload()
    expect(state(page, "q0")).to_have_attribute("transform", place)

    cookie = {"name": "grader-session", "value": session_of(course.site, course.teacher), "url": course.site.url}
    page.goto("about:blank")
    page.context.add_cookies([cookie])
    page.goto(f"{course.path}/problems/p")
    expect(page.locator(".wb-empty")).to_be_visible()


def test_an_attempt_reopens_as_it_was_drawn_without_costing_the_draft_and_staff_can_run_it(course, visit):
    course.publish(PROBLEM)
    page = visit(f"{course.path}/problems/p", course.student)
    add_state(page, 333, 222)
    connect(page, "q0", "q0", "a")
    place = state(page, "q0").get_attribute("transform")
    button(page, "Submit").click()
    expect(page.locator("#attempts li")).to_contain_text("Not correct")
    add_state(page, 120, 120)
    page.locator("#attempts li button").click()
    expect(page.locator(".wb-state")).to_have_count(1)
    button(page, "Back to my draft").click()
    expect(page.locator(".wb-state")).to_have_count(2)

    [submission] = ok(course.student.get(f"{course.path}/submissions"))["items"]
    ok(course.teacher.put(f"/submissions/{submission['id']}/comment", json={"comment": "<b>Close</b>"}), 204)
    page.reload()
    expect(page.locator(".problem-comment p")).to_have_text("<b>Close</b>")
    staff = visit(f"/submissions/{submission['id']}", course.teacher, reduced_motion="reduce")
    expect(state(staff, "q0")).to_have_attribute("transform", place)
    expect(staff.locator(".wb-verdict")).to_contain_text("Not correct")
    expect(button(staff, "Submit").or_(button(staff, "Add state"))).to_have_count(0)
    try_word(staff, "a")
    expect(staff.locator(".wb-verdicts")).to_have_text("Rejected")
    check_page(staff)


def test_a_lost_receipt_is_asked_for_again_and_spends_one_attempt(course, visit):
    def lose_the_receipt(route):
        route.fetch()
        route.abort()

    course.publish()
    course.assign(attempt_limit=1)
    page = visit(f"{course.path}/problems/p", course.student)
    page.route("**/problems/p/submissions?*", lose_the_receipt, times=1)
    text_box(page).fill(RIGHT)
    button(page, "Submit").click()
    button(page, "Hand it in").click()
    expect(page.locator(".wb-verdict")).to_contain_text("Correct")
    expect(page.locator("#barred")).to_contain_text("no attempts left")
    expect(page.locator("#attempts li")).to_have_count(1)
    assert "ERR_FAILED" in page.errors.pop()


def test_a_new_browser_goes_on_from_the_last_attempt_and_says_when_a_hidden_result_will_show(course, visit):
    course.publish()
    course.assign(due_at=in_days(2), feedback_timing="after-due")
    course.result(WRONG)
    page = visit(f"{course.path}/problems/p", course.student, lang="es", phone=True)
    expect(text_box(page)).to_have_value(WRONG)
    expect(page.locator("#outcome")).to_contain_text("su resultado está oculto")
    expect(page.get_by_text("Los resultados se mostrarán a partir de").locator("time")).to_be_visible()
    expect(page.locator(".wb-verdict")).to_have_count(0)
    check_page(page)


def test_work_begun_while_the_last_attempt_is_on_its_way_is_not_replaced(course, visit):
    course.publish()
    course.result(WRONG)
    page, held = visit(course.path, course.student), []
    page.route("**/workbench/read", lambda route: held.append(route) if is_attempt(route.request) else route.fallback())
    page.get_by_role("link", name="Ends in a").click()
    expect(page.locator(".wb-verdict")).to_contain_text("Not correct")
    text_box(page).fill("b*")
    with page.expect_request_finished(is_attempt):
        held.pop().continue_()
    try_word(page, "b")
    expect(page.locator(".wb-verdicts")).to_have_text("Accepted")
    expect(text_box(page)).to_have_value("b*")


def is_attempt(request):
    return '"file"' in (request.post_data or "")


def test_another_answer_but_not_the_same_can_be_handed_in_while_a_verdict_is_awaited(course, visit):
    course.publish()
    page = visit(f"{course.path}/problems/p", course.student)
    page.route(re.compile(r"\?wait="), lambda route: None, times=1)
    text_box(page).fill(WRONG)
    with page.expect_request(re.compile(r"\?wait=")):
        button(page, "Submit").click()
    expect(button(page, "Submit")).to_be_disabled()
    text_box(page).fill(RIGHT)
    button(page, "Submit").click()
    expect(page.locator(".wb-verdict")).to_contain_text("Correct")
    expect(page.locator("#attempts li")).to_have_count(2)
