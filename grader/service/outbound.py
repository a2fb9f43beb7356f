"""HTTP to addresses that users chose, which must not become a way into the operator's own network.

A name is resolved once for each connection, and the connection goes to the very address that was checked, so a name
that changes its answer gains nothing. No redirect is followed, and no proxy of the environment is used.
"""

import socket
import ssl
import threading
import time
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import Future
from functools import cache
from ipaddress import IPv4Address, IPv6Address, ip_address, ip_network
from typing import Any

import httpcore
import httpx

from grader.messages import Message
from grader.service.settings import Settings

Resolver = Callable[[str, int], Sequence[str]]
"""A function from a host and a port to IP addresses."""
Connector = Callable[[str, int, float], httpcore.NetworkStream]
"""A function from an IP address, a port and a time-out to a connection."""

_NAT64 = ip_network("64:ff9b::/96")
_GLOBAL_UNICAST = ip_network("2000::/3")
# Python calls some of these global: protocol assignments, tunnels, documentation, and Azure's host agent.
_NOT_PUBLIC = tuple(
    map(ip_network, ("192.0.0.0/24", "192.88.99.0/24", "168.63.129.16/32", "2001::/23", "2002::/16", "3fff::/20"))
)
_WRITE_BYTES = 4096


class Unreachable(Exception):
    """A request that got no whole answer. An answer of any status is not this."""

    def __init__(self, message: Message) -> None:
        super().__init__(message.text())
        self.message = message


def is_public(address: IPv4Address | IPv6Address) -> bool:
    """Whether an address is on the public internet. An IPv6 address that stands for an IPv4 one is judged as that."""
    if isinstance(address, IPv6Address):
        if address.ipv4_mapped is not None or address in _NAT64:
            return is_public(IPv4Address(address.packed[-4:]))
        if address not in _GLOBAL_UNICAST:
            return False
    return address.is_global and not address.is_multicast and not any(address in each for each in _NOT_PUBLIC)


def is_web_address(url: str) -> bool:
    """Whether a URL has the form that `client` takes. Where it leads is known only on connecting."""
    try:
        parts = httpx.URL(url)
        well_formed = parts.scheme in ("http", "https") and bool(parts.host) and not parts.userinfo
    except (httpx.InvalidURL, ValueError):
        return False
    return well_formed and (parts.port is None or 0 < parts.port < 2**16) and url.isprintable() and " " not in url


def _resolve(host: str, port: int) -> list[str]:
    return [str(found[4][0]) for found in socket.getaddrinfo(host, port, type=socket.SOCK_STREAM)]


def _connect(address: str, port: int, seconds: float) -> httpcore.NetworkStream:
    return httpcore.SyncBackend().connect_tcp(address, port, seconds)


def client(
    settings: Settings,
    *,
    seconds: float = 20,
    most_bytes: int = 1_000_000,
    truncate: bool = False,
    confidential: bool = False,
    resolve: Resolver = _resolve,
    connect: Connector = _connect,
) -> httpx.Client:
    """A client for one thread. A request ends within `seconds`, with a response or with `Unreachable`.

    A body of over `most_bytes` is `Unreachable` too, or with `truncate` is cut there. A `confidential` client
    speaks plain HTTP only to private addresses.
    """
    network = _Network(settings.allow_private_urls, confidential, resolve, connect)
    headers = {"User-Agent": "automata-grader", "Accept-Encoding": "identity"}
    return _Client(transport=_Transport(network, seconds, most_bytes, truncate), headers=headers, trust_env=False)


class _Client(httpx.Client):
    def build_request(self, method: str, url: httpx.URL | str, **options: Any) -> httpx.Request:
        if not is_web_address(str(url)):
            raise Unreachable(Message.of("unreachable.address"))
        return super().build_request(method, url, **options)

    def send(self, request: httpx.Request, **options: Any) -> httpx.Response:
        """Sends a request and follows no redirect. httpx reads its `Location` all the same, and fails on a bad one."""
        try:
            return super().send(request, **{**options, "follow_redirects": False})
        except (httpx.RemoteProtocolError, httpx.InvalidURL, ValueError) as error:
            raise Unreachable(Message.of("unreachable.broken", host=request.url.host)) from error


