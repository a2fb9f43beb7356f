import re
from typing import get_args

from playwright.sync_api import expect
from sqlalchemy import event

from grader.accounts.tables import User
from grader.courses.membership import membership_in
from grader.grading.loading import parse_problem
from grader.grading.spec import Requirement
from grader.messages import catalogue
from grader.notation.conventions import CHOICES
from grader.workbench import instructions, overview
from tests.browser.visits import check_page
from tests.problems import mapping
from tests.service.classroom import ENDS_IN_A, RIGHT, WRONG, in_days, ok


def html(classroom, path="", by=None):
    response = (by or classroom.student).get(f"{classroom.site.url}{classroom.path}{path}")
    assert response.status_code == 200, response.text
    return response.text


def test_every_convention_and_requirement_has_its_words():
    keys = [f"problem-page.{name}.{value}" for name, values in CHOICES.items() for value in values or ["symbol"]]
    keys += [f"problem-page.require.{name}" for name in get_args(Requirement)]
    assert [key for key in keys if key not in catalogue()] == []


def test_only_the_conventions_of_the_problems_models_are_told():
    problem = parse_problem(mapping(["pda", "cfg"], "regex", "a*", dialect="hopcroft"))
    assert [message.text() for message in instructions.conventions(problem)] == [
        "A PDA accepts if it reads the whole word and is in an accepting state, whatever is on its stack.",
        "The stack starts with Z0, unless your answer says otherwise.",
    ]


def test_the_course_page_shows_scores_and_attempts_and_then_practice(classroom):
    classroom.publish()
    classroom.publish(ENDS_IN_A | {"title": "For fun", "topic": "grammars"}, "fun")
    classroom.publish(ENDS_IN_A | {"title": "Not ready"}, "secret", draft=True)
    classroom.assign(attempt_limit=2, due_at=in_days(3))
    classroom.result(RIGHT)
    page = html(classroom)
    assert re.search("Homework.*100%.*Ends in a.*1 attempt left.*Practice.*Grammars.*0 of 1.*For fun", page, re.DOTALL)
    assert "Not ready" not in page


def test_practice_topics_are_named_in_the_readers_language_and_come_as_they_are_taught(classroom):
    for number, topic in enumerate(["", "Mine", "normal-forms", "regular-languages"]):
        classroom.publish(ENDS_IN_A | {"topic": topic}, f"p{number}")
    headings = re.findall("<h3>(.*)</h3>", html(classroom, "?lang=es"))
    assert headings == ["Lenguajes regulares", "Formas normales", "Mine", "Otros problemas"]


def test_a_long_course_is_folded_and_the_way_back_from_a_problem_unfolds_its_assignment(course, visit):
    slugs = [course.publish(slug=f"p{number}")["slug"] for number in range(6)]
    for week in range(1, 5):
        course.assign(f"hw{week}", slugs, title=f"Week {week}", due_at=in_days(week))
    course.result(RIGHT, "p0", assignment="hw4")
    page = visit(course.path, course.student, phone=True)
    expect(page.locator("details[open] h3")).to_have_text(["Week 1", "Week 2", "Week 3"])
    check_page(page)
    page.get_by_text("1 of 6 solved").click()
    page.locator("#assignment-hw4").get_by_role("link").first.click()
    page.get_by_role("link", name="Week 4").first.click()
    expect(page.locator("#assignment-hw4").get_by_role("link").first).to_be_in_viewport()


def test_while_feedback_is_hidden_a_right_and_a_wrong_answer_give_the_same_pages(classroom):
    classroom.publish()
    classroom.assign(attempt_limit=2, due_at=in_days(3), feedback_timing="after-due")
    seen = []
    for student, answer in [(classroom.student, RIGHT), (classroom.enrol("student"), WRONG)]:
        classroom.result(answer, by=student)
        pages = [html(classroom, path, student) for path in ("", "/problems/p")]
        shown = [page[page.index("<main") :] for page in pages]
        seen.append([*shown, ok(student.get(f"{classroom.path}/problems/p/standing"))])
    assert seen[0] == seen[1]
    assert "1 of 1 handed in" in seen[0][0] and "Results will show after" in seen[0][1]


def test_the_problem_page_holds_no_reference_or_solution(classroom):
    classroom.publish()
    page = html(classroom, "/problems/p")
    assert "Ends in a" in page and "(b*a)" not in page and "(b|a)" not in page


def test_a_submission_opens_for_its_author_and_staff_on_its_own_problem_only(classroom):
    classroom.publish()
    classroom.publish(slug="other")
    query = f"?submission={classroom.done(classroom.submit(RIGHT))['id']}"
    assert f"Answer of {classroom.student.email}" in html(classroom, f"/problems/p{query}", classroom.teacher)
    problems = f"{classroom.site.url}{classroom.path}/problems"
    assert classroom.enrol("student").get(f"{problems}/p{query}").status_code == 404
    assert classroom.student.get(f"{problems}/other{query}").status_code == 404


def test_the_course_page_makes_as_many_queries_for_many_problems_as_for_few(classroom):
    def queries():
        statements = []
        with classroom.site.database.reading() as db:
            membership = membership_in(db, db.get(User, classroom.student.id), classroom.slug)
            event.listen(db.connection(), "before_cursor_execute", lambda *call: statements.append(call[2]))
            homework = overview.homework(db, membership)
            titles = [each.problem.current.parsed().title for work in homework for each in work.standings]
            titles += [
                problem.title for listed in overview.practice(db, membership, "en").values() for problem, _ in listed
            ]
        return len(titles), len(statements)

    counts = []
    for number in range(3):
        classroom.publish(slug=f"set{number}")
        classroom.publish(slug=f"free{number}")
        classroom.assign(f"hw{number}", [f"set{number}"])
        classroom.result(RIGHT, f"set{number}")
        counts.append(queries())
    assert counts == [(titles, counts[0][1]) for titles in (2, 4, 6)]
