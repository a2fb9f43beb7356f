"""Which files of teachers' uploads are one person's. They are tied to no account, so only their names can tell."""

import re
from collections.abc import Collection, Iterator

from sqlalchemy import select
from sqlalchemy.orm import Session

from grader.accounts.tables import User
from grader.courses.tables import Member
from grader.service.folding import folded
from grader.submissions.tables import Submission
from grader.uploads.tables import Upload, UploadedFile


def uploaded_files(db: Session, user: User, course_ids: Collection[str]) -> list[UploadedFile]:
    """The files in these courses under the person's name or address, unless that fits someone else there too."""
    return [file for file, is_shared in _named(db, user, course_ids) if not is_shared]


def doubtful_files(db: Session, user: User, course_ids: Collection[str]) -> list[UploadedFile]:
    """The files that may be the person's, or as well a namesake's."""
    return [file for file, is_shared in _named(db, user, course_ids) if is_shared]


def _named(db: Session, user: User, course_ids: Collection[str]) -> Iterator[tuple[UploadedFile, bool]]:
    own = _spellings(user)
    for course_id in course_ids:
        in_course = select(UploadedFile).join(Upload).where(Upload.course_id == course_id)
        students = db.scalars(in_course.with_only_columns(UploadedFile.student).distinct())
        if not (names := [name for name in students if _letters(name) in own]):
            continue
        members = select(Member.user_id).filter_by(course_id=course_id)
        workers = select(Submission.user_id).filter_by(course_id=course_id)
        others = db.scalars(select(User).where(User.id != user.id, User.id.in_(members) | User.id.in_(workers)))
        taken = {spelling for other in others for spelling in _spellings(other)}
        files = db.scalars(in_course.where(UploadedFile.student.in_(names)).order_by(UploadedFile.id)).all()
        for file in files:
            # The LMS's number tells namesakes apart, though not which of them has this account.
            numbers = {each.student_number for each in files if each.upload_id == file.upload_id} - {None}
            yield file, _letters(file.student) in taken or len(numbers) > 1


def _spellings(user: User) -> set[str]:
    """The ways in which a file may name the user. Canvas puts the family name first, wherever that begins."""
    words = (user.name or "").split()
    names = ["".join(words[start:] + words[:start]) for start in range(len(words))]
    addresses = [user.email, user.email.partition("@")[0]] if user.email else []
    return {_letters(each) for each in (*names, *addresses)} - {""}


def _letters(name: str) -> str:
    return re.sub(r"[\W_]", "", folded(name))
