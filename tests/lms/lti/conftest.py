import pytest

from tests.lms.lti.campus import Campus
from tests.service.sites import Site


def _serving(folder, **settings):
    site = Site(folder, allow_private_urls=True, **settings)
    try:
        server = site.serve("--workers", "1")
        site.wait_until_ready()
        yield site
        assert "Traceback" not in server.output, server.output
    finally:
        site.close()


@pytest.fixture(scope="session")
def sqlite_site(tmp_path_factory):
    yield from _serving(tmp_path_factory.mktemp("lti"))


@pytest.fixture(scope="session")
def postgres_site(tmp_path_factory, postgres):
    yield from _serving(tmp_path_factory.mktemp("lti"), database_url=postgres.new_database())


@pytest.fixture
def lti_site(request):
    """A site that may call loopback addresses. On SQLite, unless the test is marked `on_both_databases`."""
    return request.getfixturevalue(f"{getattr(request, 'param', 'sqlite')}_site")


@pytest.fixture
def campus_of(lti_site):
    """Makes a `Campus` of that site. Afterwards its platform is removed, so nothing calls its port again."""
    made = []

    def make(*args, **settings):
        made.append(Campus(lti_site, *args, **settings))
        return made[-1]

    yield make
    for campus in made:
        for platform in campus.admin.get("/lti/platforms").json()["items"]:
            assert campus.admin.delete(f"/lti/platforms/{platform['id']}").status_code == 204
        campus.lms.close()


@pytest.fixture
def campus(campus_of):
    return campus_of()
