"""A teacher writes, finds, imports and assigns problems."""

import re
import tomllib

from playwright.sync_api import expect

from grader.bank import bundled
from grader.grading.spec import ProblemSpec
from tests.browser.visits import check_page
from tests.service.classroom import BALANCED, ENDS_IN_A, RIGHT, ok, refusal

MARKUP = "<img src=x onerror=alert(1)></script><b>bold</b>"

EVERYTHING = {
    "title": {"en": "All", "es": "Todo"},
    "statement": "A $\\{x\\}$\nand more",
    "topic": "mine",
    "tags": ["one, two", "three"],
    "difficulty": 4,
    "alphabet": ["a", "b", ","],
    "answer": ["nfa", "dfa"],
    "require": ["no-epsilon"],
    "dialect": "sipser",
    "partial": True,
    "requirement_credit": 0.35,
    "effort": 0.5,
    "reference": {"text": "a*b"},
    "domain": {"model": "regex", "text": "(a|b)*"},
    "conventions": {"plus": "closure", "pda_start_stack": "", "blank": "#"},
    "limits": {"states": 5, "steps": 100, "length": 0},
    "examples": {"accept": ["b"], "reject": [""]},
    "solutions": [{"text": "start: p\naccept: p\np a -> p", "verdict": "incorrect", "feedback": "No."}],
}


def text_box(scope):
    return scope.locator(".wb-editor textarea")


def settled(page):
    expect(page.locator("#status")).to_contain_text("All checks pass")


def source_of(course, slug, number):
    return ok(course.teacher.get(f"{course.path}/problems/{slug}/versions/{number}"))["source"]


def test_a_teacher_writes_previews_publishes_and_assigns_a_problem_that_a_student_then_sees(course, visit):
    page = visit(f"{course.path}/problems", course.teacher)
    check_page(page)
    page.get_by_role("link", name="Write a problem").click()
    page.get_by_label("Title in English").fill("Ends in ab")
    page.get_by_label("Statement in English").fill(f"Words that **end** in $ab$. {MARKUP}")
    page.get_by_label("Alphabet").fill("{a, b}")
    page.get_by_label("Regular expression", exact=True).check()
    text_box(page.locator("#reference")).fill("(a|b)*ab")
    preview = page.locator("#preview")
    expect(preview.locator("math")).to_be_visible()
    expect(preview.locator(".prose")).to_contain_text(MARKUP)
    expect(preview.locator(".words").first).to_contain_text("ab" + "aab" + "bab" + "aaab")
    expect(preview).to_contain_text("DFA, Regular expression: exactly")

    page.get_by_label("Words to accept").fill("ab\nba")
    expect(page.locator("[data-field='examples.accept']")).to_contain_text("The reference does not accept ba")
    page.get_by_label("Words to accept").fill("ab")
    page.get_by_label("Words to reject").fill("ε")
    page.get_by_role("button", name="Add a solution").click()
    solution = page.locator(".solution")
    solution.get_by_label("Model").select_option("regex")
    text_box(solution).fill("a*ab")
    expect(solution.locator(".field-error")).to_contain_text(re.compile("this one is wrong.*bab"))
    check_page(page)
    solution.get_by_label("It should be graded as").select_option(label="Wrong")
    solution.get_by_label("Feedback in English").fill("May it start with b?")
    settled(page)

    trial = page.locator("#trial")
    trial.locator("summary").first.click()
    trial.get_by_label("Model").select_option("regex")
    text_box(trial).fill("aa*b")
    page.get_by_role("button", name="Grade it").click()
    expect(page.locator("#trial-result")).to_contain_text("May it start with b?")

    page.get_by_role("button", name="Save as a draft").click()
    expect(page.locator("#saved")).to_contain_text("Version 1 is saved")
    assert source_of(course, "ends-in-ab", 1)["examples"] == {"accept": ["ab"], "reject": [""]}
    refusal(course.student.get(f"{course.path}/problems/ends-in-ab"), 404)

    page.get_by_role("link", name="Assign", exact=True).click()
    expect(page.locator("#drafts")).to_contain_text("is a draft")
    page.get_by_label("Title", exact=True).fill("Week 1")
    page.get_by_label("Due", exact=True).fill("2099-03-01T23:59")
    page.get_by_label("Attempts at each problem").fill("3")
    page.get_by_role("button", name="Save and publish").click()
    expect(page.locator("h1")).to_have_text("Week 1 Open")

    student = visit(course.path, course.student)
    expect(student.locator("main")).to_contain_text("Week 1")
    student.get_by_role("link", name="Ends in ab").click()
    expect(student.locator(".prose")).to_contain_text(MARKUP)
    assert course.done(course.submit("(a|b)*ab", "ends-in-ab"))["assignment"] == "week-1"


