"""Which tests are system tests, in what order all of them run, and which run in one process.

A test is marked `system` if a fixture gives it a real server, PostgreSQL, Redis or the browser. Any other test that
asks for a shared site gets the service on threads of its own process.

A server takes time to start, and some processor time while idle. So the tests that share one follow each other, and
it ends after the last of them. They also form a group, which xdist keeps in one process. Any other file is a group of
its own, and so is each file of browser tests, which together are too long for one process.
"""

import gc
import os
from contextlib import ExitStack, suppress

import pytest

_SYSTEM_FIXTURES = {"browser", "embedded_site", "full_site", "openedx_python", "own_site", "postgres", "term"}
_SHARED_SERVERS = ("lti_site", "open_site", "site", "visit", "web_site", "term")
_THOROUGH = ("lti_site.postgres-redis", "open_site.postgres-redis")
"""They repeat the embedded groups. LTI and webhooks each have their story of many changes on PostgreSQL."""
_STACK = pytest.StashKey[ExitStack]()
_NICENESS = 15
"""A worker lowers the priority of its heavy jobs. This near the floor, the other tests cannot starve them."""


def pytest_configure(config):
    config.stash[_STACK] = ExitStack()
    gc.set_threshold(50_000)  # the usual 700 is meant for a far smaller heap than all the tests' imports make
    with suppress(AttributeError, PermissionError):
        os.setpriority(os.PRIO_PROCESS, 0, _NICENESS)


def backend_of(item):
    given = item.callspec.params if hasattr(item, "callspec") else {}
    return given.get("backend") or given.get("lti_site") or "embedded"


def is_system(item):
    return backend_of(item) != "embedded" or not _SYSTEM_FIXTURES.isdisjoint(item.fixturenames)


def server_of(item):
    """The name of the server that the test shares with others, or None."""
    match next((name for name in _SHARED_SERVERS if name in item.fixturenames), None):
        case None:
            return None
        case "visit" | "web_site" if is_system(item):
            return "pages"
        case "term":
            return "term"
        case fixture:
            return f"{fixture}.{backend_of(item) if is_system(item) else 'in-process'}"


def group_of(item):
    server, file = server_of(item), f"{item.path.parent.name}.{item.path.stem}"
    return f"{server}.{file}" if server == "pages" else server or file


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    groups = {}
    for item in items:
        groups.setdefault(name := group_of(item), []).append(item)
        item.add_marker(pytest.mark.xdist_group(name))
        if is_system(item):
            item.add_marker(pytest.mark.system)
        if name in _THOROUGH:
            item.add_marker(pytest.mark.thorough)
    items[:] = [item for group in sorted(groups.values(), key=_place) for item in group]


def _place(group):
    """Sorts the long groups first and the engine's short ones last, so that the processes end together."""
    server = server_of(group[0])
    return server is None, server == "pages", not any(map(is_system, group))


def pytest_collection_finish():
    gc.freeze()  # else each full collection goes through all that was imported


@pytest.fixture(scope="session")
def server_stack(request):
    """An `ExitStack` that is closed whenever the next test shares another server, or none."""
    with request.config.stash[_STACK] as stack:
        yield stack


@pytest.hookimpl(wrapper=True)
def pytest_runtest_teardown(item, nextitem):
    try:
        return (yield)
    finally:
        if nextitem is not None and server_of(nextitem) != server_of(item):
            item.config.stash[_STACK].close()
