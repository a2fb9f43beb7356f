"""A hurried student: what is on the screen is what is handed in, once, and no draft is lost."""

import json

from playwright.sync_api import expect

from tests.browser.visits import check_page
from tests.problems import mapping
from tests.service.classroom import RIGHT, WRONG, ok
from tests.service.programs import eventually
from tests.workbench.hands import add_state, button, centre, drag, middle_of, state, text_box, turn_to, write

DFA = mapping("dfa", "regex", RIGHT)
BEGUN = "start: p\naccept: q\np a -> q\np b -> p"
FINISHED = f"{BEGUN}\nq a -> q\nq b -> p"
NO_STORAGE = "Object.defineProperty(window, 'localStorage', {get() { throw new DOMException('', 'SecurityError'); }})"


def answers(course):
    """Oldest first."""
    listed = ok(course.student.get(f"{course.path}/submissions"))["items"]
    return [course.student.get(f"/submissions/{each['id']}/answer").text for each in reversed(listed)]


def await_draft(course, text):
    path = f"{course.path}/problems/p/draft"
    eventually(lambda: ok(course.student.get(path))["text"] == text, f"the draft {text!r}")


def come_back(page):
    """A headless browser gives every tab the focus, and so never tells one that it has got it."""
    page.evaluate("dispatchEvent(new Event('focus'))")


def forgive_network_errors(page):
    page.errors[:] = [error for error in page.errors if "net::ERR_" not in error]


def test_an_answer_is_handed_in_once_and_the_page_says_whether_it_is_the_one_on_the_screen(course, visit):
    course.publish()
    course.assign(attempt_limit=2, feedback_timing="never")
    page = visit(f"{course.path}/problems/p", course.student, refusals=[409])
    text_box(page).fill(WRONG)
    stale = visit(f"{course.path}/problems/p", course.student, refusals=[409])
    expect(stale.locator("#attempts-left")).to_have_text("2")
    page.mouse.dblclick(*centre(button(page, "Submit")), delay=120)
    expect(page.locator("#outcome")).to_contain_text("Its result is hidden")
    page.reload()
    button(page, "Submit").click(force=True)
    expect(page.locator("#handed-in")).to_contain_text("Handed in.")
    expect(button(page, "Submit")).to_be_disabled()

    text_box(stale).fill(f"{WRONG} ")
    button(stale, "Submit").click()
    expect(stale.locator("#attempts-left")).to_have_text("1")
    expect(stale.locator("#handed-in")).to_contain_text("Handed in.")
    assert answers(course) == [WRONG]

    text_box(page).fill(RIGHT)
    expect(page.locator("#handed-in")).to_contain_text("Changed since you handed in")
    button(page, "Submit").click()
    expect(page.get_by_role("dialog")).to_contain_text("This is your last attempt.")
    x, y = centre(button(page, "Hand it in"))
    button(page, "Cancel").click()
    move = "(node, [x, y]) => node.style.cssText = `position: fixed; z-index: 9; left: ${x - 9}px; top: ${y - 9}px`"
    button(page, "Submit").evaluate(move, [x, y])  # to where a phone may have it: under the button that agrees
    page.mouse.dblclick(x, y)
    expect(page.locator("#handed-in")).to_contain_text("Changed since you handed in")
    button(page, "Hand it in").press("Enter")
    expect(page.locator("#attempts li")).to_have_count(2)
    assert answers(course) == [WRONG, RIGHT]
    come_back(stale)
    expect(stale.locator("#attempts-left")).to_have_text("0")