def test_the_form_has_a_control_for_every_field_and_a_save_drops_none(course, visit):
    assert EVERYTHING.keys() | {"kind", "given", "parameters", "variants", "binding"} == ProblemSpec.model_fields.keys()
    course.publish(EVERYTHING)
    page = visit(f"{course.path}/problems/p/edit", course.teacher)
    settled(page)
    expect(page.locator("#kept")).to_be_hidden()
    expect(page.get_by_label("Most score if a requirement is broken")).to_have_value("35")
    expect(page.get_by_label("The blank symbol")).to_have_value("#")
    check_page(page)
    page.get_by_label("Title in Spanish").fill("Nada se pierde")
    page.get_by_role("button", name="Publish the new version").click()
    expect(page.locator("#saved")).to_be_visible()
    assert source_of(course, "p", 2) == EVERYTHING | {"title": {"en": "All", "es": "Nada se pierde"}}

    course.publish(EVERYTHING | {"binding": []})
    page.reload()
    expect(page.locator("#kept")).to_contain_text("binding")
    page.get_by_label("Title in Spanish").fill("Tampoco esto")
    page.get_by_role("button", name="Publish the new version").click()
    expect(page.locator("#saved")).to_contain_text("4")
    assert source_of(course, "p", 4)["binding"] == []


def test_only_what_applies_to_the_chosen_models_is_offered(course, visit):
    page = visit(f"{course.path}/new-problem", course.teacher)
    for part in ("Requirements and limits", "Conventions"):
        page.get_by_role("heading", name=part).click()
    minimal, chomsky = page.get_by_label("as few states as possible"), page.get_by_label("Chomsky")
    expect(minimal).to_be_visible()
    expect(chomsky).to_be_hidden()
    page.get_by_label("Context-free grammar").check()
    page.get_by_label("DFA", exact=True).uncheck()
    expect(chomsky).to_be_visible()
    expect(minimal).to_be_hidden()
    expect(page.get_by_label("Most states")).to_be_hidden()

    page.get_by_label("computes a given output").check()
    expect(page.get_by_label("Turing machine", exact=True)).to_be_checked()
    page.get_by_label("Textbook").select_option("sipser")
    expect(page.get_by_label("A move off it leaves the head")).to_be_checked()
    page.get_by_label("Inputs and outputs").fill("a -> aa\nε -> ε")
    expect(page.locator("#reference").get_by_label("Model")).to_have_value("function")
    text_box(page.locator("#reference")).fill("a^n -> a^(2n)")
    expect(page.locator("#preview")).to_contain_text("aaa → aaaaaa")
    settled(page)


def test_the_source_is_kept_in_step_and_holds_what_the_form_does_not_know(course, visit):
    course.publish()
    page = visit(f"{course.path}/problems/p/edit", course.teacher, refusals=[422])
    page.get_by_label("Words to accept").fill("ba")
    page.get_by_role("button", name="Source").click()
    toml = page.get_by_label("The problem as TOML")
    expect(toml).to_be_visible()
    written = toml.input_value()
    assert tomllib.loads(written) == ENDS_IN_A | {"examples": {"accept": ["ba"]}}

    for text, objection in ((f'kind = "riddle"\n{written}', "this kind of problem"), ("a = [", "mistakes")):
        toml.fill(text)
        page.get_by_role("button", name="Form").click()
        expect(page.locator("#no-form")).to_contain_text(objection)
    check_page(page)

    toml.fill(f"riddle = 7\n{written.replace('Ends in a', 'Renamed')}")
    page.get_by_role("button", name="Form").click()
    expect(page.get_by_label("Title in English")).to_have_value("Renamed")
    expect(page.locator("#kept")).to_contain_text("riddle")
    page.get_by_label("Title in English").fill("Again")
    page.get_by_role("button", name="Publish the new version").click()
    expect(page.locator("#faults")).to_be_focused()
    expect(page.locator("#faults")).to_contain_text("There is no key “riddle”")
    assert ok(course.student.get(f"{course.path}/problems/p"))["title"] == "Ends in a"


