"""Two people at work on the same things: neither loses what they typed, nor overwrites the other unawares."""

from concurrent.futures import ThreadPoolExecutor

from playwright.sync_api import expect

from grader.bank import bundled
from tests.browser.visits import check_page, press
from tests.service.classroom import BALANCED, ENDS_IN_A, RIGHT, WRONG, ok, refusal
from tests.service.office import STARTS_WITH_A

PROOF = "Take a*b* and the tape _ab_.\nThen $|w| > p$."


def named(course, name):
    student = course.enrol("student")
    ok(student.patch("/me", json={"name": name}))
    return student


def marked(course, submission):
    found = ok(course.teacher.get(f"/submissions/{submission}"))
    return found["result"]["score"], found["comment"]


def changes(within):
    return within.locator(".changes li")


def test_the_queue_keeps_every_card_and_shows_a_colleagues_mark_before_replacing_it(course, visit):
    course.publish(bundled.problem("reversal-of-a-concatenation").source_mapping())
    ids = {name: course.done(course.submit(PROOF, by=named(course, name)), course.teacher)["id"] for name in "ABCD"}
    ok(course.teacher.put(f"/submissions/{ids['D']}/comment", json={"comment": "To be removed"}), 204)
    page, colleague = visit(f"{course.path}/review", course.teacher, refusals=[409]), course.enrol("assistant")
    cards = {
        name: page.get_by_role("article").filter(has=page.get_by_role("link", name=name, exact=True)) for name in ids
    }
    assert cards["A"].locator("pre").inner_text() == PROOF
    expect(cards["A"].locator(".prose").first).to_contain_text("Take a*b* and")
    for name, score in (("A", "10"), ("B", "20"), ("C", "30"), ("D", "40")):
        cards[name].get_by_label("Score (%)").fill(score)
        cards[name].get_by_label("Comment for the student").fill(f"For {name}")
    for name in "BC":
        ok(colleague.put(f"/submissions/{ids[name]}/mark", json={"score": 0.9, "comment": "<b>Neat</b>"}))

    press(cards["A"], "Mark")
    expect(cards["A"]).to_have_count(0)
    for name in "BC":
        press(cards[name], "Mark")
        theirs = ["Score (%): 90%, marked by hand as incorrect", "Comment for the student (optional): <b>Neat</b>"]
        expect(changes(cards[name])).to_have_text(theirs)
        expect(cards[name].get_by_label("Comment for the student")).to_have_value(f"For {name}")
    check_page(page)
    assert marked(course, ids["B"]) == (0.9, "<b>Neat</b>")
    press(cards["B"], "Mark")
    press(cards["C"], "Discard what I typed")
    expect(page.get_by_role("article")).to_have_count(1)
    cards["D"].get_by_label("Comment for the student").clear()
    press(cards["D"], "Mark")
    expect(page.get_by_text("Nothing to review")).to_be_visible()
    expected = [(0.1, "For A"), (0.2, "For B"), (0.9, "<b>Neat</b>"), (0.4, None)]
    assert [marked(course, each) for each in ids.values()] == expected


def test_a_long_proof_is_said_to_go_on_and_its_own_page_has_all_of_it(course):
    course.publish(bundled.problem("reversal-of-a-concatenation").source_mapping())
    answer = course.done(course.submit("One more step. " * 1500 + "Hence the claim."))["id"]
    review = f"{course.site.url}{course.path}/review"
    queue, whole = course.teacher.get(review).text, course.teacher.get(f"{review}/{answer}").text
    assert "This is only the beginning" in queue and "Hence the claim." not in queue
    assert "This is only the beginning" not in whole and "Hence the claim." in whole


