import threading
from datetime import UTC, datetime, timedelta

import pytest
from sqlalchemy import update

from grader.lms.lti.tables import PendingChange, Score
from grader.submissions.tables import StoredResult
from tests.browser.visits import check_page
from tests.lms.lti.campus import HOMEWORK, Campus, on_both_databases
from tests.lms.lti.stand_in import AGS, INSTRUCTOR, LEARNER, LTI, Refused
from tests.service.classroom import ENDS_IN_A, RIGHT, WRONG, in_days, ok
from tests.service.programs import eventually
from tests.service.sites import Site


def down(path):
    raise Refused(503, "")


@on_both_databases
def test_the_lms_follows_results_regrades_late_penalties_extensions_and_overrides(campus):
    room = campus.classroom(due_at=in_days(-1.5), late_penalty=0.1)
    room.result(WRONG)
    room.arrives(0)
    room.publish({**ENDS_IN_A, "reference": {"model": "regex", "text": WRONG}, "solutions": []})
    path = f"{room.path}/regrades/{ok(room.teacher.post(f'{room.path}/problems/p/regrades'), 202)['id']}"
    eventually(lambda: room.teacher.post(f"{path}/apply").is_success, "the regrade")
    room.arrives(0.8)
    ok(room.teacher.put(f"{room.path}/assignments/hw/extensions/{room.student.id}", json={"due_at": in_days(1)}))
    room.arrives(1)
    room.override(0.25)
    room.arrives(0.25)
    assert {(each["activityProgress"], each["gradingProgress"]) for each in room.lms.posted} == {
        ("Completed", "FullyGraded")
    }
    assert (len(room.lms.posted), room.lms.refusals) == (4, [])


def test_each_link_gets_its_own_grade_even_one_earned_before_it_and_staff_get_none(campus):
    room = campus.classroom()
    room.publish(slug="q"), room.publish(slug="extra")
    body = {"title": "T", "problems": [{"slug": "p", "weight": 3}, {"slug": "q"}]}
    ok(room.teacher.put(f"{room.path}/assignments/hw", json=body))
    room.result(RIGHT), room.result(WRONG, "q"), room.result(RIGHT, "extra"), room.result(RIGHT, "extra", room.teacher)
    links = {"part": {"assignment": "hw", "problem": "q"}, "practice": {"problem": "extra"}, "any": {"problem": "p"}}
    paths = [campus.launch("ada", [INSTRUCTOR], link=link, custom=custom).path for link, custom in links.items()]
    assert paths == [f"{room.path}/problems/{end}" for end in ("q?assignment=hw", "extra", "p")]
    wanted = {"hw": {"sam": 0.75}, "part": {"sam": 0}, "practice": {"sam": 1}, "any": {"sam": 1}}
    eventually(lambda: {name: item.grades for name, item in room.lms.items.items()} == wanted, "four grades")


def test_a_hidden_grade_is_held_and_goes_when_the_clock_or_the_teacher_shows_it(campus):
    room = campus.classroom(feedback_timing="never")
    campus.launch("sam", link="any", custom={"problem": "p"})
    room.result(RIGHT)
    eventually(lambda: [each["state"] for each in room.scores()] == ["hidden", "hidden"], "both to be held")
    assert room.in_state("hidden")["reason"]["code"] == "lti-held"
    assert "Hidden: 1" in room.teacher.get(f"{room.site.url}{room.path}/lms").text
    room.resend(everything=True)
    shows_at = datetime.now(UTC) + timedelta(seconds=2)
    room.assign(feedback_timing="after-due", due_at=shows_at.isoformat())
    room.arrives(1)
    assert [datetime.fromisoformat(each["timestamp"]) >= shows_at for each in room.lms.posted] == [True, True]
    room.assign(draft=True)
    room.override(0.5)
    room.in_state("hidden")
    assert len(room.lms.posted) == 2
    room.assign()
    room.arrives(0.5)


def test_a_grade_that_is_hidden_during_an_outage_is_not_sent_after_it(campus):
    room = campus.classroom()
    room.lms.weather = down
    room.result(RIGHT)
    assert "503" in room.in_state("failed")["reason"]["text"]
    room.assign(feedback_timing="never")
    room.in_state("hidden")
    room.lms.weather = lambda path: None
    room.resend()
    room.assign("other")
    room.override(0.5)
    eventually(lambda: room.in_state("hidden")["score"] == 0.5, "the later change")
    assert room.lms.posted == []


