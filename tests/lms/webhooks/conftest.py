import pytest

from tests.lms.webhooks.receiver import Receiver
from tests.service.classroom import Classroom
from tests.service.fixtures import new_site


@pytest.fixture(scope="session")
def open_site(backend, request, tmp_path_factory):
    """It may call loopback, retries twice in quick succession, and waits for an answer longer than any test."""
    settings = {"allow_private_urls": True, "webhook_retry_seconds": "0.05,0.05", "webhook_timeout": 600}
    with new_site(backend, request, tmp_path_factory.mktemp("webhooks"), log_level="debug", **settings) as site:
        site.server = site.serve("--workers", "2")
        site.wait_until_ready()
        yield site
        assert "Traceback" not in site.server.output, site.server.output
        assert "whsec_" not in site.server.output and "token=private" not in site.server.output


@pytest.fixture
def room(open_site):
    room = Classroom(open_site)
    room.publish()
    return room


@pytest.fixture
def receiver():
    with Receiver() as receiver:
        yield receiver
