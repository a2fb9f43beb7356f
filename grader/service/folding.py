"""Plainer forms of a text: one for searching and sorting, and one for addresses."""

import re
import unicodedata

from grader.notation.lexicon import without_accents


def folded(text: str) -> str:
    """The text in lower case and without accents, with plain letters for forms such as `º` and `ﬁ`."""
    return without_accents(unicodedata.normalize("NFKD", text.casefold()))


def slug_of(text: str) -> str:
    """The text with only the characters that a slug may have. It may be empty, and is not cut to any length."""
    plain = unicodedata.normalize("NFKD", text).encode("ascii", "ignore").decode()
    return re.sub(r"[^A-Za-z0-9._-]+", "-", plain).lstrip("._-")
