"""The service's own address, for links that leave the browser."""

from starlette.requests import Request


def origin(request: Request) -> str:
    """The service's scheme and host, with no slash at the end: GRADER_PUBLIC_URL, or else those of this request."""
    return str(request.app.state.runtime.settings.public_url or request.base_url).rstrip("/")
