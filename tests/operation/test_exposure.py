"""The refusal to go public. Each start gets a port that the test holds, so none can listen even if let through."""

import socket

import pytest

from grader.service import heartbeats
from grader.service.errors import SetupError
from grader.service.settings import Settings
from grader.web import exposure, server


@pytest.fixture
def start(embedded_site):
    def refusal(*flags, **env):
        run = embedded_site.run("grader", "serve", "--port", str(held.getsockname()[1]), *flags, **env)
        assert run.returncode == 2
        return run.stderr

    with socket.create_server(("127.0.0.1", 0)) as held:
        yield refusal


def test_the_command_refuses_before_it_opens_a_socket(start):
    behind_a_proxy = {"GRADER_PUBLIC_URL": "https://grader.example.org", "GRADER_METRICS_TOKEN": "changeme" * 3}
    assert "Demo accounts" in start("--host", "0.0.0.0", "--demo")
    assert "GRADER_METRICS_TOKEN holds a default" in start(**behind_a_proxy)


@pytest.mark.parametrize(
    ("host", "public_url", "public"),
    [
        *((host, None, True) for host in ("0.0.0.0", "0", "::", "192.0.2.1")),
        *((host, None, False) for host in ("127.0.0.1", "127.1", "localhost", "::1")),
        ("127.0.0.1", "https://localhost.example.org", True),
        ("127.0.0.1", "https://grader.localhost:8443", False),
        ("127.0.0.1", "http://[::1]:8000", False),
    ],
)
def test_what_counts_as_public(host, public_url, public):
    assert exposure.is_public(Settings(public_url=public_url), server.resolve(host)) == public


def test_a_default_password_is_refused_wherever_a_url_holds_it(sqlite_site):
    def is_refused(**settings):
        try:
            exposure.check(db, Settings(**settings), public=True, adding_demo=False)
        except SetupError as error:
            return f"GRADER_{next(iter(settings)).upper()}" in str(error)
        return False

    with sqlite_site.database.reading() as db:
        for password in ("PASSWORD", "postgres", "Change-Me%21", "grader123", "123456", "xxxx"):
            assert is_refused(database_url=f"postgresql://grader:{password}@db/grader")
            assert is_refused(database_url=f"postgresql://db/grader?user=grader&password={password}&sslmode=require")
            assert is_refused(broker_url=f"redis://:{password}@queue:6379/0")
        for url in ("postgresql://grader@db:5432/grader", "postgresql://grader:9f3a1c77e0b2@db/grader", "sqlite:///g"):
            assert not is_refused(database_url=url)


def test_no_demo_is_added_behind_the_back_of_a_public_server(sqlite_site):
    with sqlite_site.database.writing() as db:
        heartbeats.beat(db, "public-web", "another")
        with pytest.raises(SetupError, match="other machines can reach"):
            exposure.check(db, sqlite_site.settings, public=False, adding_demo=True)
