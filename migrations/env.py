"""Alembic runs this. `grader.service.schema` has opened the connection and its transaction."""

from typing import Literal

from alembic import context
from sqlalchemy import TypeDecorator

from grader.service.columns import Row


def plain_type(kind: str, item: object, _: object) -> str | Literal[False]:
    """Write our column types as the SQL types beneath them: a migration must not depend on code that changes."""
    return f"sa.{item.impl!r}" if kind == "type" and isinstance(item, TypeDecorator) else False


context.configure(
    connection=context.config.attributes["connection"],
    target_metadata=Row.metadata,
    transactional_ddl=True,
    render_as_batch=True,
    render_item=plain_type,
)
context.run_migrations()
