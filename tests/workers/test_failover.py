"""A failover of Redis: the primary becomes a replica, and its address then leads to another server."""

import socket
import threading
from contextlib import closing, suppress

import redis

from tests.service.classroom import RIGHT, WRONG, Classroom, refusal
from tests.service.programs import Redis, eventually


class Address:
    """A port that leads to `target`. As with a name in DNS, connections that are open stay where they were."""

    def __init__(self, target):
        self.target = target
        self._listener = socket.create_server(("127.0.0.1", 0))
        self.url = f"redis://127.0.0.1:{self._listener.getsockname()[1]}/0"
        threading.Thread(target=self._accept, daemon=True).start()

    def close(self):
        self._listener.shutdown(socket.SHUT_RDWR)
        self._listener.close()

    def _accept(self):
        with suppress(OSError):
            while near := self._listener.accept()[0]:
                far = socket.create_connection(("127.0.0.1", self.target.port))
                for ends in ((near, far), (far, near)):
                    threading.Thread(target=self._copy, args=ends, daemon=True).start()

    def _copy(self, source, sink):
        with source, suppress(OSError):
            while data := source.recv(65536):
                sink.sendall(data)
            sink.shutdown(socket.SHUT_RDWR)


def test_the_server_outlives_a_failover_and_grades_what_came_meanwhile(full_site, request):
    site, successor, address = full_site, Redis(), Address(full_site.redis)
    request.addfinalizer(successor.stop)
    request.addfinalizer(address.close)
    server = site.serve("--workers", "1", GRADER_BROKER_URL=address.url)
    site.wait_until_ready()
    room = Classroom(site)
    room.publish()

    with closing(redis.Redis.from_url(site.redis.url)) as former:
        eventually(lambda: any(each["cmd"] == "brpop" for each in former.client_list()), "the worker to listen")
        former.replicaof("127.0.0.1", successor.port)
    server.wait_to_print("Connection to broker lost.*ReadOnlyError")
    assert refusal(room.student.get(f"{site.url}/readyz"), 503)["code"] == "broker-unavailable"
    meanwhile = room.submit(WRONG)

    address.target = successor
    assert room.done(meanwhile)["result"]["verdict"] == "incorrect"
    assert room.result(RIGHT)["verdict"] == "correct"
    assert "Frequent restarts" not in server.output and server.stop() == 0
