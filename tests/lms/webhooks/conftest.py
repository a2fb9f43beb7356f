import pytest

from tests.lms.webhooks.receiver import Receiver
from tests.service.classroom import Classroom


@pytest.fixture
def open_site(backend, shared_site):
    """It may call loopback, retries twice in quick succession, and waits for an answer longer than any test."""
    settings = {"allow_private_urls": True, "webhook_retry_seconds": "0.05,0.05", "webhook_timeout": 600}
    site = shared_site(backend, log_level="debug", **settings)
    yield site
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
