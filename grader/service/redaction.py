"""Taking secrets out of text that is about to be logged. We log none on purpose, but an exception may quote one."""

import re
from collections.abc import Iterable

_MARK = "[hidden]"

_PATTERNS = (
    r"-----BEGIN [A-Z ]*PRIVATE KEY-----[^-]*",
    r"(?P<before>://[^\s/:@]*:)[^\s/]+(?=@)",  # a URL's password
    r"(?P<before>https?://[^\s?'\"]*\?)[^\s'\"]+",  # a URL's query
    r"(?P<before>\b(?:Bearer|Basic) )[\w.~+/=-]{8,}",
    r"(?P<before>\b(?:password|secret|\w*token)['\"]?(?:=|: )['\"]?)[^\s&'\",)]{8,}",
    r"(?P<before>Failing row contains ).*",  # PostgreSQL quotes values in these two
    r"(?P<before>Key \([^)]*\)=).*",
    r"\beyJ[\w-]+\.[\w-]+\.[\w-]*",  # a JWT, as LTI uses
    r"\bwhsec_[\w+/=]+",
    r"\$argon2\S+",
    r"(?<![\w-])(?:grader_)?(?=[\w-]{0,42}[A-Z])[\w-]{43}(?![\w-])",  # our tokens, sessions, links and tickets
)
_SECRETS = [re.compile(each if each.startswith("(?P<before>") else f"(?P<before>){each}") for each in _PATTERNS]

_SHORTEST_KNOWN = 8
"""The shortest secret that is hidden. Hiding a password such as `grader` would spoil the log, and give it away."""


def redacted(text: str, known: Iterable[str] = ()) -> str:
    """The text with its secrets hidden. `known` are the operator's secrets, which may have any form."""
    for secret in known:
        if len(secret) >= _SHORTEST_KNOWN:
            text = text.replace(secret, _MARK)
    for pattern in _SECRETS:
        text = pattern.sub(rf"\g<before>{_MARK}", text)
    return text
