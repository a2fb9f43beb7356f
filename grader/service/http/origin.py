"""The service's own address, for links that leave the browser."""

from starlette.requests import Request


def origin(request: Request) -> str:
    """GRADER_PUBLIC_URL, or else the scheme and host that this request came to. With no slash at the end."""
    return str(request.app.state.runtime.settings.public_url or request.base_url).rstrip("/")
