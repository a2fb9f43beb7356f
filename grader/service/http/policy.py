"""The content security policy: nothing inline, nothing from another host, and no framing."""

_DIRECTIVES = {
    "default-src": "'self'",
    "img-src": "'self' data: blob:",
    "object-src": "'none'",
    "base-uri": "'none'",
    "form-action": "'self'",
    "frame-ancestors": "'none'",
}


def content_policy(**sources: str) -> str:
    """The header's value. A keyword replaces one directive's sources: `frame_ancestors="https://lms.example"`."""
    directives = _DIRECTIVES | {name.replace("_", "-"): value for name, value in sources.items()}
    return "; ".join(f"{name} {value}" for name, value in directives.items())
