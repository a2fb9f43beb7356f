"""Each route takes the size that it needs, and a body past it is refused before it is parsed."""

import json

from tests.service.classroom import ENDS_IN_A, ok, refusal
from tests.service.fixtures import usually_on

pytestmark = usually_on("embedded")


def too_large(response):
    details = refusal(response, 413)
    assert details["code"] == "request-too-large"
    return details["detail"]


def test_a_body_over_the_limit_is_refused_whether_or_not_it_states_its_length(site):
    for path, most in (("/session", 128_000), ("/courses/c/uploads", 8_000_000)):
        for content in (b"x" * (most + 1), iter([b"x" * (most // 8 + 1)] * 8)):
            assert f"{most:,} bytes" in too_large(site.client().post(path, content=content))
        assert site.client().post(path, content=b"x" * most).status_code in (401, 422)


def test_keys_and_nesting_are_counted_under_any_type_and_encoding(site):
    keys, nested = json.dumps({f"∀{n}": 0 for n in range(2_501)}, ensure_ascii=False), "[" * 33 + "]" * 33
    for kind in ("application/json", "text/plain"):
        for encoding in ("utf-8", "utf-8-sig", "utf-16", "utf-16-be"):
            for body, said in ((keys, "2,500 keys"), (nested, "32 levels")):
                sent = {"content": body.encode(encoding), "headers": {"Content-Type": kind}}
                assert said in too_large(site.client().post("/session", **sent))


def test_a_form_that_is_all_escapes_is_refused_before_it_is_decoded(site):
    response = site.client().post("/courses/c/problems/p/submissions", data={"answer": "ε" * 50_001})
    assert "100,000 escaped" in too_large(response)


def test_the_largest_answer_and_a_large_problem_still_get_through(classroom):
    classroom.publish(ENDS_IN_A | {"reference": {"model": "regex", "text": "(a|b)*a" + " " * 200_000}})
    path = f"{classroom.path}/problems/p/submissions"
    escaped = {"content": json.dumps({"answer": "ε" * 500_000}), "headers": {"Content-Type": "application/json"}}
    ok(classroom.student.post(path, **escaped), 202)
    marks = {"problem": "p", "answer": '[{,\\"' * 50_000}
    assert ok(classroom.student.post(f"{classroom.path}/workbench/read", json=marks))["error"]
    assert "right file" in too_large(classroom.student.post(path, files={"file": ("photo.png", bytes(5_000_000))}))


def test_a_problem_with_a_long_dotted_key_is_refused_unparsed(classroom):
    response = classroom.teacher.put(f"{classroom.path}/problems/p", content="a." * 12_000 + "a = 1")
    [cause] = refusal(response, 422)["causes"]
    assert "32 levels" in cause["text"]
