"""Finds each feature's `templates/` and `static/` folder, and renders templates."""

from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Any, Literal

from jinja2 import Environment, FileSystemLoader, pass_context

from grader.models import info
from grader.service import edits
from grader.service.pages import wording
from grader.service.pages.markdown import markdown

_PACKAGE = Path(__file__).resolve().parents[2]


def folders(name: Literal["templates", "static"]) -> dict[str, Path]:
    """Each feature's folder of this name, by the name of the feature."""
    found = sorted([*_PACKAGE.glob(f"*/{name}"), *_PACKAGE.glob(f"lms/*/{name}")])
    return {folder.parent.name: folder for folder in found}


def render(template: str, reader: wording.Locale, context: Mapping[str, Any]) -> str:
    with wording.read_by(reader):
        return _environment().get_template(template).render(context)


@cache
def _environment() -> Environment:
    loader = FileSystemLoader(list(folders("templates").values()))
    environment = Environment(loader=loader, autoescape=True, trim_blocks=True, lstrip_blocks=True)
    environment.globals.update(t=wording.t, texts_under=wording.texts_under, state_of=edits.state_of)
    environment.globals.update(model_info=info.for_pages(), stepped_models=info.STEPPED_MODELS)
    environment.filters.update(markdown=markdown, revision=edits.revision)
    for name, show in {"when": wording.when, "percent": wording.percent, "number": wording.number}.items():
        # Asking for the context stops Jinja from working out `0.5 | percent` once, in the first reader's language.
        environment.filters[name] = pass_context(lambda _, *args, show=show, **kwargs: show(*args, **kwargs))
    return environment
