"""The comments of a problem's TOML last through every way of saving it."""

import tomllib
from io import BytesIO
from zipfile import ZipFile

import pytest
from playwright.sync_api import expect

from grader.authoring.problems.comments import comments_in, rewritten
from grader.grading.loading import parse_problem
from tests.browser.visits import press
from tests.service.classroom import ok
from tests.service.programs import eventually

WRITTEN = """\
# Set in 2025; half the class missed it.
title = "Ends in a"  # short, for the gradebook
statement = '''
# A heading, not a comment
Count #a(w).'''
alphabet = ["a", "b"]
answer = "regex"
reference = "(a|b)*a"  # from the lecture
examples.accept = [
  "a",  # the shortest
  "ba",
]

# The usual one.
[[solutions]]
text = "(b|a)*a"

# Found by a student.
[[solutions]]
text = "(b*a)(b*a)*"  # neat
"""
COMMENTS = [
    "# Set in 2025; half the class missed it.",
    "# short, for the gradebook",
    "# from the lecture",
    "# the shortest",
    "# The usual one.",
    "# Found by a student.",
    "# neat",
]
FIELDS = parse_problem(WRITTEN).source_mapping()


def test_a_hash_in_a_string_is_no_comment():
    assert comments_in(WRITTEN) == COMMENTS
    assert comments_in('a = "\\"#" # one\nb = """x"#""""# "two"\r\n') == ["# one", '# "two"']


def test_only_the_changed_line_is_written_again():
    assert rewritten(WRITTEN, FIELDS | {"title": "Last a"}) == WRITTEN.replace("Ends in a", "Last a")


@pytest.mark.parametrize(
    "change",
    [
        {"title": {"en": "Ends in a", "es": "Termina en a"}},
        {"reference": {"model": "dfa", "text": "start: p\naccept: p\np a,b -> p"}},
        {"examples": {"accept": ["ba", "aa", "aba"], "reject": ["b"]}},
        {"examples": None, "statement": None, "title": None},
        {"solutions": FIELDS["solutions"][1:]},
        {"solutions": [{"text": "a"}, *FIELDS["solutions"], {"text": "b"}]},
        {"solutions": None, "limits": {"states": 3}, "dialect": "sipser"},
    ],
    ids=lambda change: "-".join(change),
)
def test_every_comment_outlasts_a_change_of_the_fields(change):
    fields = {name: value for name, value in (FIELDS | change).items() if value is not None}
    if "limits" in fields:
        fields["answer"] = ["dfa"]
    text = rewritten(WRITTEN, fields)
    assert parse_problem(text).source_mapping() == parse_problem(fields).source_mapping()
    assert sorted(comments_in(text)) == sorted(COMMENTS)


def stored(course, slug="p", path=None):
    path = f"{path or course.path}/problems/{slug}"
    return ok(course.teacher.get(f"{path}/versions/{ok(course.teacher.get(path))['version']}"))["toml"]


def test_comments_are_saved_exported_imported_and_copied(classroom):
    teacher, address = classroom.teacher, f"{classroom.path}/problems/p"
    ok(teacher.put(address, content=WRITTEN), 201)
    assert ok(teacher.put(address, content=WRITTEN))["version"] == 1 and stored(classroom) == WRITTEN
    classroom.publish(FIELDS | {"title": "Last a"})
    ok(teacher.put(f"{classroom.path}/dialect", json={"dialect": "sipser"}))
    ok(teacher.post(f"{classroom.path}/copies", json={"slug": f"{classroom.slug}-2", "title": "Next"}), 201)
    assert stored(classroom, path=f"{classroom.path}-2") == WRITTEN.replace("Ends in a", "Last a")

    exported = ZipFile(BytesIO(teacher.get(f"{classroom.path}/bank/export").content)).read("p.toml").decode()
    assert comments_in(exported) == COMMENTS and tomllib.loads(exported)["dialect"] == "sipser"
    ok(teacher.post(f"{classroom.path}/bank/imports", files={"files": ("q.toml", exported)}), 202)
    eventually(lambda: teacher.get(f"{classroom.path}/problems/q").is_success, "the import")
    assert stored(classroom, "q") == exported

    ok(teacher.put(f"{classroom.path}/problems/q", content=exported.replace("  # neat", "")))
    assert comments_in(stored(classroom, "q")) == COMMENTS[:-1]


def test_the_editor_keeps_comments_across_both_views_and_shows_what_a_colleague_changed(course, visit):
    ok(course.teacher.put(f"{course.path}/problems/p", content=WRITTEN), 201)
    page = visit(f"{course.path}/problems/p/edit", course.teacher, refusals=[409])
    press(page, "Source")
    expect(page.locator("#toml")).to_have_value(WRITTEN)
    page.locator("#toml").fill(f"# Ask Ben.\n{WRITTEN}")
    press(page, "Form")
    page.locator("[name='title.en']").fill("Last a")
    course.publish(FIELDS | {"difficulty": 3})
    page.locator("#saving [data-draft=false]").click()
    expect(page.get_by_role("dialog").get_by_role("listitem")).to_have_text(["difficulty = 3"])
    with page.expect_navigation():
        page.get_by_role("dialog").locator("[value=yes]").click()
    assert stored(course) == f"# Ask Ben.\n{WRITTEN}".replace("Ends in a", "Last a")
