"""The status and the metrics in Prometheus's text format."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from math import isinf
from typing import TypeVar

from prometheus_client import generate_latest
from prometheus_client.core import CounterMetricFamily, GaugeMetricFamily, HistogramMetricFamily, Metric
from sqlalchemy.orm import Session

from grader.monitoring.status import StatusOut, status
from grader.service import metrics

Labels = TypeVar("Labels", bound=tuple[str, ...])


@dataclass(frozen=True)
class _Collected:
    metrics: Sequence[Metric]

    def collect(self) -> Iterable[Metric]:
        return self.metrics


def exposition(db: Session, broker_answers: bool | None) -> bytes:
    families = [
        *_gauges(status(db, broker_answers)),
        *(_histogram(db, each) for each in (metrics.GRADING, metrics.JOBS, metrics.REQUESTS)),
        _counter(db, metrics.JOB_FAILURES),
        _counter(db, metrics.DELIVERY_FAILURES),
    ]
    return generate_latest(_Collected(families))


def _gauges(found: StatusOut) -> Iterator[Metric]:
    ages = {(each.lane,): each.oldest_seconds for each in found.lanes}
    yield _gauge("queue_age_seconds", "How long the oldest waiting job has been due.", ["lane"], ages)
    jobs = {(each.lane, state): getattr(each, state) for each in found.lanes for state in ("waiting", "running")}
    yield _gauge("queue_jobs", "Jobs that are due or running.", ["lane", "state"], jobs)
    states = ("waiting", "failing", "failed")
    deliveries = {(each.channel, state): getattr(each, state) for each in found.deliveries for state in states}
    yield _gauge("deliveries", "Webhooks and LMS grades that have not arrived.", ["channel", "state"], deliveries)
    held = {(): "deliveries-held" in found.troubles}
    yield _gauge("deliveries_held", "1 while nothing is sent to any LMS or webhook, as after a restore.", [], held)
    alive = {(duty,): count for duty, count in found.on_duty().items()}
    yield _gauge("processes", "Processes that have reported in the last 15 seconds.", ["duty"], alive)
    if found.broker != "none":
        yield _gauge("broker_up", "1 if Redis answers.", [], {(): found.broker == "up"})
    yield _gauge("release_info", "The release of this web server.", ["release"], {(found.release,): 1})


def _gauge(name: str, meaning: str, labels: list[str], values: Mapping[Labels, float]) -> Metric:
    family = GaugeMetricFamily(f"grader_{name}", meaning, labels=labels)
    for each, value in values.items():
        family.add_metric(each, value)
    return family


def _counter(db: Session, series: metrics.Counts) -> Metric:
    family = CounterMetricFamily(f"grader_{series.name}", series.meaning, labels=series.labels)
    for labels, count in series.read(db).items():
        family.add_metric(labels, count)
    return family


def _histogram(db: Session, series: metrics.Durations) -> Metric:
    family = HistogramMetricFamily(f"grader_{series.name}", series.meaning, labels=series.labels)
    for labels, histogram in series.read(db).items():
        buckets = [("+Inf" if isinf(bound) else str(bound), count) for bound, count in histogram.up_to.items()]
        family.add_metric(labels, buckets, histogram.seconds)
    return family
