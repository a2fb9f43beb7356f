"""The data folders that ship with the code."""

from pathlib import Path
from typing import Literal

_PACKAGE = Path(__file__).resolve().parent.parent


def bundled_folder(name: Literal["migrations", "problem_bank"]) -> Path:
    """The path of a data folder: inside the package if it came from a wheel, and beside it in a checkout."""
    installed = _PACKAGE / "bundled" / name
    return installed if installed.is_dir() else _PACKAGE.parent / name