def test_what_is_still_being_typed_is_handed_in_or_else_stops_the_hand_in(course, visit):
    def begin_arrow(symbols):
        button(page, "Add transition").click()
        page.get_by_role("dialog").get_by_label("From").select_option("q")
        page.get_by_role("dialog").get_by_label("To", exact=True).select_option({"a": "q"}.get(symbols, "p"))
        page.get_by_role("dialog").get_by_label("Read").fill(symbols)

    course.publish(DFA)
    page = visit(f"{course.path}/problems/p", course.student)
    write(page, BEGUN)
    begin_arrow("a")
    turn_to(page, "Table")
    expect(page.get_by_label("q: a", exact=True)).to_have_value("q")

    name = page.get_by_label("q: Name")
    name.fill("p")
    name.press("Tab")
    name.press("x")
    name.fill("p")
    turn_to(page, "Diagram")
    button(page, "Submit").click()
    expect(page.locator("#progress")).to_contain_text("Nothing was handed in")
    expect(page.locator(".wb-editor input:invalid")).to_be_focused()
    check_page(page)
    button(page, "Discard what I typed").click()
    expect(name).to_have_value("q")
    expect(page.locator("#progress")).to_be_empty()

    turn_to(page, "Diagram")
    begin_arrow("z")
    button(page, "Undo").click()
    button(page, "Submit").click()
    expect(page.get_by_role("dialog").get_by_label("Read")).to_be_focused()
    assert answers(course) == []
    page.get_by_role("dialog").get_by_label("Read").fill("b")
    button(page, "Submit").click()
    expect(page.locator(".wb-verdict")).to_contain_text("Correct")

    x, y = middle_of(page, "q")
    drag(page, (x, y), (x, y + 60))
    expect(page.locator("#handed-in")).to_contain_text("Handed in.")
    page.get_by_label("Accepting", exact=True).uncheck()
    expect(page.locator("#handed-in")).to_contain_text("Changed since you handed in")
    expect(page.locator("#outcome.outdated")).to_contain_text("not the one on the screen")
    button(page, "Undo").click()
    expect(page.locator("#outcome:not(.outdated)")).to_contain_text("Correct")


def test_a_stale_tab_never_replaces_a_newer_draft_unasked(course, visit):
    course.publish(DFA)
    page = visit(f"{course.path}/problems/p", course.student, refusals=[409])
    write(page, BEGUN)
    await_draft(course, BEGUN)
    stale = page.context.new_page()
    stale.goto(page.url)
    write(page, FINISHED)
    await_draft(course, FINISHED)
    x, y = middle_of(stale, "q")
    drag(stale, (x, y), (x, y + 60))
    expect(stale.locator(".wb-status")).to_contain_text("transitions: 4")
    await_draft(course, FINISHED)

    write(page, f"{FINISHED}\nr a -> r")
    await_draft(course, f"{FINISHED}\nr a -> r")
    write(stale, f"{FINISHED}\ns a -> s")
    expect(stale.locator("#other-draft")).to_contain_text("this one has not replaced it")
    check_page(stale)
    button(stale, "Go on with the newer draft").click()
    expect(state(stale, "r")).to_be_visible()
    stale.reload()
    button(stale, "Switch to it").click()
    expect(state(stale, "s")).to_be_visible()
    await_draft(course, f"{FINISHED}\ns a -> s")
    button(stale, "Discard it").click()
    assert stale.evaluate("localStorage.length") == 0
    come_back(page)
    expect(state(page, "s")).to_be_visible()


def test_work_outlasts_a_dropped_connection_and_follows_to_a_phone_that_is_denied_storage(course, visit):
    course.publish()
    ok(course.teacher.patch(course.path, json={"time_zone": "Europe/Madrid"}))
    course.assign(due_at="2099-03-01T23:59")
    page = visit(f"{course.path}/problems/p", course.student)
    expect(page.locator("#handed-in")).to_have_text("Not handed in yet.")
    page.route("**/draft", lambda route: route.abort())
    text_box(page).fill(WRONG)
    expect(page.locator("#draft-state")).to_contain_text("in this browser only")
    page.reload()
    expect(text_box(page)).to_have_value(WRONG)
    page.unroute("**/draft")
    await_draft(course, WRONG)

    phone = visit(course.path, course.student, phone=True, lang="es", timezone_id="America/Santiago")
    phone.add_init_script(NO_STORAGE)
    phone.get_by_role("link", name="Termina en a").tap()
    expect(phone.locator(".problem-standing")).to_contain_text("23:59 UTC+1 (dom, 19:59 en tu hora)")
    expect(text_box(phone)).to_have_value(WRONG)
    expect(phone.locator("#handed-in")).to_have_text("Aún no has entregado.")
    phone.context.set_offline(True)
    text_box(phone).fill(RIGHT)
    button(phone, "Entregar").tap()
    expect(phone.locator("#handed-in")).to_contain_text("Aún no se ha recibido")
    expect(phone.locator("#draft-state")).to_contain_text("deja esta página abierta")
    check_page(phone)
    phone.context.set_offline(False)
    expect(phone.locator(".wb-verdict")).to_contain_text("Correcta")
    expect(phone.locator("#attempts time")).to_contain_text("UTC+1")
    await_draft(course, RIGHT)
    assert answers(course) == [RIGHT]
    forgive_network_errors(page)


