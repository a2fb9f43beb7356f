"""Plainer forms of a text: one for searching and sorting, and one for addresses."""

import re
import unicodedata


def folded(text: str) -> str:
    """The text in lower case and without accents."""
    return "".join(each for each in unicodedata.normalize("NFKD", text.casefold()) if not unicodedata.combining(each))


def slug_of(text: str) -> str:
    """The text with only the characters that a slug may have. It may be empty, and is not cut to any length."""
    plain = unicodedata.normalize("NFKD", text).encode("ascii", "ignore").decode()
    return re.sub(r"[^A-Za-z0-9._-]+", "-", plain).lstrip("._-")