def test_a_change_that_is_undone_while_its_try_is_unanswered_is_undone_in_the_lms(campus):
    room = campus.classroom()
    room.override(0.3)
    room.arrives(0.3)
    landed, undone = threading.Event(), threading.Event()

    def lose_the_answer():
        room.lms.weather = lambda path: None
        landed.set()
        undone.wait(60)
        raise Refused(504, "")

    room.lms.weather = lambda path: lose_the_answer if "scores" in path else None
    room.override(0.9)
    assert landed.wait(60) and room.lms.grade("hw", "sam") == 0.9
    room.override(0.3)
    undone.set()
    room.arrives(0.3)


@pytest.mark.parametrize(("product", "left"), [("moodle", None), ("canvas", None), ("openedx", 0)])
def test_quick_changes_get_timestamps_that_each_platform_takes_and_a_withdrawn_grade_goes(campus_of, product, left):
    room = campus_of(product).classroom()
    for score in (0.1, 0.2):
        room.override(score)
        eventually(lambda score=score: room.lms.grade("hw", "sam") == score, "the grade")
    room.override(None)
    room.arrives(left)
    assert (len(room.lms.posted), room.lms.refusals) == (3, [])


def test_a_grade_is_not_erased_while_the_only_answer_waits_for_a_person(campus_of):
    room = campus_of("moodle").classroom()
    room.override(0.5)
    room.arrives(0.5)
    submission = room.done(room.submit(RIGHT))
    with room.site.database.writing() as db:
        db.execute(
            update(StoredResult).filter_by(submission_id=submission["id"]).values(verdict="undecided", score=None)
        )
    room.override(None)
    assert room.in_state("pending")["reason"]["code"] == "lti-held"
    assert room.lms.grade("hw", "sam") == 0.5
    ok(room.teacher.put(f"/submissions/{submission['id']}/mark", json={"score": 0.75}))
    room.arrives(0.75)


def test_moodles_conflict_with_a_later_edit_passes_and_its_refusal_of_a_non_student_is_explained(campus_of):
    room = campus_of("moodle").classroom()
    room.lms.item("hw").stamps["sam"] = datetime.now(UTC).timestamp() + 3600
    room.override(0.5)
    assert "newer change" in room.in_state("failed")["reason"]["text"]
    room.lms.item("hw").stamps.clear()
    room.arrives(0.5)
    room.lms.members["sam"]["roles"] = [INSTRUCTOR]
    room.override(0.6)
    assert "enrolled as students" in room.in_state("failed")["reason"]["text"]


def test_canvas_gets_one_submission_however_many_scores_and_none_if_its_attempts_are_spent(campus_of):
    room = campus_of("canvas").classroom()
    item, kim = room.lms.item("hw"), room.enrol("kim")
    item.attempts, item.used["kim"] = 1, 1
    accepted_at = room.done(room.submit(WRONG))["accepted_at"]
    room.arrives(0)
    said = room.lms.posted[0]["https://canvas.instructure.com/lti/submission"]["submitted_at"]
    assert abs(datetime.fromisoformat(said) - datetime.fromisoformat(accepted_at)) < timedelta(milliseconds=1)
    room.result(RIGHT), room.result(RIGHT, by=kim)
    room.arrives(1), room.arrives(1, "kim")
    assert (item.used, room.lms.refusals) == ({"sam": 1, "kim": 1}, [422])


def test_canvass_refusals_are_shown_in_the_teachers_language_and_hold_up_nobody_else(campus_of):
    room = campus_of("canvas").classroom()
    kim, item = room.enrol("kim"), room.lms.item("hw")
    item.published = False
    room.override(0.5)
    assert room.in_state("failed")["reason"]["text"].endswith("It said: This assignment is still unpublished")
    assert room.scores(lang="es")[0]["reason"]["text"].startswith("Canvas lo rechazó")
    item.published, room.lms.members["sam"]["roles"] = True, []
    room.override(0.7, kim)
    eventually(lambda: item.grades == {"kim": 0.7} and len(room.scores(missing=True)) == 1, "Kim's grade")
    room.lms.members["sam"]["roles"] = [LEARNER]
    room.resend(user_id=room.student.id)
    room.arrives(0.5)


def test_canvas_refuses_an_audience_with_a_trailing_slash_until_the_admin_mends_it(campus_of):
    campus = campus_of("canvas")
    path = f"{campus.platform_path}/registrations/{campus.platform['registrations'][0]['id']}"
    ok(campus.admin.put(path, json={**campus.lms.registration, "token_audience": f"{campus.lms.url}/token/"}))
    room = campus.classroom()
    room.override(0.5)
    assert "aud is wrong" in room.in_state("failed")["reason"]["text"]
    ok(campus.admin.put(path, json=campus.lms.registration))
    room.resend()
    room.arrives(0.5)