def test_a_question_about_the_answer_on_the_screen_hands_in_that_one(course, visit):
    course.publish()
    course.assign(attempt_limit=2)
    page = visit(f"{course.path}/problems/p", course.student, refusals=[409])
    expect(page.locator("#handed-in")).to_have_text("Not handed in yet.")
    page.context.set_offline(True)
    text_box(page).fill("b")
    button(page, "Submit").click()
    expect(page.locator("#progress")).to_contain_text("Keep this page open")
    text_box(page).fill(RIGHT)
    course.result(WRONG)
    page.context.set_offline(False)
    button(page, "Hand it in").click()
    expect(page.locator("#attempts li")).to_have_count(2)
    assert answers(course) == [WRONG, RIGHT]
    forgive_network_errors(page)


def test_a_question_about_a_drawn_machine_can_be_answered_in_the_diagram(course, visit):
    course.publish(mapping("dfa", "regex", "ε"))
    page = visit(f"{course.path}/problems/p", course.student)
    add_state(page, 200, 150)
    page.get_by_label("Accepting", exact=True).check()
    button(page, "Submit").click()
    expect(page.locator(".wb-messages")).to_contain_text("press “Keep it as drawn”")
    button(page, "Keep it as drawn").click()
    button(page, "Submit").click()
    expect(page.locator(".wb-verdict.good")).to_be_visible()

    for model, rules in (("pda", "p a, ε -> q, 'e'"), ("tm", "p a -> p # L\np # -> q # R")):
        course.publish(mapping(model, "regex", "a"), model)
        page.goto(f"{course.path}/problems/{model}")
        write(page, f"start: p\naccept: q\n{rules}")
        button(page, "Add state").click()
        button(page, "Keep it as drawn").click()
        expect(page.locator(".wb-status .good")).to_contain_text("states: 3")


def test_a_draft_that_the_first_release_left_in_a_browser_is_kept(course, visit):
    def opened_with(text):
        drawing = {"states": [], "edges": [], "start": None, "settings": {}}
        work = {"text": text, "drawing": drawing, "inStep": False, "drawn": False, "model": "regex", "shelf": {}}
        page = visit(course.path, course.student)
        key = f"draft/1/{course.student.id}/{course.slug}/p"
        page.evaluate("([key, work]) => localStorage.setItem(key, work)", [key, json.dumps(work)])
        page.goto(f"{course.path}/problems/p")
        return page

    course.publish()
    expect(text_box(opened_with(WRONG))).to_have_value(WRONG)
    await_draft(course, WRONG)
    second = opened_with(RIGHT)
    expect(text_box(second)).to_have_value(WRONG)
    button(second, "Switch to it").click()
    expect(text_box(second)).to_have_value(RIGHT)


def test_a_reloaded_page_finds_the_save_that_arrived_just_after_it_was_made(course, visit):
    course.publish()
    path = f"{course.path}/problems/p"
    first = ok(course.student.put(f"{path}/draft", json={"text": WRONG, "based_on": 0}))
    page = visit(path, course.student)

    def save_meanwhile(route):
        ok(course.student.put(f"{path}/draft", json={"text": RIGHT, "based_on": first["revision"]}))
        route.continue_()

    page.route("**/problem.js*", save_meanwhile, times=1)
    page.reload()
    expect(text_box(page)).to_have_value(RIGHT, timeout=10_000)
