from base64 import b64encode

from sqlalchemy import func, select

import grader
from grader.service.jobs import Job
from tests.problems import ANBN_PDA, INCREMENT, mapping
from tests.service.classroom import RIGHT, UNREADABLE, WRONG, in_days, ok, refusal

ENDS_IN_A = "start: p\naccept: q\np a -> q\np b -> p\nq a -> q\nq b -> p"
GUESSING = "start: p\naccept: q\np a,b -> p\np a -> q"
JFF = """<?xml version="1.0" encoding="ISO-8859-1"?><structure><type>fa</type><automaton>
<state id="0" name="señal"><x>40</x><y>300</y><initial/></state>
<state id="1" name="q1"><x>250.0</x><y>60.0</y><final/></state>
<transition><from>0</from><to>1</to><read>a</read></transition></automaton></structure>"""


def ask(classroom, task, by=None, lang="en", **body):
    body = body if "setting" in body else {"problem": "p", **body}
    return (by or classroom.student).post(f"{classroom.path}/workbench/{task}", json=body, params={"lang": lang})


def standing(classroom, **params):
    return ok(classroom.student.get(f"{classroom.path}/problems/p/standing", params=params))


def test_an_answer_is_read_into_its_text_and_a_drawing_laid_out_from_the_left(classroom):
    classroom.publish()
    read = ok(ask(classroom, "read", answer="δ(p, a) = q\ninicial: p\nF = {q}"))
    assert (read["model"], read["error"], read["understood"]) == ("dfa", None, "start: p\naccept: q\np a -> q")
    assert read["drawing"]["edges"] == [{"source": "p", "read": ["a"], "target": "q"}]
    p, q = read["drawing"]["states"]
    assert (p["accepting"], q["accepting"]) == (False, True) and p["x"] + 60 < q["x"]


def test_an_error_has_its_place_and_the_readers_language(classroom):
    classroom.publish()
    read = ok(ask(classroom, "read", lang="es", answer="start: p\np a -> p\np c -> p", model="dfa"))
    assert (read["error"]["line"], read["error"]["column"], read["drawing"]) == (3, 3, None)
    assert "alfabeto" in read["error"]["text"]
    assert ok(ask(classroom, "read", answer=RIGHT, model="dfa"))["reads_as"] == "regex"


def test_a_file_keeps_its_encoding_and_its_positions(classroom):
    classroom.publish()
    drawing = ok(ask(classroom, "read", file=b64encode(JFF.encode("latin-1")).decode()))["drawing"]
    assert [(state["name"], state["x"], state["y"]) for state in drawing["states"]] == [
        ("señal", 40, 300),
        ("q1", 250, 60),
    ]


def test_an_nfa_in_place_of_a_dfa_is_an_error_but_can_be_drawn_and_run(classroom):
    classroom.publish()
    read = ok(ask(classroom, "read", answer=GUESSING, model="dfa"))
    assert (read["model"], read["error"]["code"], len(read["drawing"]["edges"])) == ("dfa", "not-a-dfa", 3)
    assert ok(ask(classroom, "run", answer=GUESSING, model="dfa", word="ba"))["outcome"] == "accept"


def test_a_word_runs_on_the_answer_alone_and_spends_no_attempt(classroom):
    classroom.publish()
    classroom.assign(attempt_limit=1)
    run = ok(ask(classroom, "run", answer="start: p\naccept: p\np a -> p", word="aba"))
    assert (run["symbols"], run["outcome"], run["trace"]["dies_at"]) == (["a", "b", "a"], "reject", 1)
    assert ok(ask(classroom, "run", answer=RIGHT, word="ac"))["error"]["code"] == "unknown-symbol"
    assert standing(classroom)["attempts_left"] == 1


def test_nothing_said_of_an_answer_depends_on_the_reference(classroom):
    classroom.publish(mapping("dfa", "regex", "a*"), "p")
    classroom.publish(mapping("dfa", "regex", "(a|b)*a"), "other")
    for task, more in [("read", {}), ("run", {"word": "ba"})]:
        one, other = (ok(ask(classroom, task, problem=slug, answer=ENDS_IN_A, **more)) for slug in ("p", "other"))
        assert one == other


