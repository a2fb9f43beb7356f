"""Whether a row can be deleted with nothing lost, whichever features have come to point at it."""

from collections.abc import Collection

from sqlalchemy import select
from sqlalchemy.orm import Session

from grader.service.columns import Row


def is_referred_to(db: Session, row: Row, *, besides: Collection[type[Row]]) -> bool:
    """By any table but those of its own parts. The row is locked, so the answer holds until the transaction ends."""
    target, parts = Row.metadata.tables[row.__tablename__], {part.__tablename__ for part in besides}
    db.execute(select(target.c.id).where(target.c.id == row.id).with_for_update())
    tables = (table for table in Row.metadata.tables.values() if table.name not in parts)
    columns = (key.parent for table in tables for key in table.foreign_keys if key.references(target))
    return any(db.scalar(select(column).where(column == row.id).limit(1)) for column in columns)
