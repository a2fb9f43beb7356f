"""Holding back all calls to LMSs and webhooks, as a restored backup does until an operator releases them.

A copy that is only being tried would otherwise send old grades over the newer ones of the live installation. The jobs
of the delivery lane are queued as usual, but no worker takes them, so nothing is lost and no try is spent.
"""

from sqlalchemy import Connection, delete, insert, select
from sqlalchemy.orm import Session

from grader.service.columns import Row


class DeliveryHold(Row):
    """Deliveries are held while this table has a row."""

    __tablename__ = "delivery_holds"


HELD = select(DeliveryHold.id).exists()


def is_held(db: Session | Connection) -> bool:
    return bool(db.scalar(select(HELD)))


def hold(db: Session | Connection) -> None:
    if not is_held(db):
        db.execute(insert(DeliveryHold))


def release(db: Session | Connection) -> None:
    db.execute(delete(DeliveryHold))
