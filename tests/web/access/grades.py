from tests.web.access import COURSE, PAGES, Call

_OVERRIDE = f"{COURSE}/assignments/{{assignment}}/overrides/{{user_id}}"

ROUTES = {
    f"GET {COURSE}/grades": "student",
    f"GET {COURSE}/gradebook": "assistant",
    f"GET {COURSE}/gradebook.csv": "assistant",
    f"PUT {_OVERRIDE}": Call("teacher", {"score": 0.5, "reason": "Oral exam"}),
    f"GET {COURSE}/log": "assistant",
    f"GET {PAGES}/gradebook": "assistant",
    f"GET {PAGES}/gradebook/{{assignment}}": "assistant",
    f"GET {PAGES}/gradebook/{{assignment}}/{{user_id}}": "assistant",
    f"GET {PAGES}/log": "assistant",
    f"DELETE {_OVERRIDE}": "teacher",
}
