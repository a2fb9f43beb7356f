"""What an operator can set. Each field is also an environment variable: `data` is GRADER_DATA."""

import os
import re
from pathlib import Path
from typing import Annotated, Literal
from urllib.parse import unquote

from pydantic import BeforeValidator, Field, ValidationError
from pydantic_settings import BaseSettings, NoDecode, SettingsConfigDict

from grader.service.errors import SetupError

_URL_PASSWORD = re.compile(r"(?:://[^:/@]*:(?=[^@]+@)|[?&]password=)((?<=:)[^@]+|[^&]+)")

Intervals = Annotated[
    tuple[Annotated[float, Field(gt=0, le=10_000_000)], ...],
    NoDecode,
    BeforeValidator(lambda given: given.split(",") if isinstance(given, str) else given),
]


class Settings(BaseSettings):
    model_config = SettingsConfigDict(env_prefix="GRADER_", env_ignore_empty=True, frozen=True)

    data: Path = Path("data")
    database_url: str | None = Field(default=None, repr=False)
    broker_url: str | None = Field(default=None, repr=False, pattern=r"^(rediss?|redis\+socket)://")
    concurrency: int = Field(default=max(2, min(os.cpu_count() or 2, 4)), ge=1)
    time_limit: float = Field(default=60, gt=0)
    """Seconds for one try of a job of ordinary effort. Budgets end a job long before; this is the last guard."""
    memory_limit_mb: int = Field(default=4096, gt=0)
    lease_seconds: float = Field(default=15, gt=0)
    """How long a worker may stay silent before its job goes to another."""
    max_body_bytes: int = Field(default=8_000_000, gt=0)
    max_zip_files: int = Field(default=10_000, gt=0)
    max_zip_bytes: int = Field(default=50_000_000, gt=0)
    """The largest zip of answers, once unpacked."""
    max_import_bytes: int = Field(default=20_000_000, gt=0)
    """The largest import of problems, once unpacked. It is lower because the web process parses them."""
    account_requests_per_minute: int = Field(default=3_000, gt=0)
    address_requests_per_minute: int = Field(default=30_000, gt=0)
    """The limit on requests that belong to no known account. A whole campus may share one address."""
    public_url: str | None = Field(default=None, pattern=r"^https?://([a-z0-9.-]+|\[[0-9a-f:]+\])(:[0-9]+)?/?$")
    """Where browsers and an LMS reach the service: a scheme and a host, in lower case."""
    allow_private_urls: bool = False
    """Lets webhooks and LTI reach loopback and private addresses."""
    webhook_timeout: float = Field(default=20, gt=0)
    webhook_retry_seconds: Intervals = Field(
        default=(5, 30, 300, 1800, 7200, 18_000, 36_000, 50_400, 72_000, 86_400), min_length=1
    )
    """How long to wait after each failure of a delivery."""
    metrics_token: str | None = Field(default=None, repr=False, min_length=20)
    """Lets Prometheus read /metrics, and nothing else."""
    log_level: Literal["debug", "info", "warning", "error"] = "info"
    log_format: Literal["text", "json"] = "text"

    def seconds_for(self, effort: float) -> float:
        """The time limit of a job on a problem. Less effort does not shorten it: reading an answer costs the same."""
        return self.time_limit * max(1, effort)

    def secrets(self) -> list[tuple[str, str]]:
        """Each secret that the operator has set, with the name of its variable."""
        urls = {"GRADER_DATABASE_URL": self.database_url, "GRADER_BROKER_URL": self.broker_url}
        found = [(name, unquote(each)) for name, url in urls.items() for each in _URL_PASSWORD.findall(url or "")]
        plain = {"GRADER_METRICS_TOKEN": self.metrics_token, "PGPASSWORD": os.environ.get("PGPASSWORD")}
        return found + [(name, secret) for name, secret in plain.items() if secret]

    def data_folder(self) -> Path:
        """The data folder, made if it is missing."""
        folder = self.data.expanduser().absolute()
        try:
            folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        except OSError as error:
            raise SetupError(f"Cannot make the data folder {folder}: {error.strerror}. Try --data DIR.") from error
        if not os.access(folder, os.W_OK | os.X_OK):
            raise SetupError(f"Cannot write to the data folder {folder}. Change its permissions, or try --data DIR.")
        return folder


def load_settings(data: Path | None = None) -> Settings:
    """Reads the settings from the environment, and from the `--data` flag if one was given."""
    try:
        return Settings() if data is None else Settings(data=data)
    except ValidationError as error:
        faults = (f"GRADER_{str(fault['loc'][0]).upper()}: {fault['msg']}." for fault in error.errors())
        raise SetupError(" ".join(faults)) from None