def test_a_machine_stops_at_the_problems_step_limit(classroom):
    classroom.publish(mapping("tm", "regex", "a*", limits={"steps": 500}))
    counter = INCREMENT.replace("done 1 S", "right 1 S").replace("0", "a").replace("1", "b")
    run = ok(ask(classroom, "run", answer=counter, word="a"))
    assert (run["outcome"], run["trace"]["steps"][-1]["number"]) == ("step-limit", 500)
    assert len(run["trace"]["steps"]) == 200


def test_a_machine_too_large_to_draw_is_still_read(classroom):
    classroom.publish()
    read = ok(ask(classroom, "read", answer="start: q0\n" + "\n".join(f"q{n} a -> q{n + 1}" for n in range(200))))
    assert read["drawing"] is None and read["understood"].endswith("q199 a -> q200")


def test_exports_have_the_drawn_positions(classroom):
    classroom.publish()
    body = {"answer": ENDS_IN_A, "positions": {"p": [31, 41], "q": [590, 265]}}
    jff = ok(ask(classroom, "export", format="jff", **body))
    assert jff["filename"] == "p.jff"
    assert grader.read(jff["content"]).reading.positions == {"p": (31, 41), "q": (590, 265)}
    assert ok(ask(classroom, "export", format="dot", **body))["content"].startswith("digraph")
    assert "\\begin{tikzpicture}" in ok(ask(classroom, "export", format="tikz", **body))["content"]


def test_an_export_that_cannot_be_made_is_refused_and_leaves_no_job(classroom):
    classroom.publish()
    [cause] = refusal(ask(classroom, "export", answer=RIGHT, format="dot"), 422)["causes"]
    assert cause["code"] == "cannot-export"
    with classroom.site.database.reading() as db:
        assert db.scalar(select(func.count()).where(Job.owner == classroom.student.id)) == 0


def test_staff_give_a_setting_in_place_of_a_problem(classroom):
    setting = {"alphabet": ["a", "b"], "models": ["pda"], "conventions": {"pda_accept": "empty"}}
    assert (
        ok(ask(classroom, "run", classroom.teacher, setting=setting, answer=ANBN_PDA, word="ab"))["outcome"] == "reject"
    )
    run = ok(ask(classroom, "run", classroom.teacher, setting={"alphabet": ["0", "1"]}, answer=INCREMENT, word="11"))
    assert run["output"] == "100"
    refusal(ask(classroom, "read", setting=setting, answer=ANBN_PDA), 403)
    refusal(ask(classroom, "read", classroom.teacher, setting=setting | {"dialect": "x"}, answer=ANBN_PDA), 422)


def test_requests_are_bounded_and_reach_no_hidden_problem(classroom):
    classroom.publish()
    classroom.publish(slug="secret", draft=True)
    refusal(ask(classroom, "read", problem="secret", answer=RIGHT), 404)
    refusal(ask(classroom, "read", answer="a" * 1_000_001), 413)
    refusal(ask(classroom, "run", answer=RIGHT, word="a" * 1001), 422)
    assert refusal(ask(classroom, "read"), 422)["causes"][0]["code"] == "one-of-two"


def test_the_standing_counts_attempts_and_takes_off_the_late_penalty(classroom):
    classroom.publish()
    classroom.assign(attempt_limit=3, due_at=in_days(-0.5), late_penalty=0.25)
    for answer in (WRONG, UNREADABLE, RIGHT):
        classroom.result(answer)
    found = standing(classroom)
    assert (found["assignment"], found["attempts_left"], found["score"], found["closed"]) == ("hw", 1, 0.75, False)


def test_an_answer_in_the_minute_of_its_deadline_loses_nothing(course):
    course.publish()
    course.assign()
    minute = course.done(course.submit(RIGHT))["accepted_at"][: len("2030-01-01T23:59")]
    course.assign(due_at=f"{minute}:00Z", late_penalty=0.25)
    assert standing(course)["score"] == 1


def test_the_standing_is_under_the_open_assignment_that_is_due_soonest(classroom):
    classroom.publish()
    for slug, days in [("closed", -1), ("later", 9), ("sooner", 2)]:
        classroom.assign(slug, due_at=in_days(days))
    assert standing(classroom)["assignment"] == "sooner"
    assert standing(classroom, assignment="closed")["closed"]
    refusal(classroom.student.get(f"{classroom.path}/problems/p/standing", params={"assignment": "none"}), 404)
