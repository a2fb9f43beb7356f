"""What staff have written to the author of a submission."""

from collections.abc import Sequence

from sqlalchemy import select
from sqlalchemy.orm import Session

from grader.submissions.tables import GroupComment, Submission


def comments_on(db: Session, submissions: Sequence[Submission]) -> dict[str, str | None]:
    """By id: the comment on the answer's group and then its own, as one text. One query at most."""
    groups = {each.id: (each.problem_id, each.result.fingerprint) for each in submissions if each.result}
    shared: dict[tuple[str, str | None] | None, str] = {}
    if groups:
        problem_ids, fingerprints = map(set, zip(*groups.values(), strict=True))
        among = GroupComment.problem_id.in_(problem_ids), GroupComment.fingerprint.in_(fingerprints - {None})
        shared = {(row.problem_id, row.fingerprint): row.text for row in db.scalars(select(GroupComment).where(*among))}
    return {
        each.id: "\n\n".join(filter(None, [shared.get(groups.get(each.id)), each.comment])) or None
        for each in submissions
    }
