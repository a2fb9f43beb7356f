"""A check on a zip archive that comes before opening it."""

_DIRECTORY_ENTRY = b"PK\x01\x02"
_ENTRIES_PER_FILE = 4
"""Folders and litter are not files, but each takes memory to list."""


def fewest_files(data: bytes) -> float:
    """How many files an archive counts as at least, told without listing it, which takes ten times its size."""
    return data.count(_DIRECTORY_ENTRY) / _ENTRIES_PER_FILE
