from io import BytesIO

import pytest

from grader.backups.restoring import restore
from grader.backups.saving import save
from grader.features import open_database
from grader.service.settings import Settings
from tests.operation.term import Term
from tests.service.sites import Site


@pytest.fixture(scope="session")
def term(tmp_path_factory):
    """A `Term` that has ended, with its `backup`. Its database is only to be read."""
    site = Site(tmp_path_factory.mktemp("term"), allow_private_urls=True, log_level="debug", log_format="json")
    try:
        term = Term(site)
        save(site.database, packed := BytesIO())
        term.backup = packed.getvalue()
        yield term
    finally:
        site.close()


@pytest.fixture
def empty(backend, request, tmp_path):
    """A database with no tables."""
    url = None if backend == "embedded" else request.getfixturevalue("postgres").new_database()
    database = open_database(Settings(data=tmp_path / "data", database_url=url, broker_url=None))
    yield database
    database.close()


@pytest.fixture
def copy(term, empty):
    """A database with all that the term left."""
    restore(empty, BytesIO(term.backup))
    return empty
