"""docker-compose.yml without a container engine: Compose reads it, and its commands run against local servers."""

import json
import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest

from grader.service.settings import Settings
from tests.service.classroom import WRONG, Classroom
from tests.service.programs import free_port, missing, program

ROOT = Path(__file__).parents[2]


def configured(*flags):
    for compose in (["docker-compose"], ["docker", "compose"]):
        if shutil.which(compose[0]) and subprocess.run([*compose, "version"], capture_output=True).returncode == 0:
            env = {name: os.environ[name] for name in ("PATH", "HOME")} | {"POSTGRES_PASSWORD": "hush"}
            config = subprocess.check_output([*compose, *flags, "config", "--format", "json"], cwd=ROOT, env=env)
            return json.loads(config)["services"]
    return missing("Docker Compose")


@pytest.fixture(scope="module")
def services():
    return configured()


def test_every_setting_in_the_env_file_reaches_every_service_of_ours(tmp_path):
    names = {f"GRADER_{name.upper()}" for name in Settings.model_fields.keys() - {"data", "database_url", "broker_url"}}
    wanted = dict.fromkeys([*names, "FORWARDED_ALLOW_IPS"], "7") | {"SSL_CERT_FILE": "/etc/campus.pem"}
    (tmp_path / "env").write_text("".join(f"{name}={value}\n" for name, value in wanted.items()))
    services = configured("--env-file", tmp_path / "env")
    for name in ("web", "worker", "scheduler"):
        assert {key: services[name]["environment"].get(key) for key in wanted} == wanted
        [mount] = services[name]["volumes"]
        assert (mount["source"], mount["target"], mount["read_only"]) == ("/etc/campus.pem", "/etc/campus.pem", True)


def test_every_service_has_a_health_check_and_only_the_web_is_published(services):
    assert services.keys() == {"web", "worker", "scheduler", "postgres", "redis"}
    assert all(service["healthcheck"]["test"][0] == "CMD" for service in services.values())
    assert [name for name, service in services.items() if "ports" in service] == ["web"]
    assert [services[name]["volumes"][0]["type"] for name in ("postgres", "redis")] == ["volume", "volume"]


@pytest.mark.thorough
def test_its_commands_grade_an_answer_and_its_health_checks_tell_the_truth(services, full_site, postgres):
    site, port = full_site, free_port()
    local = {
        "postgres:5432/grader": site.settings.database_url.partition("@")[2],
        "redis:6379": f"127.0.0.1:{site.redis.port}",
        "0.0.0.0": "127.0.0.1",
        "8000": port,
        "5432": postgres.port,
        "6379": site.redis.port,
    }

    def here(text):
        return re.sub("|".join(map(re.escape, local)), lambda found: str(local[found[0]]), text)

    def environment(name):
        return {key: here(value) for key, value in services[name].get("environment", {}).items() if value}

    def healthy(name):
        first, *rest = map(here, services[name]["healthcheck"]["test"][1:])
        first = first if first in ("grader", "python") else program(first)
        return site.run(first, *rest, **environment(name), no_proxy="*").returncode == 0

    assert [healthy(name) for name in ("postgres", "redis", "web")] == [True, True, False]
    ours = ("web", "worker", "scheduler")
    started = [site.start(*map(here, services[name]["command"]), **environment(name)) for name in ours]
    site.url = started[0].wait_to_print(r"http://127\.0\.0\.1:\d+")[0]
    site.wait_until_ready()
    assert all(map(healthy, ours))

    room = Classroom(site)
    room.publish()
    assert room.result(WRONG)["counterexamples"][0]["word"] == "ab"
    assert json.loads(started[1].wait_to_print(r'.*"kind": "grade".*')[0])["event"] == "job done"
    assert started[1].stop() == 0
    assert not healthy("worker")
    assert [started[0].stop(), started[2].stop()] == [0, 0]
