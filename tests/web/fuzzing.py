"""Requests that schemathesis draws from the OpenAPI document, given real ids and the values that databases refuse."""

import copy
import re
from dataclasses import dataclass

from hypothesis import Phase, given, seed, settings
from schemathesis import GenerationMode

SEALED = """
from grader.cli.main import main
from grader.service import outbound

def nowhere(*_):
    raise OSError

outbound.client.__kwdefaults__.update(resolve=nowhere, connect=nowhere)
main()
"""
"""The `grader` command, with a resolver that knows no name or address: it can call nobody, whatever it is given."""

TEXTS = ["a\0b", "a\ud800", "", " ", "%_\\'\"", "İß\U0001f600", "x" * 3000, "9" * 30, "../", "a\r\nb"]
NUMBERS = [2**31 - 1, 2**31, 2**63, -(2**63) - 1, 10**30, 0, -1, 1e308, 5e-324]
TIMES = [
    "0001-01-01T00:00:00+23:59",
    "9999-12-31T23:59:59-23:59",
    "2000-01-01T00:00:00+23:59",
    "2999-12-31T23:59:59.999999-23:59",
    "2030-06-30T23:59:60Z",
]
REAL = {"problem": "slug", "assignment": "assignment", "user": "user_id", "user_id": "user_id"}
"""The fields that name a row, and what a scene calls it."""


@dataclass(frozen=True)
class Drawn:
    path: dict
    query: dict
    headers: dict
    body: object
    media_type: str | None


def draw(operation, count, chosen_seed):
    """Two thirds fit the schema, and the rest do not."""
    cases = []
    for mode, share in ((GenerationMode.POSITIVE, count - count // 3), (GenerationMode.NEGATIVE, count // 3)):
        if share and (mode == GenerationMode.POSITIVE or operation.body or operation.query):
            collect = given(operation.as_strategy(generation_mode=mode))(lambda case: cases.append(case))
            seed(chosen_seed)(settings(max_examples=share, phases=[Phase.generate])(collect))()
    return [
        Drawn(
            dict(case.path_parameters or {}),
            dict(case.query or {}),
            dict(case.headers or {}),
            case.body,
            case.media_type,
        )
        for case in cases
    ]


def aimed(operation, drawn, names, good, random):
    """A case at real rows. Often its body is a good one but for a field, so that it gets past the other checks."""
    path = {name: names[name] if random.random() < 0.9 else value for name, value in drawn.path.items()}
    query, body = _with_real_rows(drawn.query, names, random), copy.deepcopy(drawn.body)
    if isinstance(body, dict):
        body = _with_real_rows(body, names, random)
        if isinstance(good, dict) and random.random() < 0.7:
            body = copy.deepcopy(good) | dict(random.sample(sorted(body.items()), min(1, len(body))))
    if query and random.random() < 0.5:
        _spoil(query, random, [text for text in TEXTS if "\ud800" not in text])
    if drawn.media_type == "application/json" and random.random() < 0.6:
        _spoil(body, random, TEXTS)
    headers = {name: value for name, value in drawn.headers.items() if name.lower() != "authorization"}
    content = {"body": body, "media_type": drawn.media_type} if drawn.media_type else {}
    return operation.Case(path_parameters=path, query=query, headers=headers, **content)


def _with_real_rows(fields, names, random):
    return {key: names[REAL[key]] if key in REAL and random.random() < 0.8 else value for key, value in fields.items()}


def _spoil(value, random, texts):
    """Replace one leaf with an awkward value of its own kind."""
    if not isinstance(value, dict | list) or not value:
        return
    key = random.choice(list(value) if isinstance(value, dict) else range(len(value)))
    leaf = value[key]
    if isinstance(leaf, dict | list):
        _spoil(leaf, random, texts)
    elif isinstance(leaf, str):
        is_time = re.match(r"\d{4}-\d\d-\d\d", leaf)
        value[key] = random.choice(TIMES) if is_time else random.choice(["", leaf]) + random.choice(texts)
    else:
        value[key] = random.choice(NUMBERS + TIMES * str(key).endswith("_at"))