def test_unsaved_work_survives_a_reload_and_a_new_version_points_to_the_regrade(course, visit):
    course.publish()
    course.result(RIGHT)
    page = visit(f"{course.path}/problems/p/edit", course.teacher, refusals=[409])
    text_box(page.locator("#reference")).fill("(b|a)*a")
    course.publish(ENDS_IN_A | {"difficulty": 2})
    page.reload()
    expect(page.locator("#restored")).to_contain_text("Version 2 was saved after")
    expect(text_box(page.locator("#reference"))).to_have_value("(b|a)*a")
    page.get_by_role("button", name="Publish the new version").click()
    page.get_by_role("button", name="Save mine too").click()
    expect(page.locator("#saved a")).to_have_attribute("href", f"{course.path}/problems/p/answers")
    expect(page.locator("#restored")).to_be_hidden()
    assert source_of(course, "p", 3)["reference"]["text"] == "(b|a)*a"

    expect(text_box(page.locator("#reference"))).to_have_value("(b|a)*a")
    page.get_by_role("heading", name="3 versions").click()
    page.get_by_role("button", name="Open version 1").click()
    expect(text_box(page.locator("#reference"))).to_have_value(ENDS_IN_A["reference"]["text"])


def test_a_kind_that_the_form_does_not_know_is_edited_as_source_with_a_preview(course, visit):
    run = {
        "kind": "automaton-run",
        "alphabet": ["a"],
        "given": {"automaton": "start: p\naccept: q\np a -> q", "word": "a"},
    }
    course.publish(run)
    page = visit(f"{course.path}/problems/p/edit", course.teacher)
    expect(page.locator("#no-form")).to_contain_text("this kind of problem")
    expect(page.locator("#preview pre")).to_contain_text("(q, ε)")
    page.get_by_role("heading", name="Grade a trial answer").click()
    page.locator("#trial-text").fill("(p, a) ⊢ (q, ε)")
    page.get_by_role("button", name="Grade it").click()
    expect(page.locator("#trial-result .wb-verdict.good")).to_be_visible()
    page.locator("#toml").fill(f"difficulty = 1\n{page.locator('#toml').input_value()}")
    page.get_by_role("button", name="Publish the new version").click()
    expect(page.locator("#saved")).to_be_visible()
    assert source_of(course, "p", 2) == run | {"difficulty": 1}


def test_a_jflap_file_becomes_the_reference(course, visit):
    jff = """<structure><type>fa</type><automaton><state id="0" name="s"><initial/></state>
    <state id="1" name="f"><final/></state><transition><from>0</from><to>1</to><read>b</read></transition>
    </automaton></structure>"""
    page = visit(f"{course.path}/new-problem", course.teacher)
    file = {"name": "key.jff", "mimeType": "text/xml", "buffer": jff.encode()}
    page.locator("#reference input[type=file]").set_input_files(file)
    expect(page.locator("#preview .words").first).to_have_text("b")
    expect(page.locator("#reference").get_by_role("tab", name="Diagram")).to_have_attribute("aria-selected", "true")


def test_the_library_is_searched_and_its_problems_arrive_as_drafts(course, visit):
    page = visit(f"{course.path}/library", course.teacher, lang="es", phone=True)
    page.get_by_role("searchbox", name="Buscar").fill("SPOT subcadena minimo")
    expect(page.locator("#tally")).to_have_text("1 problema")
    check_page(page)
    page.get_by_role("link", name=bundled.problem("contains-aba").title_in("es")).click()
    expect(page.locator("#reference")).to_contain_text("Se entiende como")
    page.get_by_text("Solución 1").click()
    expect(page.locator("[data-solution='0'] svg text", has_text="q3")).to_be_visible()
    check_page(page)
    page.go_back()
    expect(page.locator("#tally")).to_have_text("1 problema")
    page.get_by_label("Seleccionar todo", exact=True).check()
    page.get_by_role("button", name="Añadir al curso").click()
    expect(page.locator("#totals")).to_have_text("Añadido: 1")
    [added] = ok(course.teacher.get(f"{course.path}/problems"))["items"]
    assert (added["slug"], added["draft"]) == ("contains-aba", True)


