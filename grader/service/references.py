"""Whether a row can be deleted with nothing lost, whichever features have come to point at it."""

from collections.abc import Collection

from sqlalchemy import Select, Table, select
from sqlalchemy.orm import Session

from grader.service.columns import Row


def is_referred_to(db: Session, row: Row, *, besides: Collection[type[Row]]) -> bool:
    """Whether a table outside `besides` points at the row or its parts. The row is locked, so that stays true."""
    table = Row.metadata.tables[row.__tablename__]
    own = select(table.c.id).where(table.c.id == row.id)
    db.execute(own.with_for_update())
    return _points_at(db, table, own, {part.__tablename__ for part in besides})


def _points_at(db: Session, target: Table, ids: Select[str], parts: Collection[str]) -> bool:
    for table in Row.metadata.tables.values():
        for key in (key for key in table.foreign_keys if key.references(target)):
            pointing = select(table.c.id).where(key.parent.in_(ids))
            if _points_at(db, table, pointing, parts) if table.name in parts else db.scalar(pointing.limit(1)):
                return True
    return False
