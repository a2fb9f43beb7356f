"""A regrade as the API and its page show it."""

from datetime import datetime
from typing import Literal, Self

from pydantic import BaseModel, Field
from sqlalchemy import select
from sqlalchemy.orm import Session

from grader.accounts.tables import User
from grader.accounts.views import PersonOut
from grader.regrades.effects import Effects, GradeChange, Shift, Standing, effects, plan
from grader.regrades.progress import Status, progress
from grader.regrades.tables import Regrade
from grader.service.views import view_of


class ChangeOut(BaseModel):
    user: PersonOut
    assignment: str
    before: Standing
    after: Standing
    direction: Literal["up", "down", "same"] = Field(description="Of the score on the problem; none counts as 0.")

    @classmethod
    def of(cls, change: GradeChange, user: PersonOut) -> Self:
        direction = "up" if change.gain > 0 else "down" if change.gain < 0 else "same"
        return view_of(cls, change, user=user, direction=direction)


class EffectsOut(BaseModel):
    regraded: int = Field(description="Submissions that get a new result.")
    failed: int = Field(description="Submissions that could not be graded again, and keep their results.")
    kept_marks: int = Field(description="Submissions that keep a person's mark.")
    kept_marks_now_higher: int = Field(description="Those of them that the new version scores above their mark.")
    shifts: list[Shift] = Field(description="Submissions whose verdict or score changes, counted by verdicts.")
    changes: list[ChangeOut] = Field(description="The grades that change, greatest loss first.")

    @classmethod
    def of(cls, db: Session, found: Effects) -> Self:
        named = select(User).where(User.id.in_({change.user_id for change in found.changes}))
        people = {user.id: PersonOut.model_validate(user) for user in db.scalars(named)}
        changes = [ChangeOut.of(each, people[each.user_id]) for each in found.changes if each.user_id in people]
        return view_of(cls, found, changes=changes)


class RegradeOut(BaseModel):
    id: str
    problem: str
    version: int
    status: Status
    done: int
    total: int = Field(description="Steps of an open regrade. Equal answers are one step.")
    started_at: datetime
    ended_at: datetime | None
    effects: EffectsOut | None = Field(description="When `ready`, what applying would do; when `applied`, what it did.")

    @classmethod
    def of(cls, db: Session, regrade: Regrade, *, replace_marks: bool = False) -> Self:
        reached = progress(db, regrade)
        found = Effects.from_record(regrade.effects) if regrade.effects else None
        if reached.status == "ready":
            found = effects(db, regrade, plan(db, regrade, replace_marks=replace_marks))
        return cls(
            id=regrade.id,
            problem=regrade.problem.slug,
            version=regrade.version.number,
            status=reached.status,
            done=reached.done,
            total=reached.total,
            started_at=regrade.created_at,
            ended_at=regrade.ended_at,
            effects=EffectsOut.of(db, found) if found else None,
        )
