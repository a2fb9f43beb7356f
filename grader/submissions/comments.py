"""What staff have written to the author of a submission."""

from collections.abc import Sequence

from sqlalchemy import bindparam, select
from sqlalchemy.orm import Session

from grader.service.statements import run_prepared
from grader.submissions.tables import GroupComment, Submission

_ON_GROUPS = select(GroupComment.problem_id, GroupComment.fingerprint, GroupComment.text).where(
    GroupComment.problem_id.in_(bindparam("problems", expanding=True)),
    GroupComment.fingerprint.in_(bindparam("fingerprints", expanding=True)),
)


def comments_on(db: Session, submissions: Sequence[Submission]) -> dict[str, str | None]:
    """Each submission's comment, by id: that on its group and then its own, as one text. One query at most."""
    groups = {each.id: (each.problem_id, each.result.fingerprint) for each in submissions if each.result}
    shared: dict[tuple[str, str | None] | None, str] = {}
    if groups:
        problem_ids, fingerprints = map(set, zip(*groups.values(), strict=True))
        found = run_prepared(db, _ON_GROUPS, problems=list(problem_ids), fingerprints=list(fingerprints - {None}))
        shared = {(row.problem_id, row.fingerprint): row.text for row in found}
    return {
        each.id: "\n\n".join(filter(None, [shared.get(groups.get(each.id)), each.comment])) or None
        for each in submissions
    }
