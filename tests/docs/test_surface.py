"""All that a program or an operator can rely on is in the manual, and the map of the code is whole."""

import re
import tomllib
from pathlib import Path

from typer.main import get_command

import grader
from grader.cli.main import app
from grader.service.settings import Settings

ROOT = Path(__file__).parents[2]
PAGES = {path.name: path.read_text("utf-8") for path in (ROOT / "docs").glob("*.md")}
MANUAL = "\n".join(PAGES.values())
PACKAGES = [path.parent.name for path in ROOT.glob("grader/*/__init__.py")]


def commands(group, name):
    for word, command in group.commands.items():
        if hasattr(command, "commands"):
            yield from commands(command, f"{name} {word}")
        else:
            yield f"{name} {word}", [flag for one in command.params for flag in one.opts if flag.startswith("--")]


def test_each_flag_is_on_a_page_that_has_its_command():
    found = dict(commands(get_command(app), "grader"))
    assert "--json" in found["grader check"]
    for name, flags in found.items():
        pages = "\n".join(page for page in PAGES.values() if name in page)
        assert pages, name
        assert [flag for flag in flags if flag not in pages] == [], name


def test_the_manual_names_each_setting_and_no_other():
    named = set(re.findall(r"\bGRADER_[A-Z_]*[A-Z]\b", MANUAL)) - {"GRADER_PUBLISH"}  # Compose's own
    assert named == {f"GRADER_{name.upper()}" for name in Settings.model_fields}


def test_each_public_name_is_described():
    assert [name for name in grader.__all__ if not re.search(rf"\| `{name}\b", PAGES["offline.md"])] == []


def test_the_readme_lists_every_page():
    readme = (ROOT / "README.md").read_text("utf-8")
    assert [name for name in PAGES if f"(docs/{name})" not in readme] == []


def test_every_package_is_on_the_map_and_in_a_layer():
    contracts = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["tool"]["importlinter"]["contracts"]
    layered = re.findall(r"grader\.(\w+)", " ".join(contracts[0]["layers"]))
    assert set(PACKAGES) - set(layered) == set()
    parts = [path.parent.name for path in ROOT.glob("grader/*/*/__init__.py")]
    assert [name for name in PACKAGES + parts if not re.search(rf"[`/]{name}/?`", PAGES["architecture.md"])] == []


def test_every_link_to_a_heading_finds_it():
    def anchors(page):
        headings = re.findall(r"^#+ (.*)", PAGES.get(page, ""), re.MULTILINE)
        return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}

    links = [
        (name, page or name, anchor)
        for name, text in PAGES.items()
        for page, anchor in re.findall(r"\]\(([\w.-]*)#([\w-]+)\)", text)
    ]
    assert len(links) > 10
    assert [link for link in links if link[2] not in anchors(link[1])] == []
