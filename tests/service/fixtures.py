"""Fixtures for every test of the service. A test that asks for `backend`, even indirectly, runs on both.

`tests/scheduling.py` says which of them make a test a system test.
"""

import shutil
from contextlib import ExitStack, closing, contextmanager
from functools import cache

import pytest

BACKENDS = ("embedded", "postgres-redis")

# The service is imported inside the fixtures, so that the other tests start without it.


def usually_on(backend):
    """For a long story of processes. On the other backend it is `thorough`, which only a run before a release takes."""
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
def running_site(request, tmp_path_factory, server_stack):
    """Starts a site, or returns the one that already runs with these settings.

    A session's fixture with parameters would not do: pytest ends it at each change of parameter.
    """

    @cache
    def running(backend, real, **settings):
        from tests.service.in_process import InProcessServer

        server_stack.callback(running.cache_clear)
        site = server_stack.enter_context(new_site(backend, request, tmp_path_factory.mktemp("site"), **settings))
        if real:
            site.server = site.serve("--workers", "2")
        else:
            site.server = server_stack.enter_context(closing(InProcessServer(site)))
        site.wait_until_ready()
        return site

    return running


@pytest.fixture
def shared_site(request, running_site):
    """`shared_site(backend, **settings)` is a running site for a group of tests. A traceback fails the test.

    A system test gets a real `grader serve`, and any other an `InProcessServer`.
    """
    seen, real = {}, request.node.get_closest_marker("system") is not None

    def shared(backend, **settings):
        site = running_site(backend, real, **settings)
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
def embedded_site(request, tmp_path):
    """The same, for what does not depend on the backend."""
    with new_site("embedded", request, tmp_path) as site:
        yield site


@pytest.fixture
def full_site(request, tmp_path):
    """The same, on PostgreSQL and Redis alone. Its Redis is its own, as `full_site.redis`."""
    with new_site("postgres-redis", request, tmp_path) as site:
        yield site


@pytest.fixture(scope="session")
def migrated_site(request, tmp_path_factory):
    """`migrated_site(backend, folder, **settings)` is a site whose database is a copy of one that was migrated once."""
    from tests.service.sites import Site

    @cache
    def original(backend):
        url = None if backend == "embedded" else request.getfixturevalue("postgres").new_database()
        with closing(Site(tmp_path_factory.mktemp("migrated"), database_url=url)) as site:
            return site.database.url.database

    def copy(backend, folder, **settings):
        if backend != "embedded":
            url = request.getfixturevalue("postgres").new_database(template=original(backend))
            return Site(folder, database_url=url, **settings)
        site = Site(folder, **settings)
        shutil.copy(original(backend), site.settings.data_folder())
        return site

    return copy


@pytest.fixture
def database_site(backend, migrated_site, tmp_path):
    """An installation of the test's own, for a test that uses its database and starts nothing."""
    with closing(migrated_site(backend, tmp_path, lease_seconds=2)) as site:
        yield site


@pytest.fixture
def sqlite_site(migrated_site, tmp_path):
    """The same, for what does not depend on the database."""
    with closing(migrated_site("embedded", tmp_path)) as site:
        yield site


@pytest.fixture
def office(backend, migrated_site, tmp_path):
    """An `Office`: a small course in a database of its own, with no server, broker or worker."""
    from tests.service.office import Office

    with closing(migrated_site(backend, tmp_path)) as site, closing((office := Office(site)).database):
        yield office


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