def test_a_groups_score_names_the_marks_in_it_and_keeps_them_unless_told_otherwise(course, visit):
    course.publish()
    course.assign()
    ana, ben = (
        course.done(course.submit(WRONG, by=named(course, name)), course.teacher)["id"] for name in ("Ana", "Ben")
    )
    page = visit(f"{course.path}/problems/p/answers", course.teacher, refusals=[409])
    dialog, score = page.get_by_role("dialog"), page.get_by_label("Score (%)")
    page.get_by_text("Comment or score").click()
    page.get_by_label("Comment for the group").fill("Mine")
    score.fill("30")
    ok(course.teacher.put(f"/submissions/{ana}/mark", json={"score": 0.8}))
    groups = f"{course.path}/problems/p/groups"
    group = f"{groups}/{ok(course.teacher.get(groups))['items'][0]['id']}"
    ok(course.teacher.put(f"{group}/comment", json={"comment": "Theirs"}), 204)

    press(page, "Score the group")
    expect(changes(dialog)).to_have_text(["Ana keeps their own mark of 80%."])
    press(dialog, "Score the group")
    expect(page.get_by_text("2 of 2 by hand")).to_be_visible()
    press(page, "Save the comment")
    expect(changes(page)).to_have_text(["Comment for the group: Theirs"])
    score.fill("40")
    press(page, "Save the comment")
    expect(page.locator(".said")).to_have_text("Mine")
    assert [marked(course, each) for each in (ana, ben)] == [(0.8, "Mine"), (0.3, "Mine")]

    page.get_by_label("Also replace marks").check()
    press(page, "Score the group")
    replaced = ["Replaces the 30% that the group was given (answers: 1).", "Replaces the 80% that Ana was given."]
    expect(changes(dialog)).to_have_text(replaced)
    ok(course.teacher.put(f"/submissions/{ben}/mark", json={"score": 0.7}))
    press(dialog, "Score the group")
    expect(changes(dialog).last).to_have_text("Replaces the 70% that Ben was given.")
    press(dialog, "Score the group")
    expect(page.locator("summary .badge").first).to_have_text("40%")


def test_a_stale_assignment_keeps_the_colleagues_changes_and_asks_before_grades_leave(course, visit):
    course.publish()
    course.publish(BALANCED, "q")
    course.assign(due_at="2031-03-01T12:00")
    course.result(RIGHT)
    address = f"{course.path}/assignments/hw"
    page = visit(address, course.teacher, refusals=[409, 422])
    dialog, title = page.get_by_role("dialog"), page.get_by_label("Title")

    def extend(attempts):
        page.locator("#student").select_option(course.student.id)
        page.locator("#extra_attempts").fill(attempts)
        page.locator("#extension button.button:not(.small)").click()

    title.fill("Week 1")
    course.assign(problems=("p", "q"), due_at="2031-03-08T12:00", counted_attempt="last")
    ok(course.teacher.put(f"{address}/extensions/{course.student.id}", json={"extra_attempts": 5}))
    extend("2")
    expect(changes(page)).to_contain_text([": 5"])
    extend("2")
    expect(page.get_by_role("cell", name="2", exact=True)).to_be_visible()
    expect(title).to_have_value("Week 1")
    press(page, "Save")
    expect(changes(page)).to_contain_text(["Due: 2031-03-08 12:00", "last", "p ×1, q ×1"])
    check_page(page)
    press(page, "Save")
    expect(page.get_by_role("heading", level=1)).to_contain_text("Week 1")
    saved = ok(course.teacher.get(address))
    assert (saved["due_at"], saved["counted_attempt"], len(saved["problems"])) == ("2031-03-08T12:00:00Z", "last", 2)

    page.locator("button[name=draft][value=true]").click()
    expect(changes(dialog)).to_contain_text(["“Week 1” leaves the gradebook (students with work in it: 1)"])
    press(dialog, "Cancel")
    page.locator("[data-slug=p] button").last.click()
    press(page, "Save")
    expect(changes(dialog)).to_contain_text(["The problem p no longer counts"])
    assert ok(course.teacher.get(address)) == saved
    press(dialog, "Save")
    expect(page.locator("form[aria-busy]")).to_have_count(0)
    page.locator("[data-slug=q] button").last.click()
    press(page, "Save")
    expect(page.get_by_role("alert")).to_contain_text("needs at least one problem")
    assert ok(course.teacher.get(address))["problems"] == [{"slug": "q", "weight": 1}]


