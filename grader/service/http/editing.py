"""The query parameters of a route that replaces something."""

from typing import Annotated

from fastapi import Depends, Query

from grader.service.edits import EditChecks


async def _editing(
    based_on: Annotated[
        str | None, Query(max_length=500, description="Refuse, with the present `revision`, if that is another.")
    ] = None,
    agreed: Annotated[
        str | None, Query(max_length=50, description="Refuse if there is a `question` to ask, and it is another.")
    ] = None,
) -> EditChecks:
    return EditChecks(based_on, agreed)


Editing = Annotated[EditChecks, Depends(_editing)]
