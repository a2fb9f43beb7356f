"""In Chromium: the LMS is at localhost and the tool at 127.0.0.1, which are different sites."""

import json
import re

import pytest
from playwright.sync_api import expect

from tests.browser.fixtures import chromium
from tests.browser.visits import check_page
from tests.lms.lti.campus import HOMEWORK
from tests.lms.lti.stand_in import DL, INSTRUCTOR
from tests.service.classroom import RIGHT, Classroom, ok
from tests.service.programs import eventually
from tests.workbench.hands import text_box

PROBLEM = {"assignment": "hw", "problem": "p"}
NO_THIRD_PARTY_COOKIES = {"cookie_controls_mode": 1, "block_third_party_cookies": True}
NO_COOKIES_IN_THE_FRAME = {
    "content_settings": {"exceptions": {"cookies": {"127.0.0.1,localhost": {"setting": 2}}}},
    **NO_THIRD_PARTY_COOKIES,
}
ONE_PROCESS_A_PAGE = "--disable-site-isolation-trials"
"""A launch takes a frame from the tool to the LMS and back. If that changes its process each time, Playwright now and
then loses the frame for good. The rules for cookies and origins are the same either way."""


def _profile(browser, folder, preferences):
    """Cookie rules are a person's settings, so they need a profile on disk."""
    (folder / "Default").mkdir()
    (folder / "Default" / "Preferences").write_text(json.dumps({"profile": preferences}))
    context = browser.browser_type.launch_persistent_context(
        folder, executable_path=chromium(), args=[ONE_PROCESS_A_PAGE], locale="en"
    )
    errors = []
    context.on("weberror", lambda error: errors.append(error.error.message))
    yield context
    context.close()
    assert errors == []


@pytest.fixture(scope="module")
def blocking(browser, tmp_path_factory):
    yield from _profile(browser, tmp_path_factory.mktemp("profile"), NO_THIRD_PARTY_COOKIES)


@pytest.fixture(scope="module")
def cookieless(browser, tmp_path_factory):
    yield from _profile(browser, tmp_path_factory.mktemp("profile"), NO_COOKIES_IN_THE_FRAME)


def framed(context, lms, *addresses):
    context.clear_cookies()
    page = context.new_page()
    page.goto(lms.course_page(*addresses))
    return page, *(page.frame_locator(f"[name=tool{n}]") for n in range(len(addresses)))


def solve(view):
    text_box(view).fill(RIGHT)
    view.get_by_role("button", name="Submit", exact=True).click()
    expect(view.get_by_text("Correct", exact=True).first).to_be_visible()


def draft_in(frame):
    return frame.evaluate("async () => (await (await fetch(`/api/v1${location.pathname}/draft`)).json()).text")


def test_a_student_solves_a_problem_in_a_cross_site_frame_and_the_grade_arrives(campus_of, blocking):
    room = campus_of("moodle").classroom()
    address = room.lms.login_url(room.lms.claims("sam", link="part", custom=PROBLEM))
    page, *frames = framed(blocking, room.lms, address, address)
    solve(frames[0])
    page.frame("tool1").goto(page.frame("tool1").url)
    expect(frames[1].locator("#handed-in")).to_contain_text("Handed in.")
    text_box(frames[1]).fill("a|" + RIGHT)
    eventually(lambda: draft_in(page.frame("tool0")) == "a|" + RIGHT, "the draft of the other frame")
    room.arrives(1, link="part")
    plain = "() => { document.cookie = 'plain=1; Secure; SameSite=None'; return document.cookie }"
    assert "plain" not in page.frame("tool0").evaluate(plain), "third-party cookies are blocked"
    page.goto(room.site.url + room.path)
    assert "/sign-in" in page.url, "the session holds only inside the LMS"


def test_a_frame_with_no_cookies_launches_by_platform_storage_and_goes_on_in_a_window(campus_of, cookieless):
    room = campus_of("canvas").classroom()
    room.lms.storage_misses = 2
    address = room.lms.login_url(room.lms.claims("kim", link="part", custom=PROBLEM), lti_storage_target="storage")
    page, frame = framed(cookieless, room.lms, address)
    expect(button := frame.get_by_role("button", name="Open automata-grader")).to_be_visible()
    assert "kim" in room.roles(), "the launch is done, in the frame"
    check_page(page.frame("tool0"))
    with page.expect_popup() as opened:
        button.click()
    solve(opened.value)
    room.arrives(1, "kim", "part")


def test_with_no_cookies_and_no_storage_as_in_moodle_the_login_starts_again_in_a_window(campus_of, cookieless):
    room = campus_of("moodle").classroom()
    page, frame = framed(cookieless, room.lms, room.lms.login_url(room.lms.claims("kim", link="hw", custom=HOMEWORK)))
    expect(link := frame.get_by_role("link", name="Open automata-grader")).to_be_visible()
    check_page(page.frame("tool0"))
    with page.expect_popup() as opened:
        link.click()
    expect(opened.value.get_by_role("heading", name="Homework")).to_be_visible()
    assert opened.value.url.endswith(f"{room.path}#assignment-hw")


