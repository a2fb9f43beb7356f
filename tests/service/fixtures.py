"""Fixtures for every test of the service. A test that asks for `backend`, even indirectly, runs on both."""

from contextlib import ExitStack, contextmanager
from functools import cache

import pytest

BACKENDS = ("embedded", "postgres-redis")

# The service is imported inside the fixtures, so that the other tests start without it.


def usually_on(backend):
    """For a long story of processes. On the other backend it is `thorough`, and `make test` leaves it out."""
    marked = [pytest.param(each, marks=() if each == backend else pytest.mark.thorough) for each in BACKENDS]
    return pytest.mark.parametrize("backend", marked, indirect=True)


@pytest.fixture(scope="session")
def postgres():
    from tests.service.programs import Postgres

    server = Postgres()
    yield server
    server.remove()


@pytest.fixture(params=BACKENDS)
def backend(request):
    return request.param


@pytest.fixture(scope="session")
def running_site(request, tmp_path_factory, group_stack):
    """A session's fixture with parameters would not do: pytest ends it at each change of parameter."""

    @cache
    def running(backend, **settings):
        group_stack.callback(running.cache_clear)
        site = group_stack.enter_context(new_site(backend, request, tmp_path_factory.mktemp("site"), **settings))
        site.server = site.serve("--workers", "2")
        site.wait_until_ready()
        return site

    return running


@pytest.fixture
def shared_site(running_site):
    """`shared_site(backend, **settings)` is a `grader serve` for a group of tests. A traceback fails the test."""
    seen = {}

    def shared(backend, **settings):
        site = running_site(backend, **settings)
        seen.setdefault(site, len(site.server.output))
        return site

    yield shared
    for site, start in seen.items():
        assert "Traceback" not in (written := site.server.output[start:]), written


@pytest.fixture
def site(backend, shared_site):
    """For all the tests that only talk to a server."""
    return shared_site(backend)


@pytest.fixture
def classroom(site):
    """A new course on the shared site."""
    from tests.service.classroom import Classroom

    return Classroom(site)


@pytest.fixture
def own_site(backend, request, tmp_path):
    """An empty installation with nothing running, for a test that starts, stops or breaks things."""
    with new_site(backend, request, tmp_path, lease_seconds=2) as site:
        yield site


@pytest.fixture
def office(backend, request, tmp_path):
    """An `Office`: a small course in a database of its own, with no server, broker or worker."""
    from tests.service.office import Office
    from tests.service.sites import Site

    settings = {} if backend == "embedded" else {"database_url": request.getfixturevalue("postgres").new_database()}
    site = Site(tmp_path, **settings)
    office = Office(site)
    yield office
    office.database.close()
    site.close()


@pytest.fixture
def embedded_site(request, tmp_path):
    """The same, for what does not depend on the backend."""
    with new_site("embedded", request, tmp_path) as site:
        yield site


@pytest.fixture
def full_site(request, tmp_path):
    """The same, on PostgreSQL and Redis alone. Its Redis is its own, as `full_site.redis`."""
    with new_site("postgres-redis", request, tmp_path) as site:
        yield site


@contextmanager
def new_site(backend, request, folder, **settings):
    from tests.service.programs import Redis
    from tests.service.sites import Site

    with ExitStack() as cleanup:
        redis = None
        if backend == "postgres-redis":
            database_url, redis = request.getfixturevalue("postgres").new_database(), Redis()
            cleanup.callback(redis.stop)
            settings |= {"database_url": database_url, "broker_url": redis.url}
        site = Site(folder, redis=redis, **settings)
        cleanup.callback(site.close)
        yield site
