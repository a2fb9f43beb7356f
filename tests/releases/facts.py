"""What an admin reads of an installation through the API, less the wordings, which a release may change."""

import tomllib
from pathlib import Path

from tests.operation.stores import client_of
from tests.service.classroom import ok

VERSION = tomllib.loads((Path(__file__).parents[2] / "pyproject.toml").read_text("utf-8"))["project"]["version"]


def facts_of(database, admin_id):
    admin = client_of(database, admin_id)

    def items(path, **params):
        return ok(admin.get(path, params={"limit": 500, **params}))["items"]

    def submission(shown):
        result = shown["result"] or {}
        words = [each["word"] for each in result.get("counterexamples", ())]
        answer = admin.get(f"/submissions/{shown['id']}/answer").text
        graded = [result.get(name) for name in ("verdict", "certainty", "score")]
        return [shown["user"]["id"], shown["problem"], shown["accepted_at"], answer, *graded, words, shown["comment"]]

    def course(path):
        return {
            "members": {each["user"]["id"]: each["role"] for each in items(f"{path}/members")},
            "problems": [each["slug"] for each in items(f"{path}/problems", lang="es")],
            "submissions": {each["id"]: submission(each) for each in items(f"{path}/submissions", lang="es")},
            "grades": {
                each["user"]["id"]: [grade["score"] for grade in each["grades"]] for each in items(f"{path}/gradebook")
            },
            "log": [each["action"] for each in items(f"{path}/log")],
        }

    slugs = [each["slug"] for each in items("/courses")]
    assert slugs
    return {"admin": admin_id, "courses": {slug: course(f"/courses/{slug}") for slug in slugs}}