def test_files_are_imported_then_published_exported_and_deleted_from_the_list(course, visit):
    course.publish(ENDS_IN_A | {"title": MARKUP})
    course.result(RIGHT)
    page = visit(f"{course.path}/import", course.teacher, refusals=[409])
    check_page(page)
    good = 'title = "Fresh"\nalphabet = ["a"]\nanswer = "regex"\nreference = "a*"'
    files = {"fresh.toml": good, "<b>bad.toml": good.replace("answer", "anser")}
    sent = [{"name": name, "mimeType": "text/plain", "buffer": text.encode()} for name, text in files.items()]
    page.get_by_label("TOML or JSON files").set_input_files(sent)
    page.get_by_role("button", name="Import").click()
    expect(page.locator("#progress-text")).to_contain_text("Finished")
    expect(page.locator("#items > li").first).to_contain_text(re.compile("<b>bad.toml.*Refused.*“answer”"))
    check_page(page)

    page.get_by_role("link", name="Go to the problems").click()
    expect(page.locator("[data-slug=p] .name")).to_have_text(MARKUP)
    check_page(page)
    page.get_by_label("State").select_option("draft")
    expect(page.locator("#tally")).to_have_text("1 problem")
    page.get_by_label("Select all").check()
    with page.expect_download() as exported:
        page.get_by_role("button", name="Export").click()
    assert exported.value.suggested_filename == f"{course.slug}-problems.zip"
    page.get_by_role("button", name="Publish").click()
    page.get_by_role("dialog").get_by_role("button", name="Publish").click()
    expect(page.locator("#nothing")).to_be_visible()
    ok(course.student.get(f"{course.path}/problems/fresh"))

    page.goto(f"{course.path}/problems")
    page.get_by_label("Select all").check()
    page.get_by_role("button", name="Delete").click()
    page.get_by_role("dialog").get_by_role("button", name="Delete").click()
    expect(page.get_by_role("dialog")).to_contain_text("“p” has answers")
    assert [each["slug"] for each in ok(course.teacher.get(f"{course.path}/problems"))["items"]] == ["p"]


def test_an_assignment_is_set_on_the_courses_clock_whatever_the_browsers_zone(course, visit):
    ok(course.teacher.patch(course.path, json={"time_zone": "Europe/Madrid"}))
    course.publish()
    course.publish(BALANCED, "q")
    course.assign(title=MARKUP)
    page = visit(f"{course.path}/assignments/hw", course.teacher, refusals=[422], timezone_id="Asia/Tokyo")
    save, due = page.get_by_role("button", name="Save", exact=True), page.get_by_label("Due", exact=True)

    def saved():
        with page.expect_response(page.url):
            save.click()
        expect(page.locator("form[aria-busy]")).to_have_count(0)
        return ok(course.teacher.get(f"{course.path}/assignments/hw"))

    due.fill("2031-03-30T02:30")
    save.click()
    expect(page.locator(".field-error")).to_contain_text("the clocks jump over it")
    due.fill("2031-10-26T02:30")
    save.click()
    page.locator("#repeated-hour").select_option("second")
    check_page(page)
    page.get_by_role("button", name="Add", exact=True).click()
    page.get_by_role("button", name="Move q up").click()
    page.get_by_label("Weight of q").fill("3")
    page.get_by_label("Take late work").check()
    page.get_by_label("Penalty for each day").fill("7")
    first = saved()
    assert (first["due_at"], first["late_penalty"]) == ("2031-10-26T01:30:00Z", 0.07)
    assert first["problems"] == [{"slug": "q", "weight": 3}, {"slug": "p", "weight": 1}]
    expect(due).to_have_value("2031-10-26T02:30")
    assert saved() == first

    page.get_by_label("Student", exact=True).select_option(course.student.id)
    page.get_by_label("Their due time").fill("2031-11-02T12:00")
    page.get_by_role("button", name="Grant the extension").click()
    expect(page.get_by_role("table")).to_contain_text("Nov 2, 2031, 12:00")
    assert ok(course.student.get(f"{course.path}/assignments/hw"))["yours"]["due_at"] == "2031-11-02T11:00:00Z"

    page.goto(f"{course.path}/assignments")
    check_page(page)
    page.get_by_role("link", name="Copy for a new term").click()
    page.get_by_label("Title of the new course").fill(f"Next {course.slug}")
    page.get_by_label("New date of").fill("2032-04-25")
    check_page(page)
    page.get_by_role("button", name="Copy the course").click()
    expect(page.locator(".assignment")).to_contain_text(f"{MARKUP} Draft")
    expect(page.locator(".assignment time")).to_contain_text("Apr 25, 2032, 2:30")
    expect(page.locator(".assignment .notice")).to_contain_text("It holds draft problems")
