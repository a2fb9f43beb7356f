"""What a kind of exercise declares, and how it is found by name.

`kinds/TOPIC/some_name.py` holds the `KIND` called `some-name`.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cache, cached_property
from importlib import import_module
from pathlib import Path
from typing import Any

from pydantic import create_model

from grader.grading.kinds.base.given import Given
from grader.grading.kinds.base.task import Task
from grader.grading.schema import SpecTable
from grader.grading.spec import ProblemSpec
from grader.notation.parsed import ModelName


@dataclass(frozen=True)
class Kind:
    """One kind of exercise: the givens that a teacher writes, and how a task is posed from them."""

    given: Mapping[str, Given]
    pose: Callable[..., Task]
    """Makes the task from a `Setting` and each given by its name.

    Raises ProblemError, or OutOfBudget for givens too large.
    """
    answers: tuple[ModelName, ...] = ()
    """For a construction, the models that may be handed in. A problem's `answer` may narrow them."""
    needs_alphabet: bool = True
    stated_conventions: tuple[str, ...] = ()
    """Conventions that bear on its answers, although neither `answer` nor `require` shows it. The page states them."""
    fixed_conventions: Mapping[str, str] = field(default_factory=dict)
    """Conventions that hold whatever the course or the problem says."""

    @cached_property
    def table(self) -> type[SpecTable]:
        """The pydantic model that `[given]` is validated with."""
        fields: dict[str, Any] = {name: (given.shape, given.default) for name, given in self.given.items()}
        return create_model("Given", __base__=SpecTable, **fields)

    def written(self, problem: ProblemSpec) -> dict[str, Any]:
        """Each given as the teacher wrote it, or its default. Raises ValidationError."""
        return dict(self.table.model_validate(problem.given))

    def shown(self, problem: ProblemSpec, lang: str) -> list[dict[str, Any]]:
        """The givens that students see. No notation is read, so this is cheap."""
        written = self.written(problem)
        return [
            {"name": name, "label": given.label_for(name).text(lang), "type": given.type, "value": shown}
            for name, given in self.given.items()
            if not given.secret and written[name] is not None
            for shown in [given.show(written[name], lang)]
        ]


@cache
def _modules() -> dict[str, str]:
    """The module of each kind, by the kind's name. It reads only file names, so a process imports only what it uses."""
    files = sorted(Path(__file__).parent.parent.glob("*/[a-z]*.py"))
    return {
        file.stem.replace("_", "-"): f"grader.grading.kinds.{file.parent.name}.{file.stem}"
        for file in files
        if file.parent.name != "base"
    }


def kind_names() -> tuple[str, ...]:
    return tuple(_modules())


def kind_named(name: str) -> Kind:
    kind: Kind = import_module(_modules()[name]).KIND
    return kind
