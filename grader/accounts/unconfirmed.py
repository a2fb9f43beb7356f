"""Accounts whose address is unconfirmed. The service sends no mail, so nothing proves that the holder owns it.

Whoever gives rights to an account that rests on someone else's word must therefore vouch for it, knowing that.
"""

from grader.accounts.tables import User
from grader.messages import Message


def reason(user: User) -> Message | None:
    """Why the holder may not be the owner of the address."""
    email, day = user.email or "", user.created_at.date().isoformat()
    if user.claim == "self":
        return Message.of("unconfirmed-address.self", email=email, name=user.shown_name, day=day)
    return Message.of("unconfirmed-address.teacher", email=email) if user.claim else None
