"""Running the app on a socket."""

import errno
import gc
import socket
import sys
import threading
from contextlib import suppress

import uvicorn

from grader.service.errors import SetupError
from grader.service.http.runtime import Runtime
from grader.web.app import create_app

_GRACE_SECONDS = 5
_IDLE_SECONDS = 65
"""How long an idle connection is kept.

The client must give up first, or a request is lost: httpx at 5, proxies at 60.
"""
_OPEN_FILES = 16_384
_SWITCH_SECONDS = 0.001
"""How often threads take turns. Beside a request that computes, every other waits this long after each query."""


def resolve(host: str) -> str:
    """The one network address that a host's name is taken to mean."""
    try:
        return str(min(socket.getaddrinfo(host, 0, type=socket.SOCK_STREAM))[4][0])
    except (OSError, UnicodeError) as error:
        raise SetupError(f"Cannot listen on {host}: {error}.") from error


def listen(host: str, port: int) -> socket.socket:
    """Opens the socket. It is called early, so that a taken port is found before anything starts."""
    try:
        family, kind, protocol, _, address = min(socket.getaddrinfo(host, port, type=socket.SOCK_STREAM))
        listener = socket.socket(family, kind, protocol)
        if sys.platform != "win32":  # where it would let two servers share a port
            listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        listener.bind(address)
        listener.listen()
    except (OSError, UnicodeError) as error:
        if getattr(error, "errno", None) == errno.EADDRINUSE:
            raise SetupError(f"Port {port} is in use. Stop what uses it, or choose another with --port.") from error
        raise SetupError(f"Cannot listen on {host}, port {port}: {error}.") from error
    return listener


def address_of(listener: socket.socket) -> str:
    host, port = listener.getsockname()[:2]
    return f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"


def serve(runtime: Runtime, listener: socket.socket, stopping: threading.Event) -> None:
    """Serves requests until `stopping` is set, or SIGINT or SIGTERM arrives."""
    config = uvicorn.Config(
        create_app(runtime),
        log_config=None,
        access_log=False,
        lifespan="off",
        timeout_keep_alive=_IDLE_SECONDS,
        timeout_graceful_shutdown=_GRACE_SECONDS,
    )
    gc.freeze()  # else a request that makes many objects pays for a sweep of everything that was imported
    _allow_open_files()
    sys.setswitchinterval(_SWITCH_SECONDS)
    _Server(config, runtime, stopping).run([listener])


def _allow_open_files() -> None:
    """Raises the limit on open files, usually 1,024 or less. Each student who waits for a result holds a socket."""
    if sys.platform != "win32":
        import resource

        allowed, ceiling = resource.getrlimit(resource.RLIMIT_NOFILE)
        wanted = _OPEN_FILES if ceiling == resource.RLIM_INFINITY else min(_OPEN_FILES, ceiling)
        if 0 <= allowed < wanted:
            with suppress(ValueError, OSError):
                resource.setrlimit(resource.RLIMIT_NOFILE, (wanted, ceiling))


class _Server(uvicorn.Server):
    def __init__(self, config: uvicorn.Config, runtime: Runtime, stopping: threading.Event) -> None:
        super().__init__(config)
        self._runtime = runtime
        self._stopping = stopping

    async def on_tick(self, counter: int) -> bool:
        return await super().on_tick(counter) or self._stopping.is_set()

    async def shutdown(self, sockets: list[socket.socket] | None = None) -> None:
        self._runtime.watcher.close()  # requests that wait for a job are answered now
        await super().shutdown(sockets)
