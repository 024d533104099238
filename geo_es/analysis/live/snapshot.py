"""The band at one moment, as the Live page shows it."""

import time
from collections.abc import Iterable, Sequence
from dataclasses import asdict
from typing import Any, TypedDict

from geo_es.analysis.live.engine.openings import Opening
from geo_es.analysis.live.engine.results import Advice, Alert, CloudSummary, HeardStation, WatchedBeacon
from geo_es.analysis.live.engine.watch import Watch
from geo_es.analysis.live.engine.window import is_ahead
from geo_es.readers.values.times import parse_instant_s
from geo_es.services.feeds.feed import SourceStatus
from geo_es.wording import counted

MOST_ALERTS = 20
_STALE_AFTER_S = 30.0


class Snapshot(TypedDict):
    """`home` has the fields of a Place. `readings` are each ionosonde's latest sounding, by its code."""

    time_s: float
    home: dict[str, Any]
    clouds: list[CloudSummary]
    far: list[Advice]
    heard: list[HeardStation]
    alerts: list[Alert]
    watch_list: list[WatchedBeacon]
    sources: list[SourceStatus]
    readings: dict[str, dict[str, Any]]
    last_fetch: str


def take_snapshot(
    watch: Watch, now_s: float, clouds: Iterable[CloudSummary], far: Iterable[Opening], alerts: Sequence[Alert]
) -> Snapshot:
    return Snapshot(
        time_s=now_s,
        home=asdict(watch.watching.home),
        clouds=list(clouds),
        far=[watch.adviser.towards(opening) for opening in far],
        heard=watch.heard.listed(watch.watching.home, now_s),
        alerts=[alert for alert in alerts if not is_ahead(parse_instant_s(alert["time_utc"]), now_s)][-MOST_ALERTS:],
        watch_list=watch.watched_beacons(),
        sources=[],
        readings={},
        last_fetch="",
    )


def is_current(snapshot: Snapshot | None) -> bool:
    """Say whether a listener is still writing it."""
    return snapshot is not None and abs(time.time() - snapshot["time_s"]) < _STALE_AFTER_S


def age_s(snapshot: Snapshot, time_utc: str) -> float:
    return max(0.0, snapshot["time_s"] - parse_instant_s(time_utc))


def ago(seconds: float) -> str:
    for unit, unit_s in (("day", 86_400), ("hour", 3600), ("minute", 60)):
        if seconds >= 2 * unit_s:
            return f"{counted(int(seconds // unit_s), unit)} ago"
    return f"{seconds:.0f} s ago"
