"""The soundings that a log needs: all of those in view, and as many nearby as a few more requests will bring."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from geo_es.analysis.log.contacts import PROBABLY_NOT_ES
from geo_es.analysis.log.result import LogResult
from geo_es.analysis.soundings.fetching import MAX_FETCH_DAYS, Fetch
from geo_es.analysis.soundings.needed import StationDay, needed_days
from geo_es.arrays import Array
from geo_es.distinct import distinct_rows
from geo_es.earth.paths import Paths
from geo_es.radio.times import DAY_S
from geo_es.services.giro.client import windows_for
from geo_es.wording import counted

MOST_NEARBY_REQUESTS, MOST_NEARBY_DAYS = 20, 100
_MOST_PATHS_OF_A_DAY = 500


class Needs(NamedTuple):
    """`is_whole` is false if some nearby readings are left out."""

    in_view: set[StationDay]
    nearby: set[StationDay]
    is_whole: bool


class LogFetch(Fetch):
    def __init__(self, needs: Needs) -> None:
        super().__init__(needs.in_view | needs.nearby, controls=True)
        self.needs = needs
        # If GIRO stops answering, it is the hints that are lost.
        self.windows.sort(key=lambda window: needs.in_view.isdisjoint((window.code, day) for day in window.days()))

    def forecast(self) -> str:
        if not (self.needs.nearby and self.request_count):
            return super().forecast()
        nearby = counted(len({code for code, _ in self.needs.nearby}), "nearby ionosonde")
        which = "" if self.needs.is_whole else ", on the log's busiest days only"
        return f"{super().forecast()} That includes hints from {nearby}{which}."


def fetch_for_logs(logs: Iterable[LogResult], max_gap_min: float, *, nearby: bool = False) -> Fetch:
    """With `nearby`, also ask the nearest few ionosondes that do not see a contact's reflection point."""
    return LogFetch(needs_of(logs, max_gap_min, nearby=nearby))


def needs_of(logs: Iterable[LogResult], max_gap_min: float, *, nearby: bool, only_wanting: bool = False) -> Needs:
    """`only_wanting` leaves out of `in_view` the contacts that have a reading, or are probably not in view."""
    in_view: set[StationDay] = set()
    paths, times_s = [], []
    for log in logs:
        table = log.table
        reports = table.report[table.wants_reading if only_wanting else ~table.too_short]
        in_view |= needed_days(reports.paths, reports.instant_s, log.height_km, max_gap_min)
        if nearby:
            may_be_es = np.flatnonzero((table.group != PROBABLY_NOT_ES) & ~np.isnan(table.report.instant_s))
            rows = may_be_es[_unlike(table.report.paths[may_be_es], table.report.instant_s[may_be_es], max_gap_min)]
            paths.append(table.report.paths[rows])
            times_s.append(table.report.instant_s[rows])
    if not paths:
        return Needs(in_view, set(), True)
    time_s = np.concatenate(times_s)
    days, counts = np.unique(time_s // DAY_S, return_counts=True)
    busiest = days[np.lexsort((-days, -counts))[:MOST_NEARBY_DAYS]]
    added: set[StationDay] = set()
    for each in _nearby_days(Paths.concatenate(paths), time_s, busiest, log.height_km, max_gap_min):
        more = added if each in in_view else added | {each}
        if len(in_view) + len(more) > MAX_FETCH_DAYS or len(windows_for(more, 0)) > MOST_NEARBY_REQUESTS:
            return Needs(in_view, added, False)
        added = more
    return Needs(in_view, added, len(busiest) == len(days))


def _unlike(paths: Paths, time_s: Array, max_gap_min: float) -> Array:
    """Return one row for each path and the days that it needs, since a station is heard many times."""
    days = ((time_s + shift_s) // DAY_S for shift_s in (-60 * max_gap_min, 60 * max_gap_min))
    return distinct_rows(paths.a.lat_deg, paths.a.lon_deg, paths.b.lat_deg, paths.b.lon_deg, *days)[0]


def _nearby_days(
    paths: Paths, time_s: Array, days: Array, height_km: float, max_gap_min: float
) -> Iterator[StationDay]:
    for day in days:
        rows = np.flatnonzero(time_s // DAY_S == day)
        rows = rows[:: 1 + len(rows) // _MOST_PATHS_OF_A_DAY]
        yield from sorted(needed_days(paths[rows], time_s[rows], height_km, max_gap_min, nearby=True))