def test_open_edx_drops_a_grade_in_silence_so_the_teacher_is_warned_and_can_send_all_again(campus_of):
    room = campus_of("openedx").classroom()
    room.lms.item("hw").scored = False
    room.override(0.5)
    room.in_state("arrived")
    assert room.lms.grade("hw", "sam") is None
    assert "but drops it" in room.teacher.get(f"{room.site.url}{room.path}/lms").text
    room.lms.item("hw").scored = True
    room.resend(column_id=room.context["columns"][0]["id"], everything=True)
    room.arrives(0.5)


def test_a_scope_that_is_not_granted_is_named_and_a_forgotten_token_is_replaced(campus):
    campus.lms.granted.remove(f"{AGS}scope/score")
    room = campus.classroom()
    room.override(0.5)
    assert "“score”" in room.in_state("failed")["reason"]["text"]
    room.lms.granted.add(f"{AGS}scope/score")
    room.arrives(0.5)
    room.lms.tokens.clear()
    room.override(0.6)
    room.arrives(0.6)
    assert room.lms.refusals == [401]


def test_a_missing_line_item_is_made_once_though_the_answer_is_lost(campus):
    room = campus.classroom()
    campus.launch("sam", link="bare", custom=HOMEWORK, graded=False)
    room.lms.weather = lambda path: (
        None if "bare" in room.lms.items else lambda: "bare" in room.lms.items and down(path)
    )
    room.override(0.5)
    eventually(lambda: "bare" in room.lms.items, "the line item")
    room.arrives(0.5, link="bare")
    assert 503 in room.lms.refusals


def test_a_column_that_the_lms_has_deleted_is_named_and_can_be_forgotten(campus):
    room = campus.classroom()
    del room.lms.items["hw"]
    room.override(0.5)
    failed = room.in_state("failed")
    assert "no longer has this column" in failed["reason"]["text"]
    ok(room.teacher.delete(f"{room.path}/lti/columns/{failed['column_id']}"), 204)
    assert (room.scores(), room.context["columns"]) == ([], [])
    assert "No column in the LMS is known for: Homework" in room.teacher.get(f"{room.site.url}{room.path}/lms").text


@on_both_databases
def test_a_link_that_now_leads_elsewhere_gets_the_grades_of_its_new_target_and_loses_the_others(campus):
    room = campus.classroom()
    room.publish(slug="q")
    room.result(WRONG), room.result(RIGHT, "q"), room.override(0.5, room.enrol("kim"))
    room.arrives(0), room.arrives(0.5, "kim")
    campus.launch("sam", link="hw", custom={"problem": "q"})
    room.arrives(1), room.arrives(None, "kim")
    assert [each["problem"] for each in room.context["columns"]] == ["q"]
    assert "now gets the grades of" in room.teacher.get(f"{room.path}/log").text


@pytest.mark.parametrize(("product", "custom"), [("other", None), ("canvas", {"problem": "easy"})])
def test_a_student_who_opens_a_link_under_another_address_does_not_move_its_column(campus_of, product, custom):
    room = campus_of(product).classroom()
    room.publish(slug="easy")
    before, address = room.context["columns"], f"{room.site.url}/lti/launch"
    room.campus.launch("sam", link="hw")
    told = {"link": "hw", "custom": custom, f"{LTI}target_link_uri": f"{address}?problem=easy"}
    assert room.campus.launch("sam", **told).path == f"{room.path}/problems/easy"
    assert room.context["columns"] == before
    room.campus.launch("ada", [INSTRUCTOR], **told)
    assert [each["problem"] for each in room.context["columns"]] == ["easy"]


def test_a_refusal_at_the_end_of_a_long_outage_is_not_the_last_try(campus):
    room, refusals = campus.classroom(), [Refused(404, "maintenance")]

    def come_back(path):
        if "scores" in path and refusals:
            raise refusals.pop()

    room.lms.weather = down
    room.override(0.5)
    column_id = room.in_state("failed")["column_id"]
    with room.site.database.writing() as db:
        db.execute(update(Score).filter_by(column_id=column_id).values(failures=100))
        room.lms.weather = come_back
    room.arrives(0.5)
    assert not refusals


