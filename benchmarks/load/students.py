"""Students who hand in answers over HTTP. The client is bare, since it shares its cores with what it measures."""

import asyncio
import json
import math
import secrets
import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from random import Random
from typing import Any, Self
from urllib.parse import urlsplit

from benchmarks.load.answers import Answer

ACCEPTANCE_SECONDS, VERDICT_SECONDS = 0.25, 2
"""The targets: for acceptance at p99, and for a regular answer's verdict at p95."""

_PAUSE_BEFORE_RETRY = 0.5


class Connection:
    def __init__(self, url: str) -> None:
        self._address = urlsplit(url)

    async def __aenter__(self) -> Self:
        self._reader, self._writer = await asyncio.open_connection(self._address.hostname, self._address.port)
        return self

    async def __aexit__(self, *_: object) -> None:
        self._writer.close()

    async def ask(self, line: str, token: str, body: object = None, key: str = "") -> tuple[int, Any]:
        """The status and the JSON of the response. `line` is a method and a path."""
        content = b"" if body is None else json.dumps(body).encode()
        headers = {"Host": self._address.netloc, "Authorization": f"Bearer {token}"}
        if content:
            headers |= {"Content-Type": "application/json", "Content-Length": len(content), "Idempotency-Key": key}
        head = "".join(f"{name}: {value}\r\n" for name, value in headers.items())
        self._writer.write(f"{line} HTTP/1.1\r\n{head}\r\n".encode() + content)
        reply = (await self._reader.readuntil(b"\r\n\r\n")).lower()
        length = int(reply.partition(b"content-length:")[2].partition(b"\r")[0])
        return int(reply.split()[1]), json.loads(await self._reader.readexactly(length))


@dataclass
class Sending:
    """One answer's way through the service. Its times run from when it was due to be sent, not from when it was."""

    answer: Answer
    token: str
    due: float = 0
    status: int | None = None
    id: str | None = None
    accepted_after: float = math.inf
    verdict: str | None = None
    graded_after: float = math.inf
    retries: int = 0


class Students:
    def __init__(self, url: str, course_path: str) -> None:
        self._url, self._path = url, f"/api/v1{course_path}"

    async def arrive(
        self,
        sendings: Sequence[Sending],
        seconds: float,
        *,
        persist: bool = False,
        until: Callable[[], bool] | None = None,
    ) -> None:
        """Open loop: each comes at a random moment of the time, however the others fare, on a connection of its own.

        A student waits for the verdict. One who persists does not, but sends again until there is a receipt.
        """
        rng, start = Random(0), time.monotonic()
        async with asyncio.TaskGroup() as group:
            for sending, offset in zip(sendings, sorted(rng.uniform(0, seconds) for _ in sendings), strict=True):
                if until and until():
                    break
                sending.due = start + offset
                await asyncio.sleep(sending.due - time.monotonic())
                group.create_task(self._persist(sending) if persist else self._hand_in_and_wait(sending))

    async def press(self, sendings: Sequence[Sending], connections: int) -> None:
        """Closed loop: each connection sends its next answer as soon as the last has a response."""

        async def keep_sending(waiting: Iterator[Sending]) -> None:
            async with Connection(self._url) as connection:
                for sending in waiting:
                    sending.due = time.monotonic()
                    await self._hand_in(connection, sending, secrets.token_hex(16))

        shared = iter(sendings)
        await asyncio.gather(*(keep_sending(shared) for _ in range(connections)))

    async def _hand_in(self, connection: Connection, sending: Sending, key: str) -> None:
        line = f"POST {self._path}/problems/{sending.answer.problem}/submissions"
        sending.status, receipt = await connection.ask(line, sending.token, {"answer": sending.answer.text}, key)
        if sending.status == 202:
            sending.id, sending.accepted_after = receipt["id"], time.monotonic() - sending.due

    async def _hand_in_and_wait(self, sending: Sending) -> None:
        async with Connection(self._url) as connection:
            await self._hand_in(connection, sending, secrets.token_hex(16))
            while sending.id and sending.verdict is None:
                status, shown = await connection.ask(f"GET /api/v1/submissions/{sending.id}?wait=60", sending.token)
                if status != 200:
                    return
                if shown["status"] == "done":
                    sending.verdict, sending.graded_after = shown["result"]["verdict"], time.monotonic() - sending.due

    async def _persist(self, sending: Sending) -> None:
        key = secrets.token_hex(16)
        while True:
            try:
                async with Connection(self._url) as connection:
                    await self._hand_in(connection, sending, key)
                if sending.status != 503:
                    return
            except (OSError, EOFError):
                pass
            sending.retries += 1
            await asyncio.sleep(_PAUSE_BEFORE_RETRY)


def one_each(answers: Sequence[Answer], tokens: Sequence[str]) -> list[Sending]:
    return [Sending(answer, token) for answer, token in zip(answers, tokens, strict=True)]


def percentile(times: Sequence[float], share: float) -> float:
    """By nearest rank. What never came is infinite, and counts."""
    return sorted(times)[math.ceil(share * len(times)) - 1]
