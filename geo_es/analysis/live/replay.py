"""Runs the live engine over a log, by the log's clock."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass, field, replace
from functools import cached_property
from itertools import accumulate, pairwise
from typing import Any

import numpy as np

from geo_es.analysis.live.engine.clouds import CLOUD_RADIUS_KM, Cloud
from geo_es.analysis.live.engine.points import ES, Points, is_by_other_means, opening_mhz
from geo_es.analysis.live.engine.results import Alert, CloudSummary
from geo_es.analysis.live.engine.watch import Watch, WhatToWatch
from geo_es.analysis.live.engine.window import WINDOW_S
from geo_es.analysis.live.log_spots import read_spots
from geo_es.analysis.live.snapshot import Snapshot, take_snapshot
from geo_es.analysis.live.unplaced import Unplaced
from geo_es.analysis.live.what_to_watch import heard_bands, what_to_watch
from geo_es.arrays import Array
from geo_es.earth.geodesic import MEAN_RADIUS_KM, unit_vector
from geo_es.places import Place
from geo_es.progress import Progress, no_progress
from geo_es.radio.spot import Spot
from geo_es.radio.times import iso_utc
from geo_es.readers.decoding.source import Files, as_sources
from geo_es.readers.tables.schema import TableOptions
from geo_es.readers.values.times import parse_instant_s
from geo_es.records.beacons.listed import BeaconList
from geo_es.records.calls.index import read_listed_calls
from geo_es.records.skips import SkipList
from geo_es.wording import counted

_STEP_S = 15.0
_FORMED_AFTER_S = 600.0
_MOST_SKIP_REASONS = 5
_MOST_MOMENTS = 1000


@dataclass(frozen=True)
class Replay:
    """Each of `clouds` is as it was at its busiest, but with the times of its whole life.

    `known_s` is when each of `points` could first be placed, which for a few is after it was heard.
    """

    watching: WhatToWatch
    spots: Sequence[Spot]
    points: Points
    known_s: Array
    alerts: list[Alert]
    clouds: list[CloudSummary]
    notes: list[str]
    skipped: SkipList = field(default_factory=SkipList)

    @property
    def verdict(self) -> str:
        alerts = counted(len(self.alerts), "alert") if self.alerts else "No alert"
        one_hop = self.points[self.points.kind == ES]
        usable, by_f2 = len(one_hop), int(one_hop.may_be_f2.sum())
        clouds = sum(not cloud["doubts"] for cloud in self.clouds)
        rival = f" Of those, {by_f2:,} may well be F2." if by_f2 else ""
        return (
            f"{alerts} from {self.watching.home.name}, and {counted(clouds, 'cloud')}. "
            f"Of {counted(len(self.spots), 'spot')}, {usable:,} could be one hop of Es in the sky around it.{rival}"
        )

    @cached_property
    def moments_s(self) -> list[float]:
        """Return the times worth looking at: ends of minutes that have a spot, and always those with an alert."""
        ends_s = np.unique(np.ceil(self.known_s / 60) * 60)
        thinned_s = ends_s[:: len(ends_s) // _MOST_MOMENTS + 1].tolist()
        return sorted({*thinned_s, *map(_end_of_minute_s, self.alerts)})

    @property
    def best_moment_s(self) -> float:
        """Return a time soon after the highest band first opened, when its cloud has formed; with no alert, the end."""
        highest = max(self.alerts, key=lambda alert: opening_mhz(alert["band"]), default=None)
        latest_s = _end_of_minute_s(highest) + _FORMED_AFTER_S if highest else math.inf
        return max(moment_s for moment_s in self.moments_s if moment_s <= latest_s)

    def to_dict(self) -> dict[str, Any]:
        return {
            "home": asdict(self.watching.home),
            "verdict": self.verdict,
            "spots": len(self.spots),
            "alerts": self.alerts,
            "clouds": self.clouds,
            "notes": self.notes,
            "skipped": [{"reason": kind.reason, "records": kind.records} for kind in self.skipped.kinds()],
        }

    def snapshot_at(self, time_s: float) -> Snapshot:
        watch, past = Watch(self.watching), self.points[self.known_s <= time_s]
        watch.take(past, time_s)
        alerts = [alert for alert in self.alerts if parse_instant_s(alert["time_utc"]) <= time_s]
        clouds, far = watch.conditions_at(time_s)
        return take_snapshot(watch, time_s, map(watch.adviser.summary, clouds), far, alerts)


def replay_log(
    files: Files,
    home: str | Place,
    *,
    bands: Sequence[str] = (),
    beacons: BeaconList | None = None,
    calls: Files | None = None,
    tables: TableOptions | None = None,
    progress: Progress = no_progress,
) -> Replay:
    watching, tables = what_to_watch(home, bands, beacons), tables or TableOptions()
    spots, skipped = read_spots(
        as_sources(files), watching, heard_bands(bands), tables, read_listed_calls(calls), progress
    )
    notes = [*watching.home.notes, *watching.beacons.notes, *skipped.notes, *skipped.summary(_MOST_SKIP_REASONS)]
    return replace(replay_spots(spots, watching, notes, progress), skipped=skipped)


def replay_spots(
    spots: Sequence[Spot], watching: WhatToWatch, notes: Sequence[str] = (), progress: Progress = no_progress
) -> Replay:
    """Take spots that are placed, and in order of time."""
    watch, lives = Watch(watching), _Lives()
    placed = list(Unplaced().with_earlier(spots))
    points, alerts = watch.locate(placed), []
    clock_s = dict(zip(map(id, placed), accumulate((spot.time_s for spot in placed), max), strict=True))
    known_s = np.array([clock_s[id(spot)] for spot in points.spot], dtype=float)
    for rows in _steps(known_s):
        progress(rows.stop, len(points), "spots replayed")
        conditions_before = watch.conditions
        alerts += [raised.alert for raised in watch.take(points[rows], float(known_s[rows.stop - 1]))]
        if watch.conditions is not conditions_before:
            lives.add(watch.conditions.clouds)
    clouds = [
        watch.adviser.summary(life.busiest) | {"first_utc": iso_utc(life.first_s), "last_utc": iso_utc(life.last_s)}
        for life in lives.all
    ]
    return Replay(
        watching, spots, points, known_s, alerts, clouds, [*notes, *_mode_notes(spots), *_receiver_notes(spots)]
    )


def _end_of_minute_s(alert: Alert) -> float:
    return 60.0 * math.ceil(parse_instant_s(alert["time_utc"]) / 60)


def _steps(time_s: Array) -> Iterator[slice]:
    edges = np.flatnonzero(np.diff(time_s // _STEP_S, prepend=-np.inf, append=np.inf)).tolist()
    return (slice(start, end) for start, end in pairwise(edges))


def _mode_notes(spots: Sequence[Spot]) -> list[str]:
    count = sum(map(is_by_other_means, spots))
    return [
        f"Not counted as Es, for a mode that points to meteor scatter or moonbounce: {counted(count, 'spot')}."
    ] * bool(count)


def _receiver_notes(spots: Sequence[Spot]) -> list[str]:
    if len({spot.receiver for spot in spots}) != 1 or spots[0].is_own:
        return []
    return [
        f"All these spots are from one receiver, in {spots[0].receiver_locator}. One receiver is believed only if it "
        "is your own, so give that as your home."
    ]


@dataclass
class _Life:
    busiest: Cloud
    vertical: Array
    first_s: float
    last_s: float


class _Lives:
    """Follows clouds from one update to the next: a cloud near where one lately was is the same one."""

    def __init__(self) -> None:
        self.all: list[_Life] = []
        self._current: list[_Life] = []

    def add(self, clouds: list[Cloud]) -> None:
        for cloud in clouds:
            first_s, last_s = cloud.points.time_s[[0, -1]].tolist()
            vertical = unit_vector(cloud.centre.lat_deg, cloud.centre.lon_deg)
            self._current = [life for life in self._current if last_s - life.last_s < WINDOW_S]
            life = max(self._current, key=lambda life: life.vertical @ vertical, default=None)
            if life is None or life.vertical @ vertical < np.cos(CLOUD_RADIUS_KM / MEAN_RADIUS_KM):
                life = _Life(cloud, vertical, first_s, last_s)
                self.all.append(life)
                self._current.append(life)
            life.vertical, life.last_s = vertical, max(life.last_s, last_s)
            if len(cloud.points) > len(life.busiest.points):
                life.busiest = cloud
