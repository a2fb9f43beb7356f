from typing import Literal

from sqlalchemy import ForeignKey, UniqueConstraint
from sqlalchemy.orm import Mapped, mapped_column, relationship

from grader.accounts.tables import User
from grader.service.columns import Row

Role = Literal["student", "assistant", "teacher"]


class Course(Row):
    __tablename__ = "courses"

    slug: Mapped[str] = mapped_column(unique=True)
    title: Mapped[str]
    dialect: Mapped[str | None]
    """The dialect of problems that name none. Change it with `publishing.change_dialect`, which versions them."""
    time_zone: Mapped[str] = mapped_column(default="UTC")
    join_code: Mapped[str | None] = mapped_column(unique=True)
    """The code with which anyone may join as a student. None while joining is off."""


class Member(Row):
    __tablename__ = "members"
    __table_args__ = (UniqueConstraint("course_id", "user_id"),)

    course_id: Mapped[str] = mapped_column(ForeignKey("courses.id", ondelete="CASCADE"))
    user_id: Mapped[str] = mapped_column(ForeignKey("users.id", ondelete="CASCADE"), index=True)
    role: Mapped[Role]

    user: Mapped[User] = relationship(lazy="joined", innerjoin=True)


class Departure(Row):
    """A student who left the course with work in it, as when an enrolment in an LMS ends.

    They cannot open the course, but their grades are kept and can be changed. It counts only while they are no member.
    """

    __tablename__ = "departures"
    __table_args__ = (UniqueConstraint("course_id", "user_id"),)

    course_id: Mapped[str] = mapped_column(ForeignKey("courses.id", ondelete="CASCADE"))
    user_id: Mapped[str] = mapped_column(ForeignKey("users.id", ondelete="CASCADE"), index=True)

    user: Mapped[User] = relationship(lazy="joined", innerjoin=True)

    @property
    def role(self) -> Role:
        return "student"
