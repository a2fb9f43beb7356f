"""What `celery_internals` assumes of Celery and Kombu. The stories of `test_faults.py` run it all in real workers."""

import re
import sys
import tomllib
from importlib.metadata import packages_distributions
from pathlib import Path

import pytest
from celery.worker import state
from kombu import Connection
from kombu.asynchronous import Hub

from grader.service import celery_internals

ROOT = Path(__file__).parents[2]


def test_celery_never_changes_the_path(tmp_path, monkeypatch):
    class Fixed(list):
        def insert(self, *_):
            raise AssertionError("sys.path was changed")

    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", Fixed(sys.path))
    app = celery_internals.new_app(set_as_current=False, include=["colorsys"])
    assert [module.__name__ for module in app.loader.import_default_modules()] == ["colorsys"]


def test_the_embedded_transport_delivers_on_the_event_loop():
    hub, got = Hub(), []
    with Connection("memory://localhost", transport=celery_internals.EMBEDDED_TRANSPORT) as connection:
        assert connection.transport.implements.asynchronous
        queue = connection.SimpleQueue("contract", no_ack=True)
        queue.consumer.register_callback(lambda body, _: got.append(body))
        queue.consumer.consume()
        connection.register_with_event_loop(hub)
        queue.put("one")
        queue.put("two")
        next(hub.create_loop())
    hub.close()
    assert got == ["one", "two"]


def test_a_redis_channel_has_the_switch_for_restoring_messages():
    from kombu.transport import redis, virtual

    celery_internals.never_restore_redis_messages()
    assert (virtual.Channel.do_restore, redis.Channel.do_restore) == (True, False)


def test_the_workers_state_shows_its_tasks_and_takes_a_stop(monkeypatch):
    class Request:
        id = "task"

    state.task_reserved(request := Request())
    assert celery_internals.tasks_in_hand() == 1
    state.task_ready(request)
    assert celery_internals.tasks_in_hand() == 0

    monkeypatch.setattr(state, "should_stop", None)
    celery_internals.ask_worker_to_stop()
    with pytest.raises(SystemExit) as stopped:
        state.maybe_shutdown()
    assert stopped.value.code == 0


def test_every_package_that_the_source_imports_is_declared():
    def normal(name):
        return re.match(r"[\w.-]+", name)[0].lower().replace("_", "-")

    imported = set()
    for path in (path for top in ("grader", "workers", "migrations") for path in (ROOT / top).rglob("*.py")):
        for line in re.findall(r"^ *((?:from [\w.]+ )?import \w+)", path.read_text("utf-8"), re.MULTILINE):
            imported.add(line.split()[1].partition(".")[0])
    declared = set(map(normal, tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["dependencies"]))
    providers, foreign = packages_distributions(), imported - sys.stdlib_module_names - {"grader", "workers"}
    assert "kombu" in foreign
    assert [name for name in foreign if not declared & set(map(normal, providers.get(name, ())))] == []