def test_an_instructor_links_an_existing_course_and_chooses_from_it_in_a_frame_with_no_cookies(campus_of, cookieless):
    campus = campus_of("canvas")
    existing, lms = Classroom(campus.site), campus.lms
    existing.publish(), existing.assign()
    page, frame = framed(
        cookieless, lms, lms.login_url(lms.claims("ada", [INSTRUCTOR], link=None), lti_storage_target="storage")
    )
    with page.expect_popup() as opened:
        frame.get_by_role("button", name="Use an existing course").click()
    opened.value.get_by_label("Code of the course").fill(
        ok(existing.teacher.post(f"{existing.path}/lti/codes"), 201)["code"]
    )
    opened.value.get_by_role("button", name="Link", exact=True).click()
    expect(opened.value).to_have_url(re.compile(f"{existing.path}/lms$"))
    frame.get_by_role("button", name="Refresh").click()
    frame.get_by_label("Homework").check()
    check_page(page.frame("tool0"))
    frame.get_by_role("button", name="Add to the LMS").click()
    expect(frame.get_by_text("Saved")).to_be_visible()
    assert lms.linked[0][f"{DL}content_items"][0]["custom"] == HOMEWORK


def test_an_admin_invites_an_lms_which_registers_in_its_frame_and_is_told_to_close_it(campus_of, visit):
    campus = campus_of("moodle", registered=False)
    page = visit("/admin/lms", campus.admin, site=campus.site)
    page.locator("#invite").get_by_label("Name").fill("Campus Moodle")
    page.get_by_role("button", name="Make an invitation").click()
    told = f"&openid_configuration={campus.lms.url}/configuration&registration_token=welcome"
    page.goto(campus.lms.course_page(page.locator("#secret").inner_text() + told))
    expect(register := page.frame_locator("[name=tool0]").get_by_role("button", name="Register")).to_be_visible()
    check_page(page.frame("tool0"))
    register.click()
    expect(page).to_have_title("org.imsglobal.lti.close")
    check_page(page.frame("tool0"))
    page.goto("/admin/lms")
    page.locator("summary", has_text=campus.lms.client_id).click()
    page.get_by_label("Deployment ids").first.fill("d1  d2")
    check_page(page)
    page.get_by_role("button", name="Save").locator("visible=true").click()
    expect(page.locator(".toast")).to_be_visible()
    campus.lms.deployment = "d2"
    assert campus.launch("sam").id


def test_a_teacher_sees_why_a_grade_has_not_arrived_and_sends_it_again(campus_of, visit):
    room = campus_of("canvas").classroom()
    room.lms.item("hw").published = False
    room.override(0.5)
    room.in_state("failed")
    page = visit(f"{room.path}/integrations", room.teacher, site=room.site)
    page.get_by_role("link", name="Grades in the LMS").click()
    expect(page.locator("#missing")).to_contain_text(re.compile("Sam.*50%.*still unpublished", re.DOTALL))
    check_page(page)
    room.lms.item("hw").published = True
    page.get_by_role("button", name="Send again").click()
    expect(page.locator(".toast")).to_be_visible()
    room.arrives(0.5)
    page.reload()
    expect(page.get_by_text("No grade is waiting to be sent")).to_be_visible()
    page.goto(f"{room.path}/lms/missing?assignment=gone")
    expect(page.locator("main")).to_contain_text("gone")
    check_page(page)


def test_a_teacher_of_a_copied_course_is_kept_from_linking_last_terms_and_copies_it(campus_of, visit):
    campus = campus_of("moodle")
    campus.classroom(due_at="2090-03-01T12:00:00Z").result(RIGHT)
    ada = campus.launch("ada", [INSTRUCTOR], context="c2", link="copied", custom=HOMEWORK)
    page = visit(ada.path, ada, site=campus.site, refusals=[409])
    check_page(page)
    page.get_by_role("link", name="Use an existing course").click()
    expect(same_term := page.get_by_label("sections of one term")).to_be_hidden()
    page.get_by_label("A course that you teach").select_option(index=1)
    page.get_by_role("button", name="Link", exact=True).click()
    expect(page.get_by_role("alert")).to_contain_text("For a new term, copy the course instead")
    expect(same_term).to_be_visible()
    page.get_by_role("link", name="Copy with new dates").click()
    page.get_by_label("New date of the first assignment").fill("2090-09-06")
    expect(page.locator("[data-from]")).to_contain_text("Sep 6, 2090")
    check_page(page)
    page.get_by_role("button", name="Copy the course").click()
    expect(page).to_have_url(re.compile(f"{ada.course}/assignments$"))
    assert ok(ada.get(f"/courses/{ada.course}/assignments/hw"))["due_at"] == "2090-09-06T12:00:00Z"
