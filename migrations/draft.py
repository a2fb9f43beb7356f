"""Drafts the next migration from the tables' changes: `python migrations/draft.py "Add join codes"`."""

import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from alembic import command
from alembic.script import ScriptDirectory

from grader.features import open_database
from grader.service.schema import migrate, migrating
from grader.service.settings import Settings


def draft(message: str) -> None:
    with TemporaryDirectory() as folder:
        database = open_database(Settings(data=Path(folder), database_url=None))
        migrate(database)
        with migrating(database) as config:
            number = int(ScriptDirectory.from_config(config).get_current_head() or 0) + 1
            command.revision(config, message, autogenerate=True, rev_id=f"{number:04}")


if __name__ == "__main__":
    draft(sys.argv[1])
