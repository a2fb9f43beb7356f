"""One format for our logs and our libraries', on standard error. Never log a token, a URL's password or an answer."""

import logging
import sys
import threading
from collections.abc import Sequence
from functools import partial

import structlog
from structlog.typing import EventDict, Processor

from grader.service.redaction import redacted
from grader.service.settings import Settings

_TEXT = structlog.dev.ConsoleRenderer(colors=False, exception_formatter=structlog.dev.plain_traceback)

log = structlog.get_logger(__name__)


def configure_logs(settings: Settings) -> None:
    stamps: list[Processor] = [structlog.stdlib.add_log_level, structlog.processors.TimeStamper(fmt="iso")]
    structlog.configure(
        processors=[structlog.stdlib.filter_by_level, *stamps, structlog.stdlib.ProcessorFormatter.wrap_for_formatter],
        logger_factory=structlog.stdlib.LoggerFactory(),
    )
    is_json = settings.log_format == "json"
    handler = logging.StreamHandler(sys.stderr)
    handler.setFormatter(
        structlog.stdlib.ProcessorFormatter(
            foreign_pre_chain=stamps,
            processors=[
                structlog.stdlib.ProcessorFormatter.remove_processors_meta,
                structlog.processors.format_exc_info,  # as plain text, without the local variables
                partial(_redact, [secret for _, secret in settings.secrets()]),
                structlog.processors.JSONRenderer() if is_json else _TEXT,
            ],
        )
    )
    level = logging.getLevelNamesMapping()[settings.log_level.upper()]
    logging.basicConfig(handlers=[handler], level=max(level, logging.WARNING), force=True)
    for package in ("grader", "workers"):
        logging.getLogger(package).setLevel(level)
    logging.captureWarnings(True)
    threading.excepthook = lambda failure: log.error("thread failed", exc_info=failure.exc_value)
    sys.excepthook = lambda _, error, __: log.error("process failed", exc_info=error)


def _redact(known: Sequence[str], _: object, __: str, event: EventDict) -> EventDict:
    return {
        name: value if value is None or isinstance(value, int | float) else redacted(str(value), known)
        for name, value in event.items()
    }
