"""The soundings that a log needs."""

from collections.abc import Iterable

from geo_es.analysis.log.result import LogResult
from geo_es.analysis.soundings.fetching import Fetch, StationDay, needed_days


def fetch_for_logs(logs: Iterable[LogResult], max_gap_min: float) -> Fetch:
    wanted: set[StationDay] = set()
    for log in logs:
        reports = log.table.report[~log.table.too_short]
        wanted |= needed_days(reports.paths, reports.instant_s, log.height_km, max_gap_min)
    return Fetch(wanted, controls=True)
