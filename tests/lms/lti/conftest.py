import pytest

from tests.lms.lti.campus import Campus


@pytest.fixture
def lti_site(request, shared_site):
    """A site that may call loopback addresses. On SQLite, unless the test is marked `on_both_databases`."""
    return shared_site(getattr(request, "param", "embedded"), allow_private_urls=True)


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
