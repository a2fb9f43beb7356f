"""The OpenAPI description as a page. It is made here, so it needs no script and nothing from another host."""

import json
from collections import defaultdict
from collections.abc import Mapping
from typing import Any

from fastapi import APIRouter, Request
from fastapi.responses import HTMLResponse
from jinja2 import Environment, PackageLoader
from markupsafe import Markup, escape

router = APIRouter(include_in_schema=False)


@router.get("/docs")
def reference(request: Request) -> HTMLResponse:
    description = request.app.openapi()
    sections = defaultdict(list)
    for path, operations in description["paths"].items():
        for method, operation in operations.items():
            sections[operation["tags"][0]].append({"method": method.upper(), "path": path, **operation})
    return HTMLResponse(_templates.get_template("reference.html").render(api=description, sections=sections))


def _type_of(schema: Mapping[str, Any]) -> Markup:
    if "$ref" in schema:
        return Markup('<a href="#{0}">{0}</a>').format(schema["$ref"].rpartition("/")[2])
    if "anyOf" in schema:
        return Markup(" | ").join(map(_type_of, schema["anyOf"]))
    if "enum" in schema:
        return escape(" | ".join(map(json.dumps, schema["enum"])))
    if "items" in schema:
        return Markup("list of {}").format(_type_of(schema["items"]))
    return escape(schema.get("format") or schema.get("type", "bytes"))


def _prose(text: str) -> Markup:
    """The text as HTML, with what stands between backticks set as code."""
    parts = enumerate(text.split("`"))
    return Markup().join(Markup("<code>{}</code>").format(part) if index % 2 else part for index, part in parts)


_templates = Environment(loader=PackageLoader(__package__), autoescape=True, trim_blocks=True, lstrip_blocks=True)
_templates.filters.update(type_of=_type_of, prose=_prose)
