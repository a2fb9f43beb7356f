"""Names go to a stand-in resolver, and every connection to this file's own server, whatever the guard decides."""

import gzip
import socket
import socketserver
import threading
import time
from contextlib import suppress

import httpcore
import pytest

from grader.service import outbound
from grader.service.settings import Settings

PUBLIC = "93.184.216.34"
HELLO = b"HTTP/1.1 200 OK\r\nContent-Length: 5\r\nConnection: close\r\n\r\nhello"


class World:
    def __init__(self):
        self.answers, self.dialled, self.requests = [[PUBLIC]], [], []
        self.reply = lambda: [HELLO]
        world = self

        class Handler(socketserver.BaseRequestHandler):
            def handle(self):
                world.requests.append(self.request.recv(65536))
                with suppress(OSError):
                    for piece in world.reply():
                        self.request.sendall(piece)

        self.server = socketserver.ThreadingTCPServer(("127.0.0.1", 0), Handler)
        self.server.daemon_threads = True
        threading.Thread(target=self.server.serve_forever, args=[0.01], daemon=True).start()

    def resolve(self, host, port):
        return self.answers.pop(0) if len(self.answers) > 1 else self.answers[0]

    def connect(self, address, port, seconds):
        self.dialled.append((address, port))
        return httpcore.SyncBackend().connect_tcp(*self.server.server_address, seconds)

    def get(self, url="http://lms.test/x", allow=False, **options):
        options = {"resolve": self.resolve, "connect": self.connect, **options}
        with outbound.client(Settings(allow_private_urls=allow), **options) as client:
            return client.get(url)

    def refusal(self, *args, **options):
        with pytest.raises(outbound.Unreachable) as raised:
            self.get(*args, **options)
        assert raised.value.message.text("es")
        return raised.value.message.key


@pytest.fixture
def world(monkeypatch):
    """Even a client that ignored its stand-ins could look up, and so reach, nothing but the server here."""
    world = World()

    def only_ours(host, port, *_, **__):
        assert (host, port) == world.server.server_address
        return [(socket.AF_INET, socket.SOCK_STREAM, 0, "", (host, port))]

    monkeypatch.setattr(socket, "getaddrinfo", only_ours)
    yield world
    world.server.shutdown()
    world.server.server_close()


NOT_PUBLIC = """
    127.0.0.1 127.8.9.10 0.0.0.0 10.1.2.3 172.16.0.1 172.31.255.255 192.168.1.1 169.254.7.7 100.64.0.1 192.0.0.100
    192.0.2.1 198.18.0.1 224.0.0.1 240.0.0.1 255.255.255.255 :: ::1 fe80::1 fe80::1%lo fc00::1 fd12::1 fec0::1 ff02::1
    ff0e::1 ::ffff:127.0.0.1 ::ffff:10.0.0.1 ::ffff:100.64.0.1 ::127.0.0.1 ::ffff:0:a00:1 64:ff9b::a00:1 64:ff9b:1::1
    2002:7f00:1:: 2001:0:1:2:3:4:5:6 2001:db8::1
"""


def test_a_name_with_any_address_that_is_not_public_is_refused_before_connecting(world):
    for address in NOT_PUBLIC.split():
        for answer in ([address], [PUBLIC, address]):
            world.answers = [answer]
            assert world.refusal() == "unreachable.private", address
    assert world.dialled == []


@pytest.mark.parametrize("address", [PUBLIC, "172.32.0.1", "2606:2800::1", f"::ffff:{PUBLIC}", "64:ff9b::5db8:d822"])
def test_a_public_address_is_reached_under_its_name(world, address):
    world.answers = [[address]]
    assert world.get("http://lms.test:8080/a?b=c").text == "hello"
    assert world.dialled == [(address, 8080)]
    assert world.requests[0].startswith(b"GET /a?b=c HTTP/1.1\r\nHost: lms.test:8080\r\n")


def test_the_connection_goes_to_the_address_that_was_checked_though_the_name_changes(world):
    world.answers = [[PUBLIC], ["10.0.0.1"]]
    assert world.get().text == "hello"
    assert world.refusal() == "unreachable.private"
    assert world.dialled == [(PUBLIC, 80)]


def test_the_operator_may_allow_private_addresses(world):
    world.answers = [["10.0.0.1"]]
    assert world.get(allow=True).text == "hello"


def test_the_next_address_is_tried_when_one_is_down(world):
    def connect(address, port, seconds):
        if ":" in address:
            raise httpcore.ConnectError
        return world.connect(address, port, seconds)

    world.answers = [["2606:2800::1", PUBLIC], ["2606:2800::1"], []]
    assert world.get(connect=connect).text == "hello"
    assert world.refusal(connect=connect) == "unreachable.connect"
    assert world.refusal() == "unreachable.name"


def test_a_redirect_is_an_answer_and_no_proxy_is_used(world, monkeypatch):
    monkeypatch.setenv("ALL_PROXY", "http://proxy.test:3128")
    world.reply = lambda: [b"HTTP/1.1 302 Found\r\nLocation: http://other.test/\r\nContent-Length: 0\r\n\r\n"]
    assert world.get().status_code == 302
    assert world.dialled == [(PUBLIC, 80)]


def test_an_answer_that_trickles_and_a_resolver_that_hangs_run_out_of_time(world):
    def trickle():
        yield b"HTTP/1.1 200 OK\r\nX-Slow: "
        while True:
            time.sleep(0.02)
            yield b"z"

    world.reply = trickle
    assert world.refusal(seconds=0.3) == "unreachable.time"
    assert world.refusal(seconds=0.1, resolve=lambda *_: time.sleep(5)) == "unreachable.time"


def test_an_endless_answer_is_refused_or_cut_and_a_packed_one_stays_packed(world):
    def endless():
        yield b"HTTP/1.1 200 OK\r\n\r\n"
        while True:
            yield b"z" * 1000

    world.reply = endless
    assert world.refusal(most_bytes=5000) == "unreachable.size"
    assert world.get(most_bytes=7, truncate=True).text == "zzzzzzz"
    packed = gzip.compress(bytes(10**6))
    world.reply = lambda: [b"HTTP/1.1 200 OK\r\nContent-Encoding: gzip\r\n\r\n", packed]
    assert world.get(most_bytes=5000).content == packed


def test_what_is_not_http_is_named(world):
    world.reply = lambda: [b"220 mail ready\r\n\r\n"]
    assert world.refusal() == "unreachable.broken"
    assert world.refusal("https://lms.test/") == "unreachable.tls"
    for url in ("ftp://lms.test/", "lms.test", "http://a:b@lms.test/", "http://lms.test:99999/", "http://x\n/", ""):
        assert world.refusal(url) == "unreachable.address", url