class _Network(httpcore.NetworkBackend):
    def __init__(self, allow_private: bool, confidential: bool, resolve: Resolver, connect: Connector) -> None:
        self._allow_private, self._resolve, self._connect = allow_private, resolve, connect
        self._confidential, self.deadline, self.is_plain = confidential, 0.0, False

    def seconds_left(self) -> float:
        if (left := self.deadline - time.monotonic()) <= 0:
            raise httpcore.TimeoutException
        return left

    def connect_tcp(
        self,
        host: str,
        port: int,
        timeout: float | None = None,
        local_address: str | None = None,
        socket_options: Iterable[Any] | None = None,
    ) -> httpcore.NetworkStream:
        addresses = self._addresses(host, port)
        if not self._allow_private and not all(is_public(ip_address(address)) for address in addresses):
            raise Unreachable(Message.of("unreachable.private", host=host))
        if self._confidential and self.is_plain and any(is_public(ip_address(address)) for address in addresses):
            raise Unreachable(Message.of("unreachable.plain"))
        for tried, address in enumerate(addresses):
            try:
                return _Stream(self._connect(address, port, self.seconds_left() / (len(addresses) - tried)), self)
            except (httpcore.ConnectError, httpcore.ConnectTimeout):
                continue
        raise Unreachable(Message.of("unreachable.connect", host=host))

    def _addresses(self, host: str, port: int) -> Sequence[str]:
        """Resolves a host's name. The system's resolver has no time-out, so it runs on a thread that can be left."""
        found: Future[Sequence[str]] = Future()

        def look_up() -> None:
            try:
                found.set_result(self._resolve(host, port))
            except (OSError, UnicodeError):
                found.set_result(())

        threading.Thread(target=look_up, name="resolver", daemon=True).start()
        if not (addresses := found.result(self.seconds_left())):
            raise Unreachable(Message.of("unreachable.name", host=host))
        return addresses


class _Stream(httpcore.NetworkStream):
    """A connection whose every step gets only what is left of the request's time, so a trickle cannot outlast it."""

    def __init__(self, stream: httpcore.NetworkStream, network: _Network) -> None:
        self._stream, self._network = stream, network

    def read(self, max_bytes: int, timeout: float | None = None) -> bytes:
        return self._stream.read(max_bytes, self._network.seconds_left())

    def write(self, buffer: bytes, timeout: float | None = None) -> None:
        for start in range(0, len(buffer), _WRITE_BYTES):
            self._stream.write(buffer[start : start + _WRITE_BYTES], self._network.seconds_left())

    def start_tls(
        self, ssl_context: ssl.SSLContext, server_hostname: str | None = None, timeout: float | None = None
    ) -> httpcore.NetworkStream:
        try:
            secured = self._stream.start_tls(ssl_context, server_hostname, self._network.seconds_left())
        except httpcore.ConnectError as error:
            raise Unreachable(Message.of("unreachable.tls", host=server_hostname or "")) from error
        return _Stream(secured, self._network)

    def get_extra_info(self, info: str) -> Any:
        return self._stream.get_extra_info(info)

    def close(self) -> None:
        self._stream.close()


class _Transport(httpx.BaseTransport):
    def __init__(self, network: _Network, seconds: float, most_bytes: int, truncate: bool) -> None:
        self._network, self._seconds, self._most_bytes, self._truncate = network, seconds, most_bytes, truncate
        self._pool = httpcore.ConnectionPool(_trust(), keepalive_expiry=2, network_backend=network)

    def handle_request(self, request: httpx.Request) -> httpx.Response:
        url, body = request.url, bytearray()
        target = httpcore.URL(scheme=url.raw_scheme, host=url.raw_host, port=url.port, target=url.raw_path)
        self._network.deadline, self._network.is_plain = time.monotonic() + self._seconds, url.scheme == "http"
        try:
            with self._pool.stream(request.method, target, headers=request.headers.raw, content=request.read()) as got:
                for chunk in got.iter_stream():
                    body += chunk
                    if len(body) > self._most_bytes:
                        break
        except (httpcore.TimeoutException, TimeoutError) as error:
            raise Unreachable(Message.of("unreachable.time", host=url.host, seconds=self._seconds)) from error
        except (httpcore.NetworkError, httpcore.ProtocolError) as error:
            raise Unreachable(Message.of("unreachable.broken", host=url.host)) from error
        if len(body) > self._most_bytes and not self._truncate:
            raise Unreachable(Message.of("unreachable.size", host=url.host, most=self._most_bytes))
        # A body is never unpacked: a small one could fill the memory.
        headers = [(name, value) for name, value in got.headers if name.lower() != b"content-encoding"]
        return httpx.Response(got.status, headers=headers, content=bytes(body[: self._most_bytes]))

    def close(self) -> None:
        self._pool.close()


@cache
def _trust() -> ssl.SSLContext:
    """The TLS context, which trusts certifi's authorities, or those of SSL_CERT_FILE or SSL_CERT_DIR."""
    return httpx.create_ssl_context()
