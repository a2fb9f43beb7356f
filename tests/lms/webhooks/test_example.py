import re
import sys
from pathlib import Path

from tests.service.classroom import ENDS_IN_A, ok

PAGE = (Path(__file__).parents[3] / "docs/webhooks.md").read_text("utf-8")


def test_the_documented_example_prints_what_the_page_says(open_site):
    script, printed = (re.search(rf"```{kind}\n(.*?)```", PAGE, re.DOTALL)[1] for kind in ("python", "text"))
    teacher = open_site.person(is_teacher=True)
    ok(teacher.post("/courses", json={"slug": "toc", "title": "Theory of computation"}), 201)
    ok(teacher.put("/courses/toc/problems/ends-in-a", json=ENDS_IN_A), 201)
    token = teacher.headers["Authorization"].split()[1]
    run = open_site.run(sys.executable, "-c", script, SITE=open_site.url, TEACHER=token, no_proxy="127.0.0.1")
    assert run.stdout == printed, run.stderr
