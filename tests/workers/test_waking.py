from contextlib import closing

import redis

from grader.service.broker import QUEUE, Broker
from tests.service.programs import Redis, eventually
from workers.repeating import RepeatingThread


def test_wake_ups_do_not_pile_up_while_no_worker_takes_them(request):
    server = Redis()
    request.addfinalizer(server.stop)
    broker, waiting = Broker(server.url), []
    with closing(redis.Redis.from_url(server.url)) as client:
        for processes in (2, 2, 1, 3):
            broker.wake(processes)
            waiting.append(client.llen(QUEUE))
        client.delete(QUEUE)
        broker.wake()
        assert [*waiting, client.llen(QUEUE)] == [2, 2, 2, 3, 1]


def test_a_poller_that_is_hurried_cuts_its_pause_short(request):
    steps = []
    poller = RepeatingThread("poller", lambda: steps.append(1) or 3600)
    poller.start()
    request.addfinalizer(poller.stop)
    eventually(lambda: steps, "the first step")
    poller.hurry()
    eventually(lambda: len(steps) == 2, "the second step")