@pytest.mark.parametrize("product", ["canvas", "openedx"])
def test_a_timestamp_that_is_refused_as_too_old_is_shown_and_followed_by_a_later_one(campus_of, product):
    room = campus_of(product).classroom()
    room.lms.item("hw").stamps["sam"] = datetime.now(UTC).timestamp() + 3600
    room.override(0.5)
    assert "timestamp" in room.in_state("failed")["reason"]["text"]
    room.lms.item("hw").stamps.clear()
    room.arrives(0.5)


@pytest.mark.thorough
def test_with_no_worker_the_teacher_is_not_told_that_all_has_arrived(tmp_path, request, visit):
    site = Site(tmp_path, allow_private_urls=True)
    request.addfinalizer(site.close)
    server = site.serve("--workers", "1")
    site.wait_until_ready()
    room = Campus(site).classroom()
    request.addfinalizer(room.lms.close)
    server.kill()
    site.serve("--workers", "0")
    room.override(0.5)
    with site.database.writing() as db:
        db.execute(update(PendingChange).values(created_at=datetime.now(UTC) - timedelta(minutes=1)))
    page = visit(f"{room.path}/lms", room.teacher, site=site)
    assert "have not been sent" in page.content() and "No grade is waiting" not in page.content()
    check_page(page)


@on_both_databases
def test_a_grade_that_was_edited_in_moodle_is_shown_as_differing_until_it_is_no_longer_overridden(campus_of):
    room = campus_of("moodle").classroom()
    overridden, others = room.lms.item("hw").overridden, [room.enrol(sub) for sub in ("kim", "lee")]
    overridden["sam"] = 0.25
    room.result(RIGHT), room.override(1 / 3, others[0]), room.override(0, others[1])

    def differing():
        return {each["name"]: each.get("lms_score") for each in room.scores() if each["state"] != "arrived"}

    eventually(lambda: len(room.scores()) == 3 and differing() == {"Sam": 0.25}, "Sam's grade alone to differ")
    page = room.teacher.get(f"{room.site.url}{room.path}/lms").text
    assert "but shows 25%" in page and "No grade is waiting" not in page and "They replace any" not in page
    overridden["kim"] = None
    room.sync()
    assert differing() == {"Sam": 0.25, "Kim": None}
    del overridden["kim"]
    room.sync()
    assert differing() == {"Sam": 0.25}
    overridden.clear()
    room.resend(user_id=room.student.id)
    room.arrives(1)
    assert len(room.lms.posted) == 4


def test_grades_that_cannot_be_read_back_are_sent_once_and_the_teacher_is_told(campus_of):
    campus = campus_of("moodle")
    campus.lms.granted.remove(f"{AGS}scope/result.readonly")
    room = campus.classroom()
    room.override(0.5)
    room.arrives(0.5)
    assert "“result.readonly”" in room.sync()["reason"]["text"] and len(room.lms.posted) == 1


def test_a_tool_that_was_registered_without_services_says_what_to_switch_on(campus_of):
    campus = campus_of("moodle")
    campus.lms.offers_grades = False
    room = campus.classroom()
    room.result(RIGHT), campus.launch("3")

    def notices():
        page = room.teacher.get(f"{room.site.url}{room.path}/lms").text
        return [words in page for words in ("no grade service", "sends no names", "Role Provisioning", "Add a link")]

    assert notices() == [True, True, True, False]
    campus.lms.offers_grades = campus.lms.offers_roster = True
    campus.launch("3", link="hw", custom=HOMEWORK, name="Kim")
    room.arrives(1)
    assert notices() == [False] * 4


def test_canvass_throttle_pauses_the_column_and_costs_no_token(campus_of):
    room = campus_of("canvas").classroom()
    room.override(0.5)
    room.arrives(0.5), room.sync()
    tokens, room.lms.throttled = len(room.lms.tokens), True
    room.override(0.6)
    assert "fewer calls" in room.in_state("failed")["reason"]["text"]
    assert (room.context["columns"][0]["reason"] is not None, len(room.lms.tokens)) == (True, tokens)
    room.lms.throttled = False
    room.resend()
    room.arrives(0.6)


def test_a_concluded_canvas_course_is_named_under_either_status(campus_of):
    room = campus_of("canvas").classroom()
    room.lms.is_concluded = True
    room.override(0.5)
    assert "the course has not concluded" in room.in_state("failed")["reason"]["text"]
    del room.lms.items["hw"]
    room.resend()
    eventually(
        lambda: "(HTTP 404). Either the course has concluded" in room.in_state("failed")["reason"]["text"], "404"
    )