def test_an_override_a_comment_and_a_setting_are_checked_too_and_a_kept_mark_is_offered_a_regrade(course, visit):
    course.publish(STARTS_WITH_A)
    course.assign()
    answer = course.done(course.submit(RIGHT))["id"]
    page = visit(f"{course.path}/review/{answer}", course.teacher, refusals=[409])
    page.get_by_label("Comment for the student").fill("Mine")
    page.get_by_label("Score (%)").fill("50")
    press(page, "Mark")
    expect(page.locator(".figure")).to_have_text("50%")
    ok(course.teacher.put(f"/submissions/{answer}/comment", json={"comment": "Theirs"}), 204)
    press(page, "Save the comment")
    expect(changes(page)).to_have_text(["Comment for the student: Theirs"])
    page.once("dialog", lambda leaving: leaving.dismiss())
    page.get_by_role("link", name="Settings").click()
    press(page, "Discard what I typed")
    expect(page.get_by_label("Comment for the student")).to_have_value("Theirs")

    page.goto(f"{course.path}/gradebook/hw/{course.student.id}")
    page.get_by_text("Override this score").click()
    page.locator("section").get_by_label("Score (%)").fill("80")
    page.locator("section").get_by_label("Reason").fill("Mine")
    override = f"{course.path}/assignments/hw/overrides/{course.student.id}?problem=p"
    ok(course.teacher.put(override, json={"score": 0.6, "reason": "Ill"}))
    page.keyboard.press("Enter")
    expect(changes(page)).to_contain_text(["60%", "Ill"])
    ok(course.teacher.put(override, json={"score": 0.7, "reason": "Ill"}))
    press(page, "Remove the override")
    expect(page.get_by_text("Overridden to 70%: Ill")).to_be_visible()
    press(page, "Discard what I typed")

    page.goto(f"{course.path}/settings")
    page.get_by_label("Title").fill("Automata")
    ok(course.teacher.patch(course.path, json={"time_zone": "Europe/Madrid"}))
    press(page, "Save")
    expect(changes(page)).to_have_text(["Time zone: Europe/Madrid"])
    press(page, "Save")
    expect(page.locator(".place")).to_have_text("Automata")
    assert ok(course.teacher.get(course.path))["time_zone"] == "Europe/Madrid"

    course.publish(ENDS_IN_A)
    page.goto(f"{course.path}/problems/p/answers")
    press(page, "Preview a regrade")
    press(page, "Apply")
    press(page.get_by_role("dialog"), "Apply")
    page.get_by_role("link", name="Go to the gradebook").wait_for()
    page.locator(".up").click()
    expect(page.get_by_text("The grader now finds no fault in this answer.")).to_be_visible()
    expect(page.get_by_role("button", name="Preview a regrade")).to_be_visible()


def test_of_several_marks_based_on_the_same_result_one_is_saved(classroom):
    classroom.publish()
    address = f"/submissions/{classroom.done(classroom.submit(WRONG))['id']}/mark"

    def mark(marker, score, based_on):
        return marker.put(address, json={"score": score}, params={"based_on": based_on})

    revision = refusal(mark(classroom.teacher, 0.9, "unknown"), 409)["revision"]
    markers = [classroom.enrol("assistant") for _ in range(4)]
    with ThreadPoolExecutor() as pool:
        answers = pool.map(mark, markers, (0.1, 0.2, 0.3, 0.4), [revision] * 4)
    assert sorted(each.status_code for each in answers) == [200, 409, 409, 409]


def test_an_assignment_without_problems_stays_a_draft(course):
    address = f"{course.path}/assignments/hw"
    assert course.assign(problems=())["draft"]
    assert refusal(course.teacher.patch(address, json={"draft": False}), 422)["causes"][0]["code"] == "bad-terms"
    course.publish()
    assert not course.assign()["draft"]
