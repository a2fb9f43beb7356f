"""What templates and scripts must keep to, found by reading them."""

import re
from pathlib import Path

import grader
from grader.messages import catalogue
from grader.models.info import INFO

PACKAGE = Path(grader.__file__).parent
SOURCES = {
    str(path.relative_to(PACKAGE)): path.read_text("utf-8")
    for kind in ("html", "js")
    for path in PACKAGE.rglob(f"*.{kind}")
}
PREFIXES = "|".join({key.partition(".")[0] for key in catalogue() if key.partition(".")[0].endswith("-page")})
KEY = re.compile(rf"""(?:\bt\(\s*["'`]|["'`](?=(?:{PREFIXES})\.))([\w.-]+)(\$\{{|["'`]\s*[~+]|["'`])""")
"""In a call of `t`, or anywhere if it is a page's text. The second group tells whether more is joined to it."""


def having(pattern):
    return [name for name, source in SOURCES.items() if re.search(pattern, source)]


def test_every_key_in_a_template_or_script_is_in_the_catalogue():
    uses = [
        (name, key, len(end) > 1)
        for name, source in SOURCES.items()
        for key, end in KEY.findall(re.sub(r"script_texts = .*", "", source))
    ]
    assert len(uses) > 200

    def exists(key, is_prefix):
        return any(known.startswith(key) for known in catalogue()) if is_prefix else key in catalogue()

    assert [(name, key) for name, key, is_prefix in uses if not exists(key, is_prefix)] == []


def test_one_script_talks_to_the_server():
    assert having(r"\bfetch\(|XMLHttpRequest|sendBeacon") == [str(Path("web/static/api.js"))]


def test_no_template_has_an_inline_script_or_style():
    inline = r"""<style|<\w[^<>]*\s(style|on[a-z]+)=["']|<script(?![^>]*(\bsrc=|application/json))"""
    assert [name for name in having(inline) if name.endswith(".html")] == []


def test_no_script_has_a_list_of_models():
    also_other_things = {"function", "queue", "set", "two-way"}
    names = "|".join(INFO.keys() - also_other_things)
    named = {
        name: set(re.findall(rf"""(?:"|^\s*)({names})[":]""", source, re.MULTILINE))
        for name, source in SOURCES.items()
        if name.endswith(".js")
    }
    assert {name: models for name, models in named.items() if len(models) > 1} == {}
