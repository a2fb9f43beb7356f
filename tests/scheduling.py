"""The order of the tests, and which run in one process.

A server takes seconds to start, and some processor time while idle. So all the tests that share one form a group, which
xdist keeps together, and the server ends with its group. Any other file is a group of its own.
"""

import os
from contextlib import ExitStack, suppress

import pytest

_SHARED = ("lti_site", "open_site", "site", "visit", "web_site", "term")
_OF_SERVERS = {*_SHARED, "own_site", "embedded_site", "full_site", "postgres", "backend"}
_THOROUGH = ("lti.postgres-redis", "open_site.postgres-redis")
"""They repeat the embedded groups. LTI and webhooks each have their story of many changes on PostgreSQL."""
_STACK = pytest.StashKey[ExitStack]()
_NICENESS = 15
"""A worker lowers the priority of its heavy jobs. This near the floor, the other tests cannot starve them."""


def pytest_configure(config):
    config.stash[_STACK] = ExitStack()
    with suppress(AttributeError, PermissionError):
        os.setpriority(os.PRIO_PROCESS, 0, _NICENESS)


def group_of(item):
    given = item.callspec.params if hasattr(item, "callspec") else {}
    match next((name for name in _SHARED if name in item.fixturenames), None):
        case None:
            return f"{item.path.parent.name}.{item.path.stem}"
        case "lti_site":
            return f"lti.{given.get('lti_site', 'embedded')}"
        case "visit" | "web_site":
            return "pages" if item.path.parent.name == "browser" else "workbench"
        case "term":
            return "term"
        case fixture:
            return f"{fixture}.{given['backend']}"


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Groups with servers go first, and the quick ones last, so that the processes end together."""
    groups = {}
    for item in items:
        groups.setdefault(name := group_of(item), []).append(item)
        item.add_marker(pytest.mark.xdist_group(name))
        if name in _THOROUGH:
            item.add_marker(pytest.mark.thorough)
    ordered = sorted(groups.values(), key=lambda group: all(_OF_SERVERS.isdisjoint(i.fixturenames) for i in group))
    items[:] = [item for group in ordered for item in group]


@pytest.fixture(scope="session")
def group_stack(request):
    """An `ExitStack` that is closed whenever a group has ended."""
    with request.config.stash[_STACK] as stack:
        yield stack


@pytest.hookimpl(wrapper=True)
def pytest_runtest_teardown(item, nextitem):
    try:
        return (yield)
    finally:
        if nextitem is not None and group_of(nextitem) != group_of(item):
            item.config.stash[_STACK].close()
